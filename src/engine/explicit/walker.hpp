#pragma once

// One configuration that steps are taken in and taken back from. Nothing that is done at every step takes time in
// proportion to the model: only to the rule, or to the states that are occupied.

#include <span>
#include <unordered_map>

#include "model/run.hpp"
#include "support/budget.hpp"

namespace recount::engine {

/// As a count: as many agents as will be needed, so subtracting from it leaves omega. As the `times` of a step or the
/// number of its receivers, it puts omega agents into the target states.
inline constexpr Count omega = Count{1} << 61;

/// A set that single configurations can be tested against.
struct MemberTest {
    SetPtr set;                                      ///< Null for everything.
    std::function<bool(const Configuration&)> test;  ///< Needed only if the set has post* or pre*.
};

/// Where a run has to end, and where it has to stay.
struct Course {
    MemberTest target;
    MemberTest within;
};

class Walker {
public:
    struct Reception {
        StateId from;
        std::optional<StateId> to;

        auto operator<=>(const Reception&) const = default;
    };

    /// Begins with no agents.
    Walker(const Model& model, const Budget& budget);

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] const Budget& budget() const { return budget_; }
    /// The rules that can fire, by the source of their first mover, which some do not have.
    [[nodiscard]] const std::vector<RuleId>& rules_from(std::optional<StateId> state) const {
        return state ? rules_from_[*state] : rules_from_.back();
    }
    /// The receptions of the rule's letter, in order; none if the rule is no broadcast.
    [[nodiscard]] std::span<const Reception> receptions(const Rule& rule) const;
    [[nodiscard]] std::span<const Reception> receptions(const Rule& rule, StateId from) const;
    /// Whether the other agents in `state` have to leave it when the rule fires.
    [[nodiscard]] bool forces(const Rule& rule, StateId state) const;

    [[nodiscard]] const Configuration& now() const { return now_; }
    [[nodiscard]] Count count(StateId state) const { return now_.agents[state]; }
    /// The outside has omega agents.
    [[nodiscard]] Count count(std::optional<StateId> state) const { return state ? count(*state) : omega; }
    /// In order. The reference is good until the next change.
    const std::vector<StateId>& occupied();
    /// The variables that do not have their initial values, likewise.
    const std::vector<VariableId>& written();
    /// A few bytes for each of those states and variables. Equal configurations have equal codes.
    const std::string& code();

    /// After these two, no change can be taken back.
    void go_to(const Configuration& configuration);
    void go_to(std::string_view code);

    void set(StateId state, Count count);
    void set(VariableId variable, ValueId value);
    /// Takes the movers of one firing, and its receivers, out of their sources.
    void depart(const Rule& rule, std::span<const Move> receivers = {});
    /// Does not ask whether the step is possible.
    void take(const Step& step);
    /// A moment to come back to.
    [[nodiscard]] std::size_t mark() const { return log_.size(); }
    void back_to(std::size_t mark);

    /// Whether the movers are there and the guard holds.
    bool can_fire(const Rule& rule);
    /// How often, up to `most`, a rule that has just fired can do so again with nobody hearing it.
    Count repetitions(const Rule& rule, Count most);
    bool is_in(const MemberTest& region);
    /// The least k from 0 to `most` such that k times `effect` leads into the set, or out of it. It has no closures.
    std::optional<Count> first_where(const SetPtr& set, bool inside, const Weights& effect, Count most);

private:
    struct Change {
        bool shared;
        std::uint32_t id;
        Count before;
    };

    /// The ids whose entry may not be the default one. It is tidied only when it is asked for.
    template <class Id>
    struct Listing {
        std::vector<Id> ids;
        std::vector<bool> listed;
        bool tidy = true;

        void note(Id id);
        template <class IsDefault>
        const std::vector<Id>& tidied(const IsDefault& is_default);
    };

    void add(std::optional<StateId> state, Count agents);
    void clear();
    void charge_test(const SetPtr& set, std::uint64_t times = 1);

    const Model& model_;
    const Budget& budget_;
    std::vector<std::vector<RuleId>> rules_from_;
    std::vector<std::vector<Reception>> receptions_;
    std::unordered_map<SetPtr, std::uint64_t> test_costs_;
    Configuration now_;
    Listing<StateId> occupied_;
    Listing<VariableId> written_;
    std::vector<Change> log_;
    std::string code_;
};

}  // namespace recount::engine
