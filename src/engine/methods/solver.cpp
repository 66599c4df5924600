// The verdict comes first, from the shortcut or from a race of the strategies. If its witness may not have the fewest
// agents, the strategies that would know get a little more time.

#include "engine/methods/solver.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "engine/evidence/certify.hpp"
#include "engine/explicit/plain_search.hpp"
#include "engine/explicit/shorten.hpp"
#include "engine/methods/conserved.hpp"
#include "engine/methods/diagram_search.hpp"
#include "engine/methods/phase.hpp"
#include "engine/methods/race.hpp"
#include "engine/methods/shortcut.hpp"
#include "engine/methods/superset.hpp"
#include "engine/order/order.hpp"
#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"

namespace recount::engine {
namespace {

struct Entrant {
    const char* name;
    std::uint64_t handicap;
    std::uint64_t head_start;
};

/// The searches for members get their turn at once, and little after that.
constexpr std::uint64_t moment = 10'000'000;
constexpr std::array<Entrant, 5> entrants{
    {{"forward", 1, 0}, {"backward", 1, 0}, {"superset", 1, 0}, {"plain search", 4, moment}, {"by size", 8, moment}}};

const Entrant& entrant(Strategy strategy) { return entrants.at(static_cast<std::size_t>(strategy)); }

}  // namespace

class Solver::State {
public:
    State(const Model& model, const Question& question, Settings settings)
        : model_(model), question_(question), subquery_(question.subqueries.front()), settings_(std::move(settings)) {}

    Answer solve(const Budget& budget) {
        const Budget clock;
        if (question_.goal == Goal::maximum) bound_ = conserved_bound(model_, *subquery_.source, question_.objective);
        if (bound_)
            subquery_ =
                runs_between(subquery_.source, make_set(Sum{question_.objective, {bound_->range.high, unbounded}}));
        if (settings_.shortcuts && question_.goal == Goal::emptiness && question_.subqueries.size() == 1) {
            shortcut_ = phase("shortcut", [&] { return Shortcut::of(model_, subquery_, budget); });
        }
        if (shortcut_) {
            statistics.method = "shortcut";
            if (shortcut_->reachable()) adopt(Witness{shortcut_->run()}, budget);
        } else if (!hold_race(budget, UINT64_MAX)) {
            throw LimitReached("none of the chosen strategies settles this question");
        }
        if (answer_.witness && !answer_.witness->minimal) look_for_fewer_agents(budget, clock.elapsed());
        return answer_;
    }

    AnswerEvidence certify(const Budget& budget) {
        return phase("certificate", [&] {
            AnswerEvidence evidence{std::vector<Evidence>(question_.subqueries.size())};
            if (shortcut_ && answer_.empty) evidence.subqueries.front() = shortcut_evidence(budget);
            if (bound_ && !winner_) {
                evidence.subqueries.front().conserved = {
                    *bound_, *size_in(model_, {fewest_agents(*subquery_.source), unbounded})->as<Sum>()};
            }
            if (winner_) {
                winner_->workspace().set_budget(budget);
                evidence.subqueries = winner_->certify(answer_);
                if (question_.population) evidence.population = winner_->certify_population();
            }
            if (question_.goal == Goal::emptiness && answer_.witness && answer_.witness->minimal) {
                evidence.below_witness = evidence_below(answer_.witness->run.start.size(), budget);
            }
            return evidence;
        });
    }

    Statistics statistics;
    Partial partial;

private:
    template <class Job>
    auto phase(const char* name, const Job& job) -> decltype(job()) {
        return in_phase(name, settings_.progress, statistics, job);
    }

    const std::vector<Coordinate>& order() {
        std::vector<SetPtr> sets;
        for (const Subquery& subquery : question_.subqueries)
            sets.push_back(subquery.moves ? subquery.source : subquery.target);
        if (!order_) order_ = phase("order", [&] { return variable_order(model_, sets); });
        return *order_;
    }

