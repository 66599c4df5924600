#pragma once

// A non-relational over-approximation of the configurations reachable from a start: a bound on the count of each state,
// and the possible values of each shared variable. It takes a few passes over the rules.

#include "model/analysis/literals.hpp"
#include "model/model.hpp"
#include "support/budget.hpp"

namespace recount::lint {

class Occupancy {
public:
    /// Covers only the start, until `close` is called.
    Occupancy(const Model& model, const SetPtr& start, const Budget& budget);

    /// Adds all that the rules may lead to.
    void close();
    /// Assumes that the state is occupied, or that the rule fires. Call `close` afterwards.
    void assume(StateId state);
    void assume(const Rule& rule);

    [[nodiscard]] bool may_occupy(StateId state) const { return limits_.agents[state] > 0; }
    [[nodiscard]] bool may_fire(RuleId rule) const { return fires_[rule]; }
    /// Whether some configuration may be in the set, or with `inside` false outside it.
    [[nodiscard]] bool may_be(const SetExpr& set, bool inside) const;

private:
    struct Limits {
        std::vector<Count> agents;  ///< The most in each state.
        std::vector<std::vector<bool>> values;
    };

    [[nodiscard]] Limits uniform(bool everything) const;
    [[nodiscard]] Limits limits_of(const SetExpr& start) const;
    [[nodiscard]] Limits limits_of_atom(const SetExpr& set, bool inside) const;
    [[nodiscard]] bool atom_may_be(const SetExpr& set, bool inside) const;
    [[nodiscard]] bool is_enabled(const Rule& rule) const;
    void find_capacities();

    const Model& model_;
    const Budget& budget_;
    Limits limits_;
    /// For each state, the most agents that its group can start with, which bounds its count for ever.
    std::vector<Count> capacity_;
    std::vector<bool> sent_;
    std::vector<bool> fires_;
};

}  // namespace recount::lint
