#include "oracle/single_steps.hpp"

#include <algorithm>
#include <numeric>

namespace recount::testing {
namespace {

/// Where an agent in `state` can be after the rule has fired. Nothing stands for outside the system.
std::set<std::optional<StateId>> fates(const Model& model, const Rule& written, StateId state) {
    std::set<std::optional<StateId>> targets;
    for (const Rule& heard : model.rules) {
        if (heard.is_reception() && !heard.is_implied() && heard.letter == written.letter && heard.from == state)
            targets.insert(heard.to);
    }
    if (written.signal == Signal::lossy || targets.empty()) targets.insert(state);
    return targets;
}

void carry_out(const Move& move, Configuration& at) {
    if (move.from) at.agents[*move.from] -= move.count;
    if (move.to) at.agents[*move.to] += move.count;
}

Configuration without_movers(const Rule& written, Configuration at) {
    carry_out({written.from, {}}, at);
    for (const Move& partner : written.partners) carry_out({partner.from, {}, partner.count}, at);
    return at;
}

bool has_negative_count(const Configuration& at) {
    return std::ranges::any_of(at.agents, [](Count count) { return count < 0; });
}

bool repeats_for_ever(const std::vector<const Rule*>& loop, Configuration now) {
    constexpr int rounds = 200;
    std::vector<Count> first_gain;
    for (int round = 0; round < rounds; ++round) {
        std::optional<Configuration> next = now;
        for (const Rule* rule : loop) next = next ? unheard_outcome(*rule, *next) : std::nullopt;
        if (!next || *next == now || next->shared != now.shared) return false;
        std::vector<Count> gain;
        std::ranges::transform(next->agents, now.agents, std::back_inserter(gain), std::minus{});
        if (round == 0) first_gain = gain;
        if (gain != first_gain || std::ranges::min(gain) < 0) return false;
        now = *next;
    }
    return true;
}

/// `loop` has led from `from` to `now`.
bool extends_to_pump(const Model& model, const Configuration& from, const Configuration& now,
                     std::vector<const Rule*> loop) {
    constexpr std::size_t longest_loop = 3;
    if (!loop.empty() && repeats_for_ever(loop, from)) return true;
    if (loop.size() == longest_loop) return false;
    loop.emplace_back();
    return std::ranges::any_of(model.rules, [&](const Rule& rule) {
        loop.back() = &rule;
        const std::optional<Configuration> next = unheard_outcome(rule, now);
        return next && rule.as_written().signal != Signal::reliable && extends_to_pump(model, from, *next, loop);
    });
}

}  // namespace

Count weighted_sum(const Weights& terms, const Configuration& configuration) {
    Count sum = 0;
    for (const auto [state, coefficient] : terms) sum += coefficient * configuration.agents[state];
    return sum;
}

bool is_member(const SetExpr& set, const Configuration& at) {
    const auto has_value = [&](const ValueIn& test) {
        return std::ranges::count(test.values, at.shared[test.variable]) > 0;
    };
    const auto inside = [&](const SetPtr& part) { return is_member(*part, at); };
    if (const auto* test = set.as<ValueIn>()) return has_value(*test);
    if (const auto* sum = set.as<Sum>()) return sum->range.contains(weighted_sum(sum->terms, at));
    if (const auto* form = set.as<Linear>()) {
        const Count sum = weighted_sum(form->terms, at);
        return form->range.contains(form->modulus == 0 ? sum : (sum % form->modulus + form->modulus) % form->modulus);
    }
    if (const auto* cube = set.as<Cube>()) {
        Count listed = 0;
        for (const Bound& bound : cube->bounds) {
            if (!bound.range.contains(at.agents[bound.state])) return false;
            listed += at.agents[bound.state];
        }
        return listed == std::accumulate(at.agents.begin(), at.agents.end(), Count{0}) &&
               std::ranges::all_of(cube->shared, has_value);
    }
    if (const auto* form = set.as<Junction>()) {
        return form->intersection ? std::ranges::all_of(form->operands, inside)
                                  : std::ranges::any_of(form->operands, inside);
    }
    if (const auto* form = set.as<Not>()) return !inside(form->operand);
    return inside(std::get<Named>(set.form).operand);
}

std::optional<Configuration> unheard_outcome(const Rule& rule, const Configuration& from) {
    const Rule& written = rule.as_written();
    if (written.is_reception() || (written.from && from.agents[*written.from] == 0)) return std::nullopt;
    Configuration next = without_movers(written, from);
    if (has_negative_count(next) || (written.guard && !is_member(*written.guard, next))) return std::nullopt;
    carry_out({{}, written.to}, next);
    for (const Move& partner : written.partners) carry_out({{}, partner.to, partner.count}, next);
    for (const Write& write : written.writes) next.shared[write.variable] = write.value;
    for (const auto [counter, amount, resets] : rule.updates())
        next.agents[counter] = resets ? amount : next.agents[counter] + amount;
    return has_negative_count(next) ? std::nullopt : std::optional(next);
}

std::set<Configuration> outcomes(const Model& model, const Rule& rule, const Configuration& from) {
    const std::optional<Configuration> unheard = unheard_outcome(rule, from);
    if (!unheard) return {};
    std::set<Configuration> found{*unheard};
    const Rule& written = rule.as_written();
    if (written.signal == Signal::none) return found;
    const Configuration others = without_movers(written, from);
    for (const StateId state : model.states.ids()) {
        const std::set<std::optional<StateId>> targets = fates(model, written, state);
        if (targets.size() == 1 && targets.contains(state)) continue;
        for (Count agent = 0; agent < others.agents[state]; ++agent) {
            std::set<Configuration> next;
            for (const std::optional<StateId> target : targets) {
                for (Configuration moved : found) {
                    carry_out({state, target}, moved);
                    next.insert(std::move(moved));
                }
            }
            found = std::move(next);
        }
    }
    return found;
}

std::optional<std::vector<Configuration>> visited_by(const Model& model, const Run& run) {
    std::vector<Configuration> path{run.start};
    for (const Step& step : run.steps) {
        const Rule& rule = model.rules.at(step.rule);
        for (Count firing = 0; firing < step.times; ++firing) {
            std::optional<Configuration> next = unheard_outcome(rule, path.back());
            if (!next) return std::nullopt;
            // A step also lists what a reset takes out of a counter, and that is gone already.
            for (const Move& move : firing == 0 ? step.receivers : std::vector<Move>{}) {
                if (!move.from || !model.is_counter(*move.from)) carry_out(move, *next);
            }
            if (!outcomes(model, rule, path.back()).contains(*next)) return std::nullopt;
            path.push_back(std::move(*next));
        }
    }
    return path.back() == run.end ? std::optional(path) : std::nullopt;
}

bool can_pump(const Model& model, const Configuration& from) { return extends_to_pump(model, from, from, {}); }

}  // namespace recount::testing