    [[nodiscard]] bool applies(Strategy strategy) const {
        const bool open = question_.goal == Goal::emptiness && question_.subqueries.size() == 1 && !answer_.witness;
        if (strategy == Strategy::superset) return open && has_simpler_supersets(model_, subquery_);
        if (strategy == Strategy::plain)
            return (open || (bound_ && !answer_.witness)) && subquery_.moves && !subquery_.within &&
                   !subquery_.source->has_closure && !subquery_.target->has_closure;
        if (strategy == Strategy::forward || question_.goal == Goal::maximum) return strategy == Strategy::forward;
        // Without runs both directions are the same computation.
        return strategy == Strategy::by_size || subquery_.moves || settings_.strategies.size() == 1;
    }

    Racer plain_racer(std::optional<Witness>& found, const Budget& budget) const {
        const auto job = [this, &found, &budget](const Pace& pace) {
            std::uint64_t work = 0;
            found = search_for_run(model_, subquery_, [&](std::uint64_t units) {
                pace((work += units) / 4);  // A step on diagrams takes about so many of its units.
                budget.poll();
            });
            return found.has_value();
        };
        return {entrant(Strategy::plain).handicap, entrant(Strategy::plain).head_start, job, [] {}};
    }

    Racer diagram_racer(Strategy strategy, std::unique_ptr<DiagramSearch>& attempt) {
        const auto job = [this, strategy, &attempt](const Pace& pace) {
            attempt->workspace().set_pace(pace);
            if (strategy == Strategy::forward || strategy == Strategy::backward) {
                attempt->solve(strategy == Strategy::forward ? Direction::forward : Direction::backward);
            } else if (!(strategy == Strategy::by_size ? attempt->solve_by_size(partial)
                                                       : attempt->solve_by_supersets())) {
                return false;
            }
            pace(attempt->workspace().work());
            attempt->workspace().set_pace({});
            return true;
        };
        const auto discard = [this, &attempt] {
            Statistics figures;
            attempt->workspace().add_to(figures);
            if (const std::scoped_lock lock(mutex_); figures.peak_nodes > statistics.peak_nodes) {
                attempt->workspace().add_to(statistics);
            }
            attempt.reset();
        };
        // For an endless crowd with copyable rules backward is most often the best, and should not wait for forward.
        const bool slower =
            strategy == Strategy::forward && most_agents(model_, *subquery_.source) == unbounded && is_copyable(model_);
        const std::uint64_t factor = slower ? 2 : 1;
        return {factor * entrant(strategy).handicap,
                question_.goal == Goal::emptiness ? entrant(strategy).head_start : 0, job, discard};
    }

    bool hold_race(const Budget& budget, std::uint64_t most_work) {
        std::vector<Strategy> strategies = settings_.strategies;
        std::erase_if(strategies, [&](Strategy strategy) { return !applies(strategy); });
        std::vector<std::unique_ptr<DiagramSearch>> attempts(strategies.size());
        std::optional<Witness> found;
        std::vector<Racer> racers;
        for (std::size_t i = 0; i < strategies.size(); ++i) {
            if (strategies[i] != Strategy::plain)
                attempts[i] = std::make_unique<DiagramSearch>(model_, question_, settings_, order(), budget);
            racers.push_back(attempts[i] ? diagram_racer(strategies[i], attempts[i]) : plain_racer(found, budget));
        }
        const auto index = phase(
            "fixed points", [&] { return race(racers, model_.states.size() + model_.variables.size(), most_work); });
        if (!index) return false;
        std::unique_ptr<DiagramSearch> winner = std::move(attempts[*index]);
        attempts.clear();
        winner ? adopt(std::move(winner)) : adopt(std::move(found.value()), budget);
        strategy_ = strategies[*index];
        statistics.method = entrant(strategy_).name;
        return true;
    }

