// Exact iteration does not end where a cycle of rules moves one agent at a time, or where counts are tied. Bounds on
// capped sets always do, so this method tries them with ever higher caps.
//
// The bounds need settle only the large sizes. Whatever they leave open below some size is computed exactly, and that
// is also where a witness comes from.

#include "engine/capped/bounds.hpp"
#include "engine/capped/choice.hpp"
#include "engine/diagrams/members.hpp"
#include "engine/methods/diagram_search.hpp"
#include "engine/methods/methods.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// What the bounds show of one subquery.
struct LargeSizes {
    Direction direction = Direction::forward;
    Count ceiling = -1;   ///< Up to this size they show nothing.
    CountingSet members;  ///< All of a larger size; for a maximum, only if it is unbounded.
};

class CappedSearch : public DiagramSearch {
public:
    CappedSearch(const portfolio::Task& task, std::vector<std::optional<Samples>> samples)
        : DiagramSearch(task, Direction::forward), samples_(std::move(samples)) {}

    bool run(const Budget& budget) override {
        return workspace.under(budget, [&] {
            for (cap_ = tuning::first_cap; cap_ <= tuning::last_cap; cap_ += 1 + cap_ / 4) {
                bounds_.clear();
                for (std::size_t i = 0; i < samples_.size(); ++i)
                    bounds_.emplace_back(workspace, caps_for(layout_, question_, cap_),
                                         start_of(question_.subqueries[i].ends), samples_[i], cap_ > tuning::first_cap);
                if (settle()) return true;
            }
            return false;
        });
    }

private:
    void add_bounds(std::size_t index, NodeCopier& copier) override { bounds_[index].add_evidence(copier); }

    bool settle() {
        std::vector<LargeSizes> large;
        for (std::size_t i = 0; i < bounds_.size(); ++i) {
            const std::optional<LargeSizes> found = bound(question_.subqueries[i], bounds_[i]);
            if (!found) return false;
            large.push_back(*found);
        }
        // Only emptiness has several subqueries, and then the bounds give no members.
        settle_up_to(std::ranges::max(large, {}, &LargeSizes::ceiling).ceiling, large.front().direction,
                     large.front().members);
        return true;
    }

    /// The largest size of a finite set; -1 if it is empty.
    [[nodiscard]] Count last_size(const CountingSet& set) const {
        return set.empty() ? -1 : sizes_of(layout_, set).back().high;
    }

    /// The largest size from which a run may start that ends in `most`. The exact method has to settle it.
    Count last_open_size(const Subquery& subquery, CappedBounds& bounds, const CountingSet& most) const {
        if (conservative_ || most.empty()) return last_size(most);
        const bool has_starts = subquery.moves && subquery.origins.empty() && question_.goal == Goal::emptiness;
        const Count last = has_starts ? last_size(bounds.upper(*subquery.starts)) : unbounded;
        return last < most_agents(task_.model, *subquery.source) ? last : unbounded;
    }

    std::optional<LargeSizes> bound(const Subquery& subquery, CappedBounds& bounds) {
        const CountingSet none = layout_.constant(false);
        // Other methods find a plain run. That there is none is shown by the invariant alone, which can then be
        // printed.
        if (question_.is_plain()) {
            bounds.restart(tuning::descent_depth);
            return upper_ends(subquery, bounds).empty() ? std::optional(LargeSizes{Direction::forward, -1, none})
                                                        : std::nullopt;
        }
        if (question_.goal == Goal::emptiness) {
            bounds.restart(CappedBounds::assume_descents);
            if (last_open_size(subquery, bounds, upper_ends(subquery, bounds)) == unbounded) return std::nullopt;
        }
        bounds.restart(tuning::descent_depth);
        const CountingSet most = upper_ends(subquery, bounds);
        if (const Count ceiling = last_open_size(subquery, bounds, most); ceiling != unbounded)
            return {{conservative_ || most.empty() ? Direction::forward : Direction::backward, ceiling, none}};
        if (question_.goal == Goal::emptiness) return std::nullopt;
        return question_.goal == Goal::maximum ? bound_maximum(subquery, bounds, most) : bound_sizes(subquery, bounds);
    }

    /// No diagram can hold a linear condition on infinitely many configurations, so Z3 is asked about that.
    CountingSet upper_ends(const Subquery& subquery, CappedBounds& bounds) {
        CountingSet most = bounds.upper(*subquery.ends);
        if (most.empty() || !question_.is_plain() || !subquery.target->has_linear || !bounds.reach ||
            task_.find_member == nullptr) {
            return most;
        }
        bounds.reach->keep_sums();
        bounds.restart(tuning::descent_depth);
        most = bounds.upper(*subquery.ends);
        NodeCopier copier(layout_);
        const ReachInvariant invariant = bounds.reach->copied(copier);
        std::vector<SetPtr> conditions = linear_conditions(invariant, node_sets(task_.model, copier.evidence));
        conditions.insert(conditions.end(), {as_condition(layout_, most), subquery.target});
        return task_.find_member(task_.model, all_of(conditions), workspace.budget()) ? most : layout_.constant(false);
    }

