// Looks for a run without any diagram. It finds many bugs long before the sets are known, and shows nothing by failing.
//
// The search deepens in rounds, each with four times the work. A round tries the smallest size that is not settled; a
// few larger sizes, since one more agent often makes a run easy; and omega agents, for runs that need very many. Each
// begins afresh, so only one holds memory. Once a run is known, only smaller sizes are searched, and not for long.

#include "engine/conserved.hpp"
#include "engine/explicit/follow.hpp"
#include "engine/explicit/frontier.hpp"
#include "engine/explicit/shorten.hpp"
#include "engine/explicit/slicing.hpp"
#include "engine/explicit/starts.hpp"
#include "engine/methods/diagram_search.hpp"
#include "engine/methods/methods.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

class PlainSearch {
public:
    PlainSearch(const Model& model, const Subquery& subquery, const Budget& budget)
        : budget_(budget),
          walker_(model, budget_),
          source_{subquery.source},
          course_{{subquery.target}, {subquery.within}},
          starts_(walker_, source_.set),
          distance_(walker_, subquery.target),
          unsettled_(starts_.next_size(0)) {}

    std::optional<Witness> run() {
        for (std::uint64_t work = tuning::first_round_work, most = tuning::last_round_work;
             work <= most && is_open(unsettled_); work *= 4) {
            const bool known = best_.has_value();
            search_smallest(work);
            if (!best_ && !omega_finished_ && unsettled_) search_omega(work);
            search_larger(work / 4);
            if (best_ && !known) most = std::max<std::uint64_t>(work, tuning::patient_round_work);
        }
        if (!best_) return std::nullopt;
        const bool minimal = !is_open(unsettled_) && starts_.lists_all();
        return Witness{std::move(*best_), 0, minimal};
    }

private:
    /// Whether a run of this size would be smaller than the best so far.
    [[nodiscard]] bool is_open(std::optional<Count> size) const {
        return size && (!best_ || *size < walker_.model().size_of(best_->start));
    }

    void search_smallest(std::uint64_t work) {
        const Budget allowance(budget_, work);
        while (is_open(unsettled_) && allowance.lasts() && has_no_run(*unsettled_, work))
            unsettled_ = starts_.next_size(*unsettled_ + 1);
    }

    void search_larger(std::uint64_t work) {
        std::optional<Count> size = unsettled_;
        for (const Count more : {1, 1, 2, 4, 16, 64}) {
            if (size) size = starts_.next_size(*size + more);
            if (is_open(size)) has_no_run(*size, work);
        }
    }

    /// Keeps a run of this size if it finds one. Returns true only if the search was exhaustive and found none.
    bool has_no_run(Count size, std::uint64_t work) {
        Frontier frontier(walker_, course_, Frontier::Mode::guided, &distance_);
        const bool all_starts = starts_.each_of_size(size, {budget_, work / 4}, [&] { frontier.add_start(); });
        const std::optional<Run> path = frontier.next({budget_, work});
        if (path) keep(path->start, path->steps);
        return !path && all_starts && frontier.exhausted();
    }

    void search_omega(std::uint64_t work) {
        Frontier frontier(walker_, course_, Frontier::Mode::omega, &distance_);
        const bool all_starts = starts_.each_omega_start({budget_, work / 4}, [&] { frontier.add_start(); });
        const Budget allowance(budget_, work);
        while (const std::optional<Run> path = frontier.next(allowance)) {
            const auto part =
                sliced_run(walker_, path->start, path->steps, course_.target.set, {budget_, tuning::last_round_work});
            const auto start = part ? starts_.member_above(part->start) : std::nullopt;
            if (start && keep(*start, part->steps)) return;
        }
        omega_finished_ = all_starts && frontier.finished();
    }

    /// Returns whether the steps are a run.
    bool keep(const Configuration& start, const std::vector<Step>& steps) {
        walker_.go_to(start);
        std::optional<std::vector<Step>> taken = follow(walker_, steps, course_, {budget_, tuning::last_round_work});
        if (!taken) return false;
        Thinner thinner(walker_, course_, {start, std::move(*taken), walker_.now()});
        if (walker_.model().size_of(start) != unsettled_) {
            thinner.cut({budget_, tuning::trim_work});
            thinner.thin({budget_, tuning::trim_work});
            thinner.drop_agents(source_, {budget_, tuning::trim_work});
        }
        best_ = thinner.take();
        return true;
    }

    const Budget& budget_;
    Walker walker_;
    MemberTest source_;
    Course course_;
    Starts starts_;
    Distance distance_;
    std::optional<Count> unsettled_;  ///< No smaller size has a run.
    bool omega_finished_ = false;
    std::optional<Run> best_;
};

/// For a maximum, it looks for a run that attains the bound of a conserved sum.
class PlainAttempt : public portfolio::Attempt {
public:
    PlainAttempt(portfolio::Task task, std::optional<Sum> bound)
        : task_(std::move(task)),
          bound_(std::move(bound)),
          subquery_((bound_ ? attaining(task_.question, bound_->range.high) : task_.question).subqueries.front()) {}

    bool run(const Budget& budget) override {
        return (found_ = PlainSearch(task_.model, subquery_, budget).run()).has_value();
    }

    Answer answer(const Budget& budget) override {
        if (bound_) found_->minimal = false;  // The evidence for a maximum has no room for the smaller sizes.
        Answer answer = answer_from_run(task_.model, subquery_, std::move(*found_), budget);
        if (bound_) answer.maximum = bound_->range.high;
        return answer;
    }

    AnswerEvidence evidence(const Answer& answer, const Budget& budget) override {
        if (!bound_) return evidence_for_run(task_, *answer.witness, budget);
        const SetPtr sizes = size_in(task_.model, {fewest_agents(task_.model, *subquery_.source), unbounded});
        Evidence evidence;
        evidence.conserved = {*bound_, *sizes->as<Sum>()};
        return {{evidence}};
    }

private:
    portfolio::Task task_;
    std::optional<Sum> bound_;
    Subquery subquery_;
    std::optional<Witness> found_;
};

}  // namespace

std::unique_ptr<portfolio::Attempt> plain_search(const portfolio::Task& task) {
    const Question& question = task.question;
    const Subquery& subquery = question.subqueries.front();
    if (task.known != nullptr || !subquery.moves || subquery.within || !subquery.is_plain()) return nullptr;
    const auto bound = question.goal == Goal::maximum
                           ? conserved_bound(task.model, *subquery.source, question.objective)
                           : std::nullopt;
    return bound || question.is_plain() ? std::make_unique<PlainAttempt>(task, bound) : nullptr;
}

}  // namespace recount::engine
