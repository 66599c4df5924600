// A model that was found well-formed, and the sets over it. Equal sets have one Id. That is how evidence, which is
// attached to a post* or pre* of the certificate, meets the sets into which the checker turns the query.
#pragma once

#include <map>

#include "checker/kernel/numbers.hpp"

namespace recount::checker {

inline constexpr std::size_t deepest_set = 10'000;

struct Letter {
    std::vector<Move> receptions;  ///< In order. Each moves one agent, out of a state.
    std::vector<StateId> forced;   ///< The states in which no agent stays if the broadcast is reliable.
};

/// What the form of a set shows.
struct Traits {
    std::size_t depth = 1;
    bool has_closure = false;
    bool has_linear = false;  ///< A remainder, or a negative coefficient.
    bool has_large = false;   ///< A sum of several counts that is compared with a large constant.
    bool in_cubes = false;    ///< It lies in a union of cubes.
};

/// A set, or its complement if `positive` is false.
struct Literal {
    Id set = 0;
    bool positive = true;

    [[nodiscard]] Literal opposite() const { return {set, !positive}; }
    auto operator<=>(const Literal&) const = default;
};

inline bool is_closure(const Set& set) { return set.form == Form::post || set.form == Form::pre; }
inline bool is_junction(const Set& set) { return set.form == Form::all || set.form == Form::any; }

class System {
public:
    static constexpr Id everything = 0;

    /// The certificate must outlive the system.
    explicit System(const Certificate& certificate);

    const Model& model;
    /// Whether there is no counter, and no agent arrives or leaves. Then a run stays among the finitely many
    /// configurations of its size.
    bool keeps_size = model.counters.empty();

    [[nodiscard]] const Set& operator[](Id set) const { return *sets_[set]; }
    [[nodiscard]] const Traits& traits(Id set) const { return traits_[set]; }
    /// The set at a position of the certificate's table.
    [[nodiscard]] Id listed(Id position) const;
    [[nodiscard]] const std::vector<Id>& all_listed() const { return listed_; }
    /// The rule at this position, which must be no reception.
    [[nodiscard]] const Rule& firing_rule(Id position) const;
    [[nodiscard]] const Letter& letter(const Rule& rule) const { return letters_[rule.letter]; }
    [[nodiscard]] const Protocol& protocol() const;
    /// The literals of which this one is the intersection, or the union.
    [[nodiscard]] std::vector<Literal> parts_of(Literal literal, bool conjunction) const;

    Id add(Set set);
    Id all(std::vector<Id> sets) { return add({Form::all, std::move(sets)}); }
    Id any(std::vector<Id> sets) { return add({Form::any, std::move(sets)}); }
    Id negation(Id set) { return add({Form::negation, {set}}); }
    Id post(Id set, Id within = everything) { return add({Form::post, {set, within}}); }
    Id pre(Id set, Id within = everything) { return add({Form::pre, {set, within}}); }
    Id out_of_reach(Id set) { return negation(pre(set)); }
    Id sum(std::vector<Term> terms, Interval range) { return add({Form::sum, {}, {}, std::move(terms), range}); }
    Id size_in(Interval range) { return sum(first_counts(agent_states(model)), range); }
    /// The sum of the first so many counts.
    static std::vector<Term> first_counts(std::size_t number);

    Id inputs();
    /// The configurations of a protocol that cannot reach a stable consensus on this output. A configuration without
    /// agents is no consensus.
    Id lost(bool output);

private:
    /// How many movers of a rule each state must hold.
    using Movers = std::map<StateId, Count>;

    void admit(const Protocol& protocol) const;
    void admit(const Rule& rule);
    Id import(Set set);
    [[nodiscard]] Traits traits_of(const Set& set) const;
    Id with_movers(Id guard, const Movers& movers, std::map<Id, Id>& known);
    Id sum_with_movers(Set sum, const Movers& movers);
    Id deadlock();

    std::map<Set, Id> ids_;
    std::vector<const Set*> sets_;
    std::vector<Traits> traits_;
    std::vector<Id> listed_;
    std::vector<Letter> letters_;
};

}  // namespace recount::checker
