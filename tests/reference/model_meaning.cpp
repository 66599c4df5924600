#include "reference/model_meaning.hpp"

#include <algorithm>

namespace recount::reference {
namespace {

Count sum_at(const Weights& terms, const Configuration& at) {
    Count sum = 0;
    for (const auto [state, coefficient] : terms) sum += coefficient * at.agents[state];
    return sum;
}

/// Where one of the others in `state` can be after the rule has fired; nothing stands for having left.
std::set<std::optional<StateId>> fates_of(const Model& model, const Rule& rule, StateId state) {
    std::set<std::optional<StateId>> fates;
    for (const Rule& heard : model.rules) {
        if (heard.is_reception() && heard.letter == rule.letter && heard.from == state) fates.insert(heard.to);
    }
    if (rule.signal == Signal::lossy && !fates.empty()) fates.insert(state);
    return fates;
}

}  // namespace

std::set<Configuration> lowered_outcomes(const Model& model, const Rule& rule, const Configuration& from) {
    if (rule.is_reception()) return {};
    const std::vector<Move> movers = rule.movers();
    Configuration others = from;
    for (const Move& move : movers) {
        if (!move.from) continue;
        others.agents[*move.from] -= move.count;
        if (others.agents[*move.from] < 0) return {};
    }
    if (rule.guard && !Region(model, {}).contains(*rule.guard, others)) return {};
    Configuration unheard = others;
    for (const Move& move : movers) {
        if (move.to) unheard.agents[*move.to] += move.count;
    }
    for (const Write& write : rule.writes) unheard.shared[write.variable] = write.value;
    std::set<Configuration> found{unheard};
    if (!rule.is_broadcast()) return found;
    for (const StateId state : model.states.ids()) {
        const auto fates = fates_of(model, rule, state);
        for (Count agent = 0; !fates.empty() && agent < others.agents[state]; ++agent) {
            std::set<Configuration> next;
            for (const std::optional<StateId> fate : fates) {
                for (Configuration moved : found) {
                    --moved.agents[state];
                    if (fate) ++moved.agents[*fate];
                    next.insert(std::move(moved));
                }
            }
            found = std::move(next);
        }
    }
    return found;
}

std::set<Configuration> written_outcomes(const Model& model, const Rule& rule, const Configuration& from) {
    std::set<Configuration> found;
    for (Configuration to : lowered_outcomes(model, rule.as_written(), from)) {
        for (const auto [counter, amount, resets] : rule.updates()) {
            to.agents[counter] = (resets ? 0 : to.agents[counter]) + amount;
        }
        if (std::ranges::min(to.agents) >= 0) found.insert(std::move(to));
    }
    return found;
}

Region::Region(const Model& model, const std::vector<Configuration>& configurations)
    : all_(configurations.begin(), configurations.end()) {
    for (const Configuration& from : all_) {
        for (const Rule& rule : model.rules) {
            for (const Configuration& to : lowered_outcomes(model, rule, from)) {
                if (!all_.contains(to)) continue;
                successors_.emplace(from, to);
                predecessors_.emplace(to, from);
            }
        }
    }
}

bool Region::contains(const SetExpr& set, const Configuration& at) {
    const auto has_value = [&](const ValueIn& test) { return test.allows(at.shared[test.variable]); };
    const auto inside = [&](const SetPtr& part) { return contains(*part, at); };
    if (const auto* test = set.as<ValueIn>()) return has_value(*test);
    if (const auto* sum = set.as<Sum>()) return sum->range.contains(sum_at(sum->terms, at));
    if (const auto* form = set.as<Linear>()) {
        const Count sum = sum_at(form->terms, at);
        return form->range.contains(form->modulus == 0 ? sum : (sum % form->modulus + form->modulus) % form->modulus);
    }
    if (const auto* cube = set.as<Cube>()) {
        for (std::uint32_t state = 0; state < at.agents.size(); ++state) {
            if (!cube->range_of(StateId{state}).contains(at.agents[state])) return false;
        }
        return std::ranges::all_of(cube->shared, has_value);
    }
    if (const auto* form = set.as<Junction>()) {
        return form->intersection ? std::ranges::all_of(form->operands, inside)
                                  : std::ranges::any_of(form->operands, inside);
    }
    if (const auto* form = set.as<Not>()) return !inside(form->operand);
    if (const auto* closure = set.as<Closure>()) return members(*closure).contains(at);
    return inside(std::get<Named>(set.form).operand);
}

const std::set<Configuration>& Region::members(const Closure& closure) {
    const auto [known, is_new] = closures_.try_emplace(&closure);
    std::set<Configuration>& found = known->second;
    if (!is_new) return found;
    std::vector<const Configuration*> open;
    for (const Configuration& at : all_) {
        if (contains(*closure.operand, at)) open.push_back(&at);
    }
    const auto& edges = closure.direction == Direction::forward ? successors_ : predecessors_;
    while (!open.empty()) {
        const Configuration& at = *open.back();
        open.pop_back();
        if ((closure.within && !contains(*closure.within, at)) || !found.insert(at).second) continue;
        for (auto [edge, end] = edges.equal_range(at); edge != end; ++edge) open.push_back(&edge->second);
    }
    return found;
}

}  // namespace recount::reference
