#include "checker/kernel/replay.hpp"

#include "checker/kernel/guards.hpp"

namespace recount::checker {
namespace {

constexpr const char* unsteady = "a test of a lasso depends on the number of rounds";

/// How far a value can go in the direction of `slope` before it enters or leaves the range; nothing if it never does.
std::optional<Wide> room_before_change(Wide value, Wide slope, Interval range) {
    const Wide low = widened(range.low);
    const Wide high = widened(range.high);
    if (slope > 0 && value < low) return low - 1 - value;
    if (slope > 0 && value <= high && high != endless) return high - value;
    if (slope < 0 && value > high) return value - (high + 1);
    if (slope < 0 && value >= low && low != -endless) return value - low;
    return std::nullopt;
}

}  // namespace

Replay::Replay(const System& system, const Configuration& start, ClosureTest in_closure, const Poll& poll)
    : system_(system), in_closure_(std::move(in_closure)), poll_(poll), now_(start), slope_(start.agents.size()) {
    const Model& model = system.model;
    bool fits = start.agents.size() == model.states.size() && start.shared.size() == model.variables.size();
    for (std::size_t i = 0; fits && i < start.shared.size(); ++i) fits = start.shared[i] < model.variables[i].size;
    require(fits && std::ranges::all_of(start.agents, [](Count count) { return count >= 0 && count < unbounded; }),
            "the run does not start in a configuration of the model");
}

bool Replay::is_in(Id set, Id known) {
    results_.clear();
    known_ = known;
    return set == System::everything || lies_in_literal({set});
}

void Replay::take(const Step& step, Id within) {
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

void Replay::follow(std::vector<Count> ray) {
    require(ray.size() == slope_.size() && std::ranges::all_of(ray, [](Count count) { return count >= 0; }),
            "a loop uses up more than its supply");
    slope_ = std::move(ray);
    on_ray_ = true;
}

void Replay::take_once(const Step& step) {
    require(step.times == 1, "a step of a lasso fires more than once");
    fire(system_.firing_rule(step.rule), step.receivers, System::everything);
}

void Replay::tilt(const Rule& rule, Wide sign) {
    for (const auto& [from, to, count] : rule.movers) {
        if (from) slope_[*from] = moved(slope_[*from], -sign * count);
        if (to) slope_[*to] = moved(slope_[*to], sign * count);
    }
}

void Replay::add(std::optional<StateId> state, Wide count) {
    if (state) now_.agents[*state] = as_count(now_.agents[*state] + count);
}

bool Replay::has(StateId state, Interval range) { return is_steadily_in(now_.agents[state], slope_[state], range); }

/// Fires as often as `horizon_` says once all tests are made.
void Replay::fire(const Rule& rule, const std::vector<Move>& receivers, Id within) {
    constexpr std::uint64_t firings_between_polls = 256;
    if (++firings_ % firings_between_polls == 0) poll_();
    require(is_in(within), "it starts outside the set in which the run must stay");
    for (const Move& move : rule.movers) {
        add(move.from, -move.count);
        require(!move.from || has(*move.from, any_count), "a mover is missing");
    }
    require(is_in(system_.listed(rule.guard)), "the guard is not met");
    for (const auto& [from, to, count] : receivers) {
        require(
            rule.signal != Signal::none && std::ranges::binary_search(system_.letter(rule).receptions, Move{from, to}),
            "a receiver has no rule");
        require(count >= 0 && count <= now_.agents[*from], "a receiver is missing");
        add(from, -count);
    }
    if (rule.signal == Signal::reliable) {
        for (const StateId state : system_.letter(rule).forced) require(has(state, {0, 0}), "not everybody hears it");
    }
    for (const Move& move : receivers) add(move.to, move.count);
    for (const auto [variable, value] : rule.writes) now_.shared[variable] = value;
    for (const Move& move : rule.movers) add(move.to, Wide{move.count} * horizon_);
    for (const Move& move : rule.movers) add(move.from, -Wide{move.count} * (horizon_ - 1));
}

/// Whether the value is in the range. Lowers the horizon to the number of firings for which that stays so.
bool Replay::is_steadily_in(Wide value, Wide slope, Interval range) {
    if (const std::optional<Wide> room = room_before_change(value, slope, range)) {
        require(!on_ray_, unsteady);
        const Wide firings = *room / (slope > 0 ? slope : -slope) + 1;
        horizon_ = static_cast<Count>(std::min<Wide>(horizon_, firings));
    }
    return lies_in(value, range);
}

bool Replay::lies_in_sum(const Set& sum) {
    Wide value = 0;
    Wide slope = 0;
    for (const auto [state, coefficient] : sum.terms) {
        value = finite(value + Wide{coefficient} * now_.agents[state]);
        slope = finite(slope + Wide{coefficient} * slope_[state]);
    }
    if (sum.modulus == 0) return is_steadily_in(value, slope, sum.range);
    if (slope % sum.modulus != 0) {
        require(!on_ray_, unsteady);
        horizon_ = 1;
    }
    return admits(sum, value);
}

bool Replay::lies_in_atom(const Set& set) {
    if (set.form == Form::values) return std::ranges::binary_search(set.values, now_.shared[set.variable]);
    if (set.form == Form::sum) return lies_in_sum(set);
    require(set.form == Form::cube, "a property stands where a set should");
    auto bound = set.bounds.begin();
    for (Id state = 0; state < now_.agents.size(); ++state) {
        const bool listed = bound != set.bounds.end() && bound->state == state;
        if (!has(StateId{state}, listed ? (bound++)->range : Interval{0, 0})) return false;
    }
    return std::ranges::all_of(set.operands, [&](Id test) { return lies_in_atom(system_[test]); });
}

bool Replay::lies_in_literal(Literal literal) {
    const Set& set = system_[literal.set];
    if (set.form == Form::negation) return lies_in_literal({set.operands[0], !literal.positive});
    if (!is_junction(set) && !is_closure(set)) return lies_in_atom(set) == literal.positive;
    if (const auto known = results_.find(literal); known != results_.end()) return known->second;
    if (is_closure(set)) return results_[literal] = lies_in_closure(literal);
    const auto in_operand = [&](Id operand) { return lies_in_literal({operand, literal.positive}); };
    const bool needs_every = (set.form == Form::all) == literal.positive;
    return results_[literal] = needs_every ? std::ranges::all_of(set.operands, in_operand)
                                           : std::ranges::any_of(set.operands, in_operand);
}

bool Replay::lies_in_closure(Literal literal) {
    require(!on_ray_, unsteady);
    horizon_ = 1;
    if (literal.positive && literal.set == known_) return true;
    if (in_closure_(literal, now_)) return true;
    const Set& closure = system_[literal.set];
    const auto in_operand = [&](Id operand) { return lies_in_literal({operand, literal.positive}); };
    // A run of no steps shows that a member of the operand, inside the set where runs stay, lies in the closure.
    if (literal.positive) return std::ranges::all_of(closure.operands, in_operand);
    // A dead end reaches nothing else, so it lies in a pre* only in that way.
    return closure.form == Form::pre && std::ranges::any_of(closure.operands, in_operand) && is_dead_end();
}

/// Whether no step changes the configuration.
bool Replay::is_dead_end() const {
    Replay probe(system_, now_, {}, poll_);
    return std::ranges::none_of(system_.model.rules, [&](const Rule& rule) {
        poll_();
        return rule.signal != Signal::reception && may_change_configuration(rule) && probe.can_fire(rule);
    });
}

bool Replay::may_change_configuration(const Rule& rule) const {
    const auto changes_variable = [&](Write write) { return now_.shared[write.variable] != write.value; };
    const auto may_move = [&](const Move& reception) {
        return reception.from != reception.to && now_.agents[*reception.from] > 0;
    };
    return !effect_of(rule).empty() || std::ranges::any_of(rule.writes, changes_variable) ||
           (rule.signal != Signal::none && std::ranges::any_of(system_.letter(rule).receptions, may_move));
}

bool Replay::can_fire(const Rule& rule) {
    for (const Move& mover : rule.movers) add(mover.from, -mover.count);
    const auto is_there = [&](const Move& mover) { return !mover.from || now_.agents[*mover.from] >= 0; };
    const bool possible = std::ranges::all_of(rule.movers, is_there) && is_in(system_.listed(rule.guard));
    for (const Move& mover : rule.movers) add(mover.from, mover.count);
    return possible;
}

}  // namespace recount::checker
