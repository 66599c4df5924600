#include "engine/explicit/walker.hpp"

#include <unordered_set>

#include "model/analysis/membership.hpp"

namespace recount::engine {
namespace {

/// Seven bits to a byte; the eighth says that more follow.
void put_number(std::uint64_t number, std::string& code) {
    for (; number >= 128; number >>= 7) code += static_cast<char>(number | 128);
    code += static_cast<char>(number);
}

std::uint64_t take_number(std::string_view& code) {
    std::uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
        const auto byte = static_cast<std::uint8_t>(code.front());
        code.remove_prefix(1);
        number |= std::uint64_t{byte & 127U} << shift;
        if (byte < 128) return number;
    }
}

std::uint64_t cost_of_test(const Model& model, const SetExpr& set, std::unordered_set<const SetExpr*>& seen) {
    if (set.as<Named>() != nullptr && !seen.insert(&set).second) return 1;
    std::uint64_t cost = 2;
    if (set.as<Cube>() != nullptr || set.as<Closure>() != nullptr) return 8 + model.states.size() / 4;
    if (const auto* sum = set.as<Sum>()) cost += sum->terms.size() / 4;
    if (const auto* form = set.as<Linear>()) cost += 8 + form->terms.size() / 4;
    for (const SetPtr& operand : operands(set)) cost += cost_of_test(model, *operand, seen);
    return cost;
}

}  // namespace

template <class Id>
void Walker::Listing<Id>::note(Id id) {
    tidy = false;
    if (listed[id]) return;
    listed[id] = true;
    ids.push_back(id);
}

template <class Id>
template <class IsDefault>
const std::vector<Id>& Walker::Listing<Id>::tidied(const IsDefault& is_default) {
    if (tidy) return ids;
    std::erase_if(ids, [&](Id id) { return !(listed[id] = !is_default(id)); });
    // Nearly always, only the last few are out of place.
    auto loose = std::ranges::is_sorted_until(ids);
    if (ids.end() - loose > 8) std::ranges::sort(ids);
    for (; ids.end() - loose <= 8 && loose != ids.end(); ++loose) {
        std::rotate(std::upper_bound(ids.begin(), loose, *loose), loose, loose + 1);
    }
    tidy = true;
    return ids;
}

Walker::Walker(const Model& model, const Budget& budget)
    : model_(model),
      budget_(budget),
      rules_from_(model.states.size() + 1),
      receptions_(model.letters.size()),
      now_(model.empty_configuration()),
      occupied_{{}, std::vector<bool>(model.states.size())},
      written_{{}, std::vector<bool>(model.variables.size())} {
    for (const RuleId id : model.rule_ids()) {
        const Rule& rule = model.rules[id];
        rule.is_reception() ? receptions_[rule.letter].push_back({*rule.from, rule.to})
                            : (rule.from ? rules_from_[*rule.from] : rules_from_.back()).push_back(id);
        budget.spend(4);
    }
    for (std::vector<Reception>& heard : receptions_) std::ranges::sort(heard);
}

std::span<const Walker::Reception> Walker::receptions(const Rule& rule) const {
    return rule.is_broadcast() ? receptions_[rule.letter] : std::span<const Reception>{};
}

std::span<const Walker::Reception> Walker::receptions(const Rule& rule, StateId from) const {
    const std::span<const Reception> all = receptions(rule);
    return {std::ranges::lower_bound(all, from, {}, &Reception::from),
            std::ranges::upper_bound(all, from, {}, &Reception::from)};
}

bool Walker::forces(const Rule& rule, StateId state) const {
    if (rule.signal != Signal::reliable) return false;
    const std::span<const Reception> heard = receptions(rule, state);
    return !heard.empty() && !std::ranges::binary_search(heard, Reception{state, state});
}

const std::vector<StateId>& Walker::occupied() {
    return occupied_.tidied([&](StateId state) { return count(state) == 0; });
}

const std::vector<VariableId>& Walker::written() {
    return written_.tidied(
        [&](VariableId variable) { return now_.shared[variable] == model_.variables[variable].initial; });
}

// The variables are numbered on from the states. No occupied state has the count 0, so that stands for `omega`.
const std::string& Walker::code() {
    code_.clear();
    for (const StateId state : occupied()) {
        put_number(state, code_);
        put_number(count(state) == omega ? 0 : count(state), code_);
    }
    for (const VariableId variable : written()) {
        put_number(now_.agents.size() + variable, code_);
        put_number(now_.shared[variable], code_);
    }
    budget_.spend(4 + code_.size() / 3);
    return code_;
}

void Walker::clear() {
    for (const StateId state : occupied_.ids) now_.agents[state] = 0;
    for (const VariableId variable : written_.ids) now_.shared[variable] = model_.variables[variable].initial;
    occupied_.tidy = written_.tidy = false;
    occupied();
    written();
}