    std::optional<LargeSizes> bound_sizes(const Subquery& subquery, CappedBounds& bounds) {
        const CountingSet most = bounds.upper(*subquery.starts);
        const CountingSet least = bounds.lower(*subquery.starts);
        if (!conservative_ && !subquery.moves) {
            const bool settled = most == least || (question_.goal == Goal::finiteness && !is_finite(layout_, least));
            return settled ? std::optional(LargeSizes{Direction::backward, -1, least}) : std::nullopt;
        }
        Count ceiling = question_.goal == Goal::description ? last_size(most - least) : -1;
        if (question_.goal != Goal::description) {
            const Sizes possible = sizes_of(layout_, most);
            for (const Interval gap : complement(sizes_of(layout_, least))) {
                const Sizes open = restricted(possible, gap);
                if (!open.empty()) ceiling = open.back().high;
            }
        }
        if (ceiling == unbounded) return std::nullopt;
        const bool needs_witness = question_.goal == Goal::sizes && !least.empty();
        if (needs_witness) ceiling = std::max(ceiling, sizes_of(layout_, least).front().low);
        return {{Direction::backward, ceiling, least}};
    }

    /// A run has to attain the upper bound. It is sought among the sizes that the caps tell apart, and as many more.
    std::optional<LargeSizes> bound_maximum(const Subquery& subquery, CappedBounds& bounds, const CountingSet& most) {
        const auto largest_in = [&](const CountingSet& set) {
            return set.empty() ? -1 : sum_range(set, layout_.coefficients(question_.objective)).high;
        };
        const Count bound = largest_in(most);
        if (bound == unbounded) {
            const CountingSet least = bounds.lower(*subquery.ends);
            return largest_in(least) == unbounded ? std::optional(LargeSizes{Direction::forward, -1, least})
                                                  : std::nullopt;
        }
        if (!conservative_) return std::nullopt;
        const Count first = sizes_of(layout_, most).front().low;
        for (Count size = first; size - first <= 2 * cap_; ++size) {
            settle_up_to(size, Direction::forward, layout_.constant(false));
            if (largest_in(subqueries_.front().members) == bound)
                return {{Direction::forward, size, layout_.constant(false)}};
        }
        return std::nullopt;
    }

    std::vector<std::optional<Samples>> samples_;  ///< One for each subquery.
    Count cap_ = 0;
    std::deque<CappedBounds> bounds_;  ///< One for each subquery.
};

/// Samples the small sizes before any diagram is made, since the order of the levels depends on what they occupy.
class CappedAttempt : public portfolio::Attempt {
public:
    explicit CappedAttempt(const portfolio::Task& task) : task_(task), order_(level_order(task)) {}

    bool run(const Budget& budget) override {
        std::vector<std::optional<Samples>> samples;
        for (const Subquery& subquery : task_.question.subqueries) {
            samples.emplace_back();
            if (const SetPtr start = start_of(subquery.ends)) samples.back().emplace(task_.model, start, budget);
        }
        if (samples.front() && most_agents(task_.model, *task_.question.subqueries.front().first_set()) == unbounded)
            facts.growing = samples.front()->growing;
        // Without saturation, each operation walks from the root down to the last level that it changes. The states
        // that seem to stay empty go to the bottom, so that no operation has to pass them.
        std::ranges::stable_partition(order_, [&](Coordinate each) {
            return each.shared || !samples.front() || samples.front()->most_agents[each.id] > 0;
        });
        task_.order = std::make_shared<std::vector<Coordinate>>(order_);
        return search_.emplace(task_, std::move(samples)).run(budget);
    }

    Answer answer(const Budget& budget) override { return search_->answer(budget); }
    AnswerEvidence evidence(const Answer& answer, const Budget& budget) override {
        return search_->evidence(answer, budget);
    }
    void add_to(Statistics& statistics) override {
        if (search_) search_->add_to(statistics);
    }

private:
    portfolio::Task task_;
    std::vector<Coordinate> order_;
    std::optional<CappedSearch> search_;
};

}  // namespace

// Where all rules are copyable the exact sets are computed just as surely, and from a small start too. A large finite
// start is taken for an infinite one.
std::unique_ptr<portfolio::Attempt> capped(const portfolio::Task& task) {
    const Question& question = task.question;
    const auto is_large = [&](const Subquery& subquery) {
        const Count most = most_agents(task.model, *subquery.first_set());
        return subquery.ends->has_closure &&
               (most == unbounded || !is_conservative(task.model) || (subquery.moves && most > tuning::capped_start));
    };
    if (task.known != nullptr || std::ranges::none_of(question.subqueries, is_large)) return nullptr;
    const bool decidable = is_decidable(task.model, question);
    if (decidable && is_copyable(task.model)) return nullptr;
    auto attempt = std::make_unique<CappedAttempt>(task);
    // Most nets are bounded, and then `forward` ends.
    const bool from_finite_start =
        !is_conservative(task.model) && std::ranges::all_of(question.subqueries, [&](const Subquery& subquery) {
            return most_agents(task.model, *subquery.first_set()) < unbounded;
        });
    attempt->handicap = decidable || from_finite_start ? tuning::capped_handicap : tuning::capped_advantage;
    return attempt;
}

}  // namespace recount::engine
