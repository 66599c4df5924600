// Runs are checked on single configurations, without diagrams, so the constants may be huge. A rule that fires many
// times moves the configuration along a line, on which a sum crosses each end of its range once. Every test notes how
// far along the line its result stays the same, and the replay then jumps that far.

#include "checker/kernel/replay.hpp"

namespace recount::checker {
namespace {

constexpr const char* unsteady = "a test of a lasso depends on the number of rounds";

class Replay {
public:
    Replay(const System& system, const Point& start, const std::function<Bounds&()>& bounds, const Poll& poll)
        : system_(system), bounds_(bounds), poll_(poll), now_(start), slope_(start.agents.size()) {
        const Model& model = system.model;
        bool fits = start.agents.size() == model.states.size() && start.shared.size() == model.variables.size();
        for (std::size_t i = 0; fits && i < start.shared.size(); ++i) fits = start.shared[i] < model.variables[i].size;
        require(fits && std::ranges::all_of(start.agents, [](Count count) { return count >= 0 && count < unbounded; }),
                "the run does not start in a configuration of the model");
    }

    [[nodiscard]] const Point& now() const { return now_; }

    /// Whether the configuration is shown to be in the set. `known` is a post* in which it is, or `everything`.
    bool is_in(Id set, Id known = System::everything) {
        results_.clear();
        known_ = known;
        return set == System::everything || lies_in_literal({set});
    }

    /// From here on, each test must give the same however many times `ray` is added to the counts.
    void follow(std::vector<Count> ray) {
        require(ray.size() == slope_.size() && std::ranges::all_of(ray, [](Count count) { return count >= 0; }),
                "a loop uses up more than its supply");
        slope_ = std::move(ray);
        on_ray_ = true;
    }

    void take_once(const Step& step) {
        require(step.times == 1, "a step of a lasso fires more than once");
        fire(system_.firing_rule(step.rule), step.receivers, System::everything);
    }

    /// The configuration before each firing must be `within`.
    void take(const Step& step, Id within) {
        const Rule& rule = system_.firing_rule(step.rule);
        require(step.times > 0 && step.times < unbounded, "a rule fires at least once, and finitely often");
        tilt(rule, 1);
        // The first firing writes and has the receivers, so it is not on the line.
        horizon_ = 1;
        fire(rule, step.receivers, within);
        for (Count left = step.times - 1; left > 0; left -= horizon_) {
            horizon_ = left;
            fire(rule, {}, within);
        }
        tilt(rule, -1);
    }

private:
    void tilt(const Rule& rule, Wide sign) {
        for (const auto& [from, to, count] : rule.movers) {
            if (from != outside) slope_[from] = moved(slope_[from], -sign * count);
            if (to != outside) slope_[to] = moved(slope_[to], sign * count);
        }
    }
    void add(Id state, Wide count) {
        if (state != outside) now_.agents[state] = narrowed(now_.agents[state] + count);
    }
    bool has(Id state, Interval range) { return stays(now_.agents[state], slope_[state], range); }

    /// Fires as often as `horizon_` says once all tests are made.
    void fire(const Rule& rule, const std::vector<Move>& receivers, Id within) {
        if (++firings_ % 256 == 0) poll_();
        require(is_in(within), "it starts outside the set in which the run must stay");
        for (const Move& move : rule.movers) {
            add(move.from, -move.count);
            require(move.from == outside || has(move.from, {0, unbounded}), "a mover is missing");
        }
        require(is_in(system_.listed(rule.guard)), "the guard is not met");
        for (const auto& [from, to, count] : receivers) {
            require(rule.signal != Signal::none &&
                        std::ranges::binary_search(system_.letter(rule).receptions, std::pair(from, to)),
                    "a receiver has no rule");
            require(count >= 0 && count <= now_.agents[from], "a receiver is missing");
            add(from, -count);
        }
        if (rule.signal == Signal::reliable) {
            for (const Id state : system_.letter(rule).forced) require(has(state, {0, 0}), "not everybody hears it");
        }
        for (const Move& move : receivers) add(move.to, move.count);
        for (const auto [variable, value] : rule.writes) now_.shared[variable] = value;
        for (const Move& move : rule.movers) add(move.to, Wide{move.count} * horizon_);
        for (const Move& move : rule.movers) add(move.from, -Wide{move.count} * (horizon_ - 1));
    }

    /// Whether the value is in the range. Lowers the horizon to the number of firings for which that stays so.
    bool stays(Wide value, Wide slope, Interval range) {
        const Wide low = widened(range.low);
        const Wide high = widened(range.high);
        const Wide room = slope > 0 ? (value < low ? low - 1 : high) - value : value - (value > high ? high + 1 : low);
        const bool is_open = slope > 0 ? value >= low && high == endless : value <= high && low == -endless;
        require(!on_ray_ || slope == 0 || room < 0 || is_open, unsteady);
        if (slope != 0 && room >= 0 && horizon_ > 1)
            horizon_ = static_cast<Count>(std::min<Wide>(horizon_, room / (slope > 0 ? slope : -slope) + 1));
        return low <= value && value <= high;
    }