void Walker::go_to(const Configuration& configuration) {
    clear();
    for (std::uint32_t id = 0; id < now_.agents.size(); ++id) set(StateId{id}, configuration.agents[id]);
    for (std::uint32_t id = 0; id < now_.shared.size(); ++id) set(VariableId{id}, configuration.shared[id]);
    log_.clear();
    budget_.spend((now_.agents.size() + now_.shared.size()) / 4);
}

void Walker::go_to(std::string_view code) {
    clear();
    budget_.spend(4 + code.size());
    while (!code.empty()) {
        const std::uint64_t place = take_number(code);
        const std::uint64_t number = take_number(code);
        place < now_.agents.size()
            ? set(static_cast<StateId>(place), number == 0 ? omega : static_cast<Count>(number))
            : set(static_cast<VariableId>(place - now_.agents.size()), static_cast<ValueId>(number));
    }
    log_.clear();
}

void Walker::set(StateId state, Count count) {
    if (now_.agents[state] == count) return;
    log_.push_back({false, state, now_.agents[state]});
    now_.agents[state] = count;
    occupied_.note(state);
}

void Walker::set(VariableId variable, ValueId value) {
    if (now_.shared[variable] == value) return;
    log_.push_back({true, variable, now_.shared[variable]});
    now_.shared[variable] = value;
    written_.note(variable);
}

void Walker::back_to(std::size_t mark) {
    for (; log_.size() > mark; log_.pop_back()) {
        const auto [shared, id, before] = log_.back();
        if (shared) {
            now_.shared[id] = static_cast<ValueId>(before);
            written_.note(VariableId{id});
        } else {
            now_.agents[id] = before;
            occupied_.note(StateId{id});
        }
    }
}

void Walker::add(std::optional<StateId> state, Count agents) {
    if (count(state) != omega) set(*state, std::min(omega, count(state) + agents));
}

void Walker::depart(const Rule& rule, std::span<const Move> receivers) {
    add(rule.from, -1);
    for (const Move& partner : rule.partners) add(partner.from, -partner.count);
    for (const Move& heard : receivers) {
        heard.count == omega&& forces(rule, *heard.from) ? set(*heard.from, 0) : add(heard.from, -heard.count);
    }
}

void Walker::take(const Step& step) {
    const Rule& rule = model_.rules[step.rule];
    budget_.spend(6 + 3 * (rule.partners.size() + rule.writes.size() + step.receivers.size()));
    depart(rule, step.receivers);
    add(rule.to, 1);
    for (const Move& partner : rule.partners) add(partner.to, partner.count);
    for (const Move& heard : step.receivers) add(heard.to, heard.count);
    for (const auto [variable, value] : rule.writes) set(variable, value);
    if (step.times == 1) return;
    for (const auto [state, change] : rule.effect()) {
        add(state, step.times == omega ? omega : checked_multiply(change, step.times - 1));
    }
}

void Walker::charge_test(const SetPtr& set, std::uint64_t times) {
    std::uint64_t& cost = test_costs_[set];
    if (cost == 0) {
        std::unordered_set<const SetExpr*> seen;
        cost = cost_of_test(model_, *set, seen);
    }
    budget_.spend(cost * times);
}

// The movers are taken out and put back without logging, which saves time on the many rules that cannot fire.
bool Walker::can_fire(const Rule& rule) {
    const auto shift = [&](Count sign) {
        if (rule.from) now_.agents[*rule.from] += sign;
        for (const Move& partner : rule.partners) {
            if (partner.from) now_.agents[*partner.from] += sign * partner.count;
        }
    };
    if (rule.guard) charge_test(rule.guard);
    budget_.spend(1);
    shift(-1);
    const bool possible =
        count(rule.from) >= 0 &&
        std::ranges::all_of(rule.partners, [&](const Move& partner) { return count(partner.from) >= 0; }) &&
        (!rule.guard || contains(*rule.guard, now_));
    shift(1);
    return possible;
}

Count Walker::repetitions(const Rule& rule, Count most) {
    if (most == 0 || !can_fire(rule)) return 0;
    const Weights effect = rule.effect();
    for (const auto [state, change] : effect) most = change < 0 ? std::min(most, count(state) / -change) : most;
    std::vector<SetPtr> conditions{enabled_set(rule)};
    for (const Reception& heard : rule.signal == Signal::reliable ? receptions(rule) : std::span<const Reception>{}) {
        if (forces(rule, heard.from)) conditions.push_back(count_in(heard.from, {0, rule.movers_in(heard.from)}));
    }
    budget_.spend(100 * conditions.size());
    if (rule.guard) charge_test(rule.guard, 20);
    return first_member(*negation(all_of(std::move(conditions))), now_, effect, most - 1, budget_).value_or(most);
}

bool Walker::is_in(const MemberTest& region) {
    if (!region.set) return true;
    charge_test(region.set);
    return region.set->has_closure ? region.test(now_) : contains(*region.set, now_);
}

std::optional<Count> Walker::first_where(const SetPtr& set, bool inside, const Weights& effect, Count most) {
    charge_test(set, 20);
    return first_member(*(inside ? set : negation(set)), now_, effect, most, budget_);
}

}  // namespace recount::engine
