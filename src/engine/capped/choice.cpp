#include "engine/capped/choice.hpp"

#include <set>

#include "model/analysis/mentions.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// For each state, a count from which on the sets do not tell counts apart.
class Thresholds {
public:
    explicit Thresholds(const Model& model) : needed(model.states.size()) {}

    void add(const SetPtr& set) {
        if (!set || !seen_.insert(set).second) return;
        for (const SetPtr& operand : operands(*set)) add(operand);
        if (const auto* closure = set->as<Closure>()) add(closure->within);
        if (const auto* sum = set->as<Sum>()) {
            for (const auto [state, factor] : sum->terms) raise(state, divided_up(last_change(sum->range), factor));
        }
        if (const auto* cube = set->as<Cube>()) {
            for (const auto& [state, range] : cube->bounds) raise(state, last_change(range));
        }
    }

    std::vector<Count> needed;

private:
    static Count last_change(Interval range) { return range.bounded() ? capped_sum(range.high, 1) : range.low; }
    void raise(StateId state, Count count) { needed[state] = std::max(needed[state], count); }

    std::set<SetPtr> seen_;
};

}  // namespace

sets::Caps caps_for(const Layout& layout, const Question& question, Count least) {
    const Model& model = layout.model();
    Thresholds thresholds(model);
    for (const Rule& rule : model.rules) {
        layout.store().spend(16 + guard_work(rule));
        if (rule.guard || !rule.partners.empty()) thresholds.add(enabled_set(rule));
    }
    for (const Subquery& subquery : question.subqueries) thresholds.add(subquery.ends);
    std::vector<sets::Value> caps(2 * layout.order().size(), sets::infinity);
    const Count most = capped_product(capped_product(least, least), tuning::cap_reach);
    for (const StateId state : model.states.ids())
        caps[layout.level(state)] = std::max(least, std::min(thresholds.needed[state], most));
    return {layout.store(), std::move(caps)};
}

}  // namespace recount::engine
