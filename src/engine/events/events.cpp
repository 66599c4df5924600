// Every rule gives an event that fires it once. Where it moves one agent, it also gives a transfer on the part of a set
// where it simply repeats: the writes change nothing, and nobody has to hear. The transfers are what makes the
// iteration end when a state holds any number of agents.

#include "engine/events/events.hpp"

#include <algorithm>
#include <map>

#include "model/analysis/mentions.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

using sets::Shift;

bool has_level(const std::vector<Level>& levels, Level level) { return std::ranges::binary_search(levels, level); }

/// Whether the effect is that of one agent that moves, arrives or leaves.
bool moves_one_agent(const Weights& effect) {
    if (effect.empty() || effect.size() > 2 || std::abs(effect.front().coefficient) != 1) return false;
    return effect.size() == 1 || effect.front().coefficient + effect.back().coefficient == 0;
}

/// The guard without the edges of its top node that lead to `lower`.
CountingSet without(const CountingSet& guard, const CountingSet& lower) {
    const sets::Branches edges(guard.store(), guard.ref(), guard.level());
    std::vector<std::pair<sets::Value, CountingSet>> parts;
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
        parts.emplace_back(edges.low(i),
                           CountingSet(guard.store(), edges.child(i) == lower.ref() ? sets::nothing : edges.child(i)));
    }
    return branch(guard.level(), parts);
}

class Compiler {
public:
    Compiler(SetDiagrams& conditions, const std::vector<RuleId>& rules, Direction direction, const CountingSet& within,
             const GuardScope& scope, const std::vector<VariableId>& forgotten)
        : conditions_(conditions),
          layout_(conditions.layout()),
          model_(layout_.model()),
          direction_(direction),
          within_(within),
          within_levels_(support_of(within)),
          within_box_(as_needs(within)),
          scope_(scope),
          forgotten_(forgotten),
          forget_(forgetting(layout_, forgotten)),
          receptions_(receptions_by_letter(model_, rules)) {}

    void add(RuleId id) {
        if (model_.rules[id].is_reception()) return;
        Rule rule = model_.rules[id];
        std::erase_if(rule.writes, [&](Write write) { return std::ranges::binary_search(forgotten_, write.variable); });
        layout_.store().spend(16 + guard_work(rule));
        const CountingSet guard = forget_(guard_of(rule));
        const Weights effect = rule.effect();
        const bool heard = rule.is_broadcast() && hears(rule.letter);
        if (heard && effect.empty() && can_be_repeated(rule, guard)) return add_single_receptions(id, guard);
        const bool one_mover = moves_one_agent(effect);
        if (one_mover) add_transfer({StepKind::Form::unheard, id}, effect, rule.sources(), guard & unchanged(rule));
        const bool meeting = !one_mover && !effect.empty();
        if (!heard && !meeting && rule.writes.empty()) return;
        Event event = single_firing(id, rule, guard, heard);
        event.unaccelerated = meeting || (heard && rule.signal == Signal::reliable);
        if (!event.before.blocked() && !event.after.blocked()) events.push_back(std::move(event));
    }

    Event once(const StepKind& kind) {
        Rule rule = model_.rules[kind.rule];
        layout_.store().spend(16 + guard_work(rule));
        CountingSet guard = guard_of(rule);
        if (kind.form == StepKind::Form::heard_once) {
            // The receiver is taken out with the movers, but the guard counts it among the others.
            const Rule& reception = model_.rules[kind.reception];
            guard = translate(guard, layout_.store().translation(shifts(reception.sources(), -1)));
            rule.partners.push_back({reception.from, reception.to});
        }
        Event event = single_firing(kind.rule, rule, guard,
                                    kind.form == StepKind::Form::whole && rule.is_broadcast() && hears(rule.letter));
        event.kind = kind;
        return event;
    }

    std::vector<Event> events;

private:
    CountingSet guard_of(const Rule& rule) {
        if (!rule.guard) return layout_.constant(true);
        if (!rule.guard->has_linear) return conditions_.value(*rule.guard);
        if (!scope_.set) return conditions_.bound(*rule.guard, scope_.otherwise, layout_.constant(true));
        const CountingSet inside = conditions_.value(*rule.guard, *scope_.set) & *scope_.set;
        return scope_.otherwise ? inside | ~*scope_.set : inside;
    }

    [[nodiscard]] bool hears(LetterId letter) {
        return std::ranges::any_of(receptions_[letter],
                                   [&](RuleId id) { return model_.rules[id].from != model_.rules[id].to; });
    }

