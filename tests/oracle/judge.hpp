#pragma once

// Holds all that is claimed about one query against explicit search at the small sizes. Each function throws Refuted,
// with the difference in words. Where the search is not conclusive, only what it has surely found counts.

#include "model/result.hpp"
#include "oracle/explicit_search.hpp"

namespace recount::testing {

inline void demand(bool condition, const std::string& difference) {
    if (!condition) throw Refuted(difference);
}

class Judge {
public:
    Judge(const Model& model, const Query& query, Count most_agents, Growth growth = Growth::bounded);

    [[nodiscard]] bool has_seen_witness() const { return !sizes_.empty(); }
    /// For `max`.
    [[nodiscard]] Count largest_seen() const { return largest_; }

    /// Whether the search was conclusive at every size.
    [[nodiscard]] bool is_conclusive() const { return open_sizes_.empty(); }
    /// Whether the query rests on boundedness, and one of its starts reaches infinitely many configurations.
    [[nodiscard]] bool has_seen_growth() const { return grows_; }

    /// Whether the manual lets a witness with so many agents be called the smallest. In a system that may grow for
    /// ever, a property such as `eventually always B` may fail with fewer agents by no run that could be shown.
    [[nodiscard]] bool may_be_called_smallest(Count agents) const;

    void answer(const Answer& answer) const;
    /// What is left of a search that was given up.
    void exploration(const Exploration& explored, const std::optional<Witness>& found) const;
    /// Of the set of `finite`, with all its cubes.
    void description(const SetDescription& description) const;
    /// Of a whole check that has a verdict.
    void verdict(const CheckResult& result) const;
    void boundedness(const Boundedness& reason) const;
    /// The query is the same as that of `other`, though about another model.
    void same_as(const Judge& other) const;

private:
    void look_at(Count size);
    void finiteness(bool finite) const;
    void witness(const Witness& witness) const;
    void maximum(const Answer& answer) const;
    void cutoff(const Answer& answer) const;

    const Model& model_;
    const Query& query_;
    Growth growth_;
    Focus focus_;
    Interval seen_;
    /// A member of a set with several post* has no one start, and so no size that could be compared.
    bool has_sizes_ = true;
    bool grows_ = false;
    Sizes sizes_;       ///< Those that have a witness.
    Sizes open_sizes_;  ///< Those at which the search is not conclusive.
    Sizes population_;  ///< For a cut-off.
    Sizes open_population_;
    Count fewest_at_start_ = seen_.high + 1;  ///< No start that was seen has fewer agents.
    Count largest_ = -1;
    Count fewest_for_largest_ = 0;
};

}  // namespace recount::testing
