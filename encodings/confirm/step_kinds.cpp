// Only `fire` says what is possible. The rest of this file merely proposes the configuration in which a step began.

#include "encodings/confirm/step_kinds.hpp"

#include <fmt/format.h>

#include <deque>

namespace recount::smt {

StepKinds::StepKinds(const Model& model, const Budget& budget) : model_(model) {
    for (std::vector<RuleId>& step : rules_by_step(model, budget)) {
        const RuleId id = step.front();
        const Rule& rule = model.rules[id];
        if (!rule.guard && rule.has_one_mover() && rule.writes.empty() &&
            (rule.signal != Signal::reliable || step.size() == 1)) {
            free_rules_.emplace(*rule.to, id);
        }
        steps_[id] = std::move(step);
    }
}

std::vector<RuleId> StepKinds::free_path(StateId from, StateId to) const {
    std::map<StateId, RuleId> onward{{to, {}}};
    for (std::deque open{to}; !open.empty() && !onward.contains(from); open.pop_front()) {
        for (auto [entry, end] = free_rules_.equal_range(open.front()); entry != end; ++entry) {
            const StateId source = *model_.rules[entry->second].from;
            if (onward.emplace(source, entry->second).second) open.push_back(source);
        }
    }
    if (!onward.contains(from)) throw Refuted("the evidence uses a free move that the model lacks");
    std::vector<RuleId> path;
    for (StateId at = from; at != to; at = *model_.rules[path.back()].to) path.push_back(onward.at(at));
    return path;
}

std::vector<std::vector<Use>> StepKinds::firings(const StepKind& kind, const Open& open, z3::expr_vector& flows) const {
    z3::context& context = flows.ctx();
    const auto may_hear = [&](const Rule& rule) {
        return rule.from != rule.to && std::ranges::all_of(Move{rule.from, rule.to}.states(), open);
    };
    std::vector<std::vector<Use>> list;
    for (const RuleId rule :
         kind.form == StepKind::Form::free_move ? free_path(kind.from, kind.to) : std::vector{kind.rule}) {
        if (!steps_.contains(rule)) throw Refuted("the evidence fires what is no rule of the model, or a reception");
        std::vector<Use>& uses = list.emplace_back();
        for (const RuleId id : steps_.at(rule)) {
            const bool unknown = id != rule && kind.form == StepKind::Form::whole && may_hear(model_.rules[id]);
            const bool once = id == rule || (kind.form == StepKind::Form::heard_once && id == kind.reception);
            if (unknown) flows.push_back(context.int_const(fmt::format("flow{}", std::size_t{id}).c_str()));
            uses.push_back({id, unknown ? flows.back() : context.int_val(once ? 1 : 0)});
        }
    }
    return list;
}

Arrival StepKinds::arrival(const StepKind& kind, Direction direction, const Terms& point, const Open& open) const {
    z3::context& context = point.context();
    Arrival arrival{point, z3::expr(context), z3::expr_vector(context), {}, {}};
    const std::vector<std::vector<Use>> list = firings(kind, open, arrival.flows);
    z3::expr_vector conditions(context);
    Terms start = point;
    for (const std::vector<Use>& uses : direction == Direction::forward ? list : std::vector<std::vector<Use>>{}) {
        for (const auto& [rule, count] : uses) {
            for (const auto [state, change] : change_of(model_.rules[rule])) {
                assign(start.agents[state], start.agents[state] - scaled(change, count));
            }
            for (const Write& write : model_.rules[rule].writes) {
                arrival.overwritten.push_back(write.variable);
                assign(start.shared[write.variable],
                       context.int_const(fmt::format("old{}", std::size_t{write.variable}).c_str()));
            }
        }
    }
    Terms now = start;
    for (const std::vector<Use>& uses : list) {
        if (!conditions.empty()) arrival.passed.push_back(now);
        conditions.push_back(fire(model_, now, uses));
    }
    if (direction == Direction::forward) conditions.push_back(now.equals(point) && start.valid_beside(model_, point));
    arrival.origin = direction == Direction::forward ? start : now;
    assign(arrival.condition, all(conditions));
    return arrival;
}

}  // namespace recount::smt