    void adopt(Witness witness, const Budget& budget) {
        witness.run = phase("witness", [&] {
            return shortened(model_, std::move(witness.run), {{subquery_.target, {}}, {}},
                             [&](std::uint64_t /*units*/) { budget.poll(); });
        });
        // The evidence for a maximum has no room for a search of the smaller sizes.
        witness.minimal =
            (witness.minimal && !bound_) ||
            witness.run.start.size() <= std::max(fewest_agents(*subquery_.source), fewest_agents(*subquery_.target));
        answer_ = {false, {}, std::move(witness)};
        if (bound_) answer_.maximum = bound_->range.high;
    }

    void adopt(std::unique_ptr<DiagramSearch> winner) {
        winner->workspace().add_to(statistics);
        answer_ = phase("witness", [&] {
            Answer answer = winner->answer();
            if (answer_.witness && answer.empty) throw Refuted("a run was found, and the diagrams find none");
            if (answer.empty || question_.goal == Goal::finiteness || answer.maximum == unbounded) return answer;
            answer.witness = winner->witness(answer_.witness ? &answer_.witness->run : nullptr);
            return answer;
        });
        winner_ = std::move(winner);
    }

    /// The verdict stands whatever happens here. The usual limit is on work too, so that the clock seldom decides.
    void look_for_fewer_agents(const Budget& budget, double seconds_so_far) {
        constexpr std::size_t most_states = 2000;
        constexpr std::uint64_t usual_work = 30'000'000;
        if (model_.states.size() > most_states && !settings_.patience) return;
        patience_.emplace(&budget, settings_.patience.value_or(std::max(1.0, seconds_so_far)));
        try {
            hold_race(*patience_, settings_.patience ? UINT64_MAX : usual_work);
        } catch (const LimitReached&) {
            return;
        }
    }

    /// Nothing if that costs much more than the verdict did.
    std::vector<Evidence> evidence_below(Count agents, const Budget& budget) {
        if (winner_ && strategy_ != Strategy::by_size) return winner_->certify_upper_bounds();
        if (!winner_ && fewest_agents(*subquery_.target) >= agents) return {Evidence{}};
        if (!winner_) winner_ = std::make_unique<DiagramSearch>(model_, question_, settings_, order(), budget);
        if (restricted(winner_->candidate_sizes(), {0, agents - 1}).empty()) {
            Evidence none = Certifier(winner_->workspace()).finish();
            none.direction = Direction::backward;
            return std::vector(question_.subqueries.size(), none);
        }
        Workspace& workspace = winner_->workspace();
        const auto evidence = workspace.within(4 * (moment + workspace.work()), [&] {
            winner_->solve(Interval{0, agents - 1});
            return std::optional(winner_->certify_upper_bounds());
        });
        return evidence.value_or(std::vector<Evidence>{});
    }

    Evidence shortcut_evidence(const Budget& budget) {
        Workspace workspace(model_, order(), budget, settings_.progress);
        return evidence_of_supersets(workspace, subquery_, {shortcut_->invariant(workspace.layout())});
    }

    const Model& model_;
    const Question& question_;
    Subquery subquery_;         ///< The first. For a maximum, the runs that attain its bound.
    std::optional<Sum> bound_;  ///< On a maximum.
    Settings settings_;
    std::mutex mutex_;
    std::optional<std::vector<Coordinate>> order_;
    std::optional<Budget> patience_;
    std::optional<Shortcut> shortcut_;
    std::unique_ptr<DiagramSearch> winner_;
    Strategy strategy_ = Strategy::forward;
    Answer answer_;
};

Solver::Solver(const Model& model, const Question& question, Settings settings)
    : state_(std::make_unique<State>(model, question, std::move(settings))) {}
Solver::~Solver() = default;
Answer Solver::solve(const Budget& budget) { return state_->solve(budget); }
AnswerEvidence Solver::certify(const Budget& budget) { return state_->certify(budget); }
const Statistics& Solver::statistics() const { return state_->statistics; }
const Partial& Solver::partial() const { return state_->partial; }

}  // namespace recount::engine