    [[nodiscard]] std::vector<Shift> shifts(const Weights& agents, Count sign) const {
        std::vector<Shift> list;
        for (const auto& [level, count] : layout_.coefficients(agents))
            list.push_back({level, {sign < 0 ? count : 0}, sign * count});
        return list;
    }

    /// Where the rule changes nothing but its movers.
    CountingSet unchanged(const Rule& rule) {
        std::vector<std::pair<Level, sets::Range>> ranges;
        for (const auto [variable, value] : rule.writes)
            ranges.emplace_back(layout_.level(variable), layout_.range_of(variable, value));
        if (rule.signal == Signal::reliable) {
            for (const StateId state : forced_states(model_, receptions_[rule.letter]))
                ranges.emplace_back(layout_.level(state), sets::Range{0, 0});
        }
        std::ranges::sort(ranges);
        return sets::box(layout_.store(), ranges);
    }

    /// Whether a broadcast whose sender stays in its state remains enabled however its receivers move. The receivers
    /// can then hear it one at a time, so each reception becomes a transfer.
    [[nodiscard]] bool can_be_repeated(const Rule& rule, const CountingSet& guard) const {
        const auto is_variable = [&](Level level) { return layout_.order()[level / 2].shared; };
        const auto only_vacates = [](const Shift& shift) { return shift.needs.high == 0; };
        return rule.signal == Signal::lossy && rule.writes.empty() &&
               std::ranges::all_of(support_of(guard), is_variable) && within_box_ &&
               std::ranges::all_of(*within_box_, only_vacates);
    }

    void add_single_receptions(RuleId id, const CountingSet& guard) {
        for (const RuleId reception : receptions_[model_.rules[id].letter]) {
            const Rule& heard = model_.rules[reception];
            if (heard.from == heard.to) continue;
            Weights present = model_.rules[id].sources();
            present.push_back({*heard.from, 1});
            add_transfer({StepKind::Form::heard_once, id, reception}, heard.effect(), std::move(present), guard);
        }
    }

    /// The part of `within` that must be tested again after a step that changes these levels. The rest stays true.
    [[nodiscard]] CountingSet at_risk(const std::vector<Level>& changed) const {
        if (!within_box_) {
            const bool touched =
                std::ranges::any_of(changed, [&](Level level) { return has_level(within_levels_, level); });
            return touched ? within_ : layout_.constant(true);
        }
        std::vector<std::pair<Level, sets::Range>> ranges;
        for (const Shift& shift : *within_box_) {
            if (has_level(changed, shift.level)) ranges.emplace_back(shift.level, shift.needs);
        }
        return sets::box(layout_.store(), ranges);
    }

    /// `present` counts the agents that the step needs, of whom one moves. `guard` is about the other agents.
    void add_transfer(const StepKind& kind, const Weights& effect, Weights present, CountingSet guard) {
        sets::Store& store = layout_.store();
        const auto [leaving, arriving] = std::ranges::minmax(effect, {}, &Term::coefficient);
        if (leaving.coefficient < 0) present.push_back(leaving);
        guard = translate(guard, store.translation(shifts(collected(std::move(present)), 1)));
        Level from = leaving.coefficient < 0 ? layout_.level(leaving.state) : layout_.shadow(arriving.state);
        Level to = arriving.coefficient > 0 ? layout_.level(arriving.state) : layout_.shadow(leaving.state);
        if (direction_ == Direction::backward) std::swap(from, to);
        if (!within_.full()) {
            guard = guard &
                    translate(at_risk({std::min(from, to), std::max(from, to)}), store.translation({{to, {1}, -1}}));
        }
        // The part of a disjunction that does not need its top level can fire further down.
        for (int parts = 1; !guard.empty(); ++parts) {
            const bool splits = parts < tuning::guard_parts && guard.level() < std::min(from, to);
            const CountingSet lower =
                splits ? cofactor(for_all_larger(guard, guard.level()), guard.level(), 0) : layout_.constant(false);
            events.push_back(
                transfer_event(kind, direction_, {from, to, lower.empty() ? guard : without(guard, lower)}));
            guard = lower;
        }
    }