    bool lies_in_atom(const Set& set) {
        if (set.form == Form::values) return std::ranges::binary_search(set.values, now_.shared[set.variable]);
        if (set.form == Form::sum) {
            Wide value = 0;
            Wide slope = 0;
            for (const auto [state, coefficient] : set.terms) {
                value = finite(value + Wide{coefficient} * now_.agents[state]);
                slope = finite(slope + Wide{coefficient} * slope_[state]);
            }
            if (set.modulus == 0) return stays(value, slope, set.range);
            require(!on_ray_ || slope % set.modulus == 0, unsteady);
            if (slope % set.modulus != 0) horizon_ = 1;
            return admits(set, value);
        }
        require(set.form == Form::cube, "a property stands where a set should");
        auto bound = set.bounds.begin();
        for (Id state = 0; state < now_.agents.size(); ++state) {
            const bool listed = bound != set.bounds.end() && bound->state == state;
            if (!has(state, listed ? (bound++)->range : Interval{})) return false;
        }
        return std::ranges::all_of(set.operands, [&](Id test) { return lies_in_atom(system_[test]); });
    }

    bool lies_in_literal(Literal literal) {
        const Set& set = system_[literal.set];
        if (set.form == Form::negation) return lies_in_literal({set.operands[0], !literal.positive});
        if (set.form > Form::pre) return lies_in_atom(set) == literal.positive;
        if (const auto known = results_.find(literal); known != results_.end()) return known->second;
        const auto in_operand = [&](Id operand) { return lies_in_literal({operand, literal.positive}); };
        if (set.form == Form::all || set.form == Form::any) {
            const bool every = (set.form == Form::all) == literal.positive;
            return results_[literal] = every ? std::ranges::all_of(set.operands, in_operand)
                                             : std::ranges::any_of(set.operands, in_operand);
        }
        require(!on_ray_, unsteady);
        horizon_ = 1;
        return results_[literal] = (literal.positive && literal.set == known_) || bounds_().includes(literal, now_) ||
                                   (literal.positive && std::ranges::all_of(set.operands, in_operand));
    }

    const System& system_;
    const std::function<Bounds&()>& bounds_;
    const Poll& poll_;
    Point now_;
    std::vector<Count> slope_;
    Count horizon_ = 1;
    bool on_ray_ = false;
    std::map<Literal, bool> results_;
    Id known_ = System::everything;
    std::uint64_t firings_ = 0;
};

}  // namespace

void check_run(System& system, const Subquery& subquery, const Run& run, const std::function<Bounds&()>& bounds,
               const Poll& poll) {
    Replay replay(system, run.start, bounds, poll);
    std::size_t taken = 0;
    const auto take_steps = [&](std::size_t end, Id within) {
        try {
            for (; taken < end; ++taken) replay.take(run.steps[taken], within);
        } catch (const Refusal& fault) {
            throw Refusal("step " + std::to_string(taken + 1) + " of the run: " + fault.what());
        }
    };
    Id reached = System::everything;
    if (run.lead_in) {
        require(run.lead_in->origin < subquery.origins.size() && run.lead_in->steps <= run.steps.size(),
                "the lead-in of the run is out of range");
        require(replay.is_in(subquery.origins[run.lead_in->origin]), "the run is not shown to start in its origin");
        take_steps(run.lead_in->steps, System::everything);
        reached = system.post(subquery.origins[run.lead_in->origin]);
    }
    require(replay.is_in(subquery.source, reached), "the run is not shown to start in its source");
    require(subquery.moves || taken == run.steps.size(), "the run has steps where a single configuration is asked for");
    take_steps(run.steps.size(), subquery.within);
    require(replay.now() == run.end, "the run does not lead to its stated end");
    require(replay.is_in(system.all({subquery.within, subquery.target}), reached),
            "the run is not shown to end in its target");
}

// With j rounds to come and i rounds done, the counts are those of the first round plus j times the supply plus i times
// the gain. A sum that stays on one side of a bound along each of two rays does so on all their combinations.
void check_lasso(System& system, Id source, const Lasso& lasso, const std::vector<Term>& terms, const Poll& poll) {
    const std::function<Bounds&()> none;
    Replay supplied(system, lasso.start, none, poll);
    supplied.follow(lasso.supply);
    require(supplied.is_in(source), "the lasso does not start in its source");
    for (const Step& step : lasso.stem) supplied.take_once(step);
    const Point first = supplied.now();
    for (const Step& step : lasso.loop) supplied.take_once(step);
    require(supplied.now().shared == first.shared, "the loop changes a shared variable");
    std::vector<Count> gain;
    for (Id state = 0; state < first.agents.size(); ++state)
        gain.push_back(narrowed(Wide{lasso.supply[state]} + supplied.now().agents[state] - first.agents[state]));
    Replay gaining(system, first, none, poll);
    gaining.follow(gain);
    for (const Step& step : lasso.loop) gaining.take_once(step);
    Wide growth = 0;
    for (const auto [state, factor] : terms) growth = finite(growth + Wide{factor} * gain[state]);
    require(growth > 0, "the loop does not raise the sum");
}

}  // namespace recount::checker