    Event single_firing(RuleId id, const Rule& rule, const CountingSet& guard, bool heard) {
        Program lift(layout_.store());
        lift.translate(shifts(rule.sources(), -1));
        lift.filter(guard);
        std::vector<Shift> arrivals = shifts(rule.targets(), 1);
        for (const auto [variable, value] : rule.writes) {
            arrivals.push_back({layout_.level(variable), {}, 0, layout_.range_of(variable, value)});
        }
        Program put(layout_.store());
        (heard ? put : lift).translate(std::move(arrivals));
        Event event{{heard ? StepKind::Form::whole : StepKind::Form::unheard, id},
                    direction_,
                    lift,
                    heard ? hearing(rule) : nullptr,
                    put};
        if (direction_ == Direction::backward) {
            event.before = (heard ? put : lift).reversed();
            event.after = (heard ? lift : put).reversed();
        }
        if (!within_.full()) {
            std::vector<Level> changed = heard ? event.hearing->levels : std::vector<Level>{};
            for (const Program* part : {&lift, &put})
                std::ranges::copy(part->levels(false), std::back_inserter(changed));
            std::ranges::sort(changed);
            (heard ? event.after : event.before).filter(at_risk(changed));
        }
        return event;
    }

    std::shared_ptr<const Hearing> hearing(const Rule& rule) {
        std::shared_ptr<const Hearing>& known = hearings_[{rule.letter, rule.signal}];
        if (!known) {
            known = std::make_shared<const Hearing>(layout_, receptions_[rule.letter], rule.signal == Signal::reliable,
                                                    direction_);
        }
        return known;
    }

    SetDiagrams& conditions_;
    const Layout& layout_;
    const Model& model_;
    Direction direction_;
    CountingSet within_;
    std::vector<Level> within_levels_;
    std::optional<std::vector<Shift>> within_box_;
    const GuardScope& scope_;
    const std::vector<VariableId>& forgotten_;
    Program forget_;
    std::vector<std::vector<RuleId>> receptions_;
    std::map<std::pair<LetterId, Signal>, std::shared_ptr<const Hearing>> hearings_;
};

}  // namespace

std::pair<Level, Level> Event::span() const {
    std::vector<Level> levels = before.levels(true);
    std::ranges::copy(after.levels(true), std::back_inserter(levels));
    if (hearing) levels.insert(levels.end(), {hearing->levels.front(), hearing->levels.back()});
    const auto [top, bottom] = std::ranges::minmax(levels);
    return {top, bottom};
}

CountingSet Event::operator()(const CountingSet& set) const {
    return after(hearing ? hearing->program(before(set)) : before(set));
}

Program forgetting(const Layout& layout, const std::vector<VariableId>& variables) {
    std::vector<Shift> shifts;
    for (const VariableId variable : variables) shifts.push_back({layout.level(variable), {}, 0, sets::Range{}});
    Program program(layout.store());
    program.translate(std::move(shifts));
    return program;
}

// What the moves cannot change is tested once, before them.
Event transfer_event(const StepKind& kind, Direction direction, const Transfer& transfer) {
    sets::Store& store = transfer.guard.store();
    Event event{kind, direction, Program(store), nullptr, Program(store), transfer};
    const auto moves = [&](Level level) { return level == transfer.from || level == transfer.to; };
    CountingSet each_time(store, sets::everything);
    if (auto needs = as_needs(transfer.guard)) {
        std::vector<std::pair<Level, sets::Range>> ranges;
        for (const Shift& shift : *needs) {
            if (moves(shift.level)) ranges.emplace_back(shift.level, shift.needs);
        }
        std::erase_if(*needs, [&](const Shift& shift) { return moves(shift.level); });
        event.before.translate(std::move(*needs));
        each_time = sets::box(store, ranges);
    } else if (std::ranges::any_of(support_of(transfer.guard), moves)) {
        each_time = transfer.guard;
    } else {
        event.before.filter(transfer.guard);
    }
    event.before.move(transfer.from, transfer.to, each_time);
    if (is_shadow(transfer.to)) event.before.translate({{transfer.to, {}, 0, sets::Range{}}});
    return event;
}

std::vector<Event> compile(SetDiagrams& conditions, const std::vector<RuleId>& rules, Direction direction,
                           const CountingSet& within, const GuardScope& scope,
                           const std::vector<VariableId>& forgotten) {
    Compiler compiler(conditions, rules, direction, within, scope, forgotten);
    for (const RuleId id : rules) compiler.add(id);
    return std::move(compiler.events);
}

std::vector<Event> single_steps(SetDiagrams& conditions, const std::vector<RuleId>& rules, Direction direction,
                                const GuardScope& scope, const std::vector<StepKind>& kinds) {
    const std::vector<VariableId> none;
    Compiler compiler(conditions, rules, direction, conditions.layout().constant(true), scope, none);
    for (const StepKind& kind : kinds) compiler.events.push_back(compiler.once(kind));
    return std::move(compiler.events);
}

}  // namespace recount::engine
