// The first firing of a step moves the receivers and makes the writes. The later ones only add the rule's change, so
// they lie on a line, and a condition that is convex along it need be asked of the second and the last alone.

#include "encodings/steps.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "model/analysis/convexity.hpp"

namespace recount::smt {
namespace {

Weights movers_at_ends(const Rule& rule, Count at_source, Count at_target) {
    std::vector<Term> terms;
    for (const auto& [from, to, count] : rule.movers()) {
        if (from) terms.push_back({*from, at_source * count});
        if (to) terms.push_back({*to, at_target * count});
    }
    return collected(std::move(terms));
}

Weights taken_by(const Rule& rule) { return movers_at_ends(rule, 1, 0); }

/// Terms to be added up, under each key.
template <class Key>
class Piles : public std::map<Key, z3::expr_vector> {
public:
    void add(Key key, const z3::expr& term) { this->try_emplace(key, term.ctx()).first->second.push_back(term); }
};

void add_changes(const Model& model, Terms& terms, const std::vector<Use>& uses) {
    Piles<StateId> changes;
    for (const auto& [rule, count] : uses) {
        terms.session().budget().poll();
        for (const auto [state, change] : change_of(model.rules[rule])) changes.add(state, scaled(change, count));
    }
    for (const auto& [state, parts] : changes) assign(terms.agents[state], terms.agents[state] + total(parts));
}

bool is_one(const z3::expr& count) { return z3::eq(count, count.ctx().int_val(1)); }

/// Collects the conditions of one step.
class StepWriter {
public:
    StepWriter(const Model& model, Terms& terms, const SetPtr& region, bool repeats)
        : model_(model), terms_(terms), region_(region), repeats_(repeats), conditions_(terms.context()) {}

    z3::expr write(const std::vector<Use>& uses) {
        std::vector<Use> firings;
        std::vector<Use> receptions;
        for (const Use& use : uses) (model_.rules[use.rule].is_reception() ? receptions : firings).push_back(use);
        if (region_) conditions_.push_back(terms_.in(*region_));
        admit_receivers(firings, receptions);
        for (const Use& use : firings) admit(use, [&] { return first_firing(model_.rules[use.rule]); });
        admit_repeats(firings, false);
        add_changes(model_, terms_, receptions);
        admit_repeats(firings, true);
        add_changes(model_, terms_, firings);
        for (const auto& [rule, count] : firings) {
            for (const auto [variable, value] : model_.rules[rule].writes) {
                z3::expr& cell = terms_.shared[variable];
                assign(cell, is_one(count) ? number(value) : z3::ite(count > 0, number(value), cell));
            }
        }
        if (region_) conditions_.push_back(terms_.in(*region_));
        return all(conditions_);
    }

private:
    z3::expr number(Count value) { return terms_.context().int_val(value); }

    void admit(const Use& use, const auto& condition) {
        terms_.session().budget().poll();
        conditions_.push_back(is_one(use.count) ? condition()
                                                : use.count >= 0 && z3::implies(use.count > 0, condition()));
    }

    void admit_receivers(const std::vector<Use>& firings, const std::vector<Use>& receptions) {
        Piles<LetterId> sent;
        for (const auto& [id, count] : firings) {
            if (model_.rules[id].is_broadcast()) sent.add(model_.rules[id].letter, count > 0);
        }
        for (const Use& use : receptions) {
            const Rule& rule = model_.rules[use.rule];
            admit(use, [&] { return any(sent.try_emplace(rule.letter, terms_.context()).first->second); });
            leaving_.add(*rule.from, use.count);
            listening_[rule.letter].insert(*rule.from);
            if (rule.from == rule.to) staying_.emplace(rule.letter, *rule.from);
        }
        for (const auto& [state, flows] : leaving_) conditions_.push_back(total(flows) <= terms_.agents[state]);
    }

    /// The agents in `state` that are no receivers.
    z3::expr unmoved(StateId state) {
        const auto flows = leaving_.find(state);
        return flows == leaving_.end() ? terms_.agents[state] : terms_.agents[state] - total(flows->second);
    }

    z3::expr first_firing(const Rule& rule) {
        z3::expr_vector parts(terms_.context());
        for (const auto [state, count] : taken_by(rule)) {
            parts.push_back((rule.is_broadcast() ? unmoved(state) : terms_.agents[state]) >= number(count));
        }
        if (rule.guard) parts.push_back(in_after(*rule.guard, movers_at_ends(rule, -1, 0), {}, number(0), {}));
        if (rule.signal != Signal::reliable) return all(parts);
        for (const StateId state : listening_[rule.letter]) {
            if (!staying_.contains({rule.letter, state}))
                parts.push_back(unmoved(state) <= number(coefficient_of(taken_by(rule), state)));
        }
        return all(parts);
    }

    /// Handles either the broadcasts, once their receivers have moved, or the other rules, which have no receivers.
    void admit_repeats(const std::vector<Use>& firings, bool broadcasts) {
        for (const auto& [id, count] : firings) {
            const Rule& rule = model_.rules[id];
            if (rule.is_broadcast() != broadcasts || is_one(count)) continue;
            terms_.session().budget().poll();
            conditions_.push_back(may_repeat(rule) ? count <= 1 || later_firings(rule, count) : count <= 1);
        }
    }

    [[nodiscard]] bool may_repeat(const Rule& rule) const {
        const Weights change = change_of(rule);
        const auto convex = [&](const SetPtr& set) { return !set || is_convex_along(*set, change); };
        return repeats_ && !change.empty() && rule.signal != Signal::reliable && convex(rule.guard) && convex(region_);
    }

    z3::expr later_firings(const Rule& rule, const z3::expr& count) {
        const Weights change = change_of(rule);
        std::vector<SetPtr> movers;
        for (const auto [state, least] : taken_by(rule)) movers.push_back(count_in(state, {least, unbounded}));
        const SetPtr enough = all_of(std::move(movers));
        z3::expr_vector parts(terms_.context());
        for (const z3::expr& done : {number(1), count - 1}) {
            parts.push_back(in_after(*enough, {}, change, done, {}));
            if (rule.guard)
                parts.push_back(in_after(*rule.guard, movers_at_ends(rule, -1, 0), change, done, rule.writes));
        }
        if (region_) parts.push_back(in_after(*region_, {}, change, number(1), rule.writes));
        return all(parts);
    }

    /// Membership once `offset` and `times` times `change` are added, and `writes` made. The terms are changed in place
    /// and put back, since a copy for each rule would take quadratic time.
    z3::expr in_after(const SetExpr& set, const Weights& offset, const Weights& change, const z3::expr& times,
                      const std::vector<Write>& writes) {
        std::vector<std::pair<z3::expr*, z3::expr>> saved;
        const auto put = [&](z3::expr& place, const z3::expr& value) {
            saved.emplace_back(&place, place);
            assign(place, value);
        };
        for (const auto [state, count] : offset) put(terms_.agents[state], terms_.agents[state] + number(count));
        for (const auto [state, count] : change) put(terms_.agents[state], terms_.agents[state] + scaled(count, times));
        for (const auto [variable, value] : writes) put(terms_.shared[variable], number(value));
        z3::expr inside = terms_.in(set);
        for (; !saved.empty(); saved.pop_back()) assign(*saved.back().first, saved.back().second);
        return inside;
    }

    const Model& model_;
    Terms& terms_;
    const SetPtr& region_;
    bool repeats_;
    z3::expr_vector conditions_;
    Piles<StateId> leaving_;
    std::map<LetterId, std::set<StateId>> listening_;
    std::set<std::pair<LetterId, StateId>> staying_;
};

z3::expr unknown_count(const Model& model, Session& session, RuleId id, const std::string& prefix) {
    const Rule& rule = model.rules[id];
    if (rule.is_reception() && rule.from == rule.to) return session.context().int_val(0);
    session.budget().poll();
    const char* role = rule.is_reception() ? "flow" : "times";
    return session.context().int_const(fmt::format("{}{}{}", prefix, role, std::size_t{id}).c_str());
}

}  // namespace

Weights change_of(const Rule& rule) { return movers_at_ends(rule, -1, 1); }

z3::expr move_agents(const Model& model, Terms& terms, const std::vector<Use>& uses) {
    z3::expr_vector conditions(terms.context());
    Piles<StateId> leaving;
    for (const auto& [rule, count] : uses) {
        conditions.push_back(count >= 0);
        for (const auto [state, movers] : taken_by(model.rules[rule])) leaving.add(state, scaled(movers, count));
    }
    for (const auto& [state, counts] : leaving) conditions.push_back(total(counts) <= terms.agents[state]);
    add_changes(model, terms, uses);
    return all(conditions);
}

z3::expr fire(const Model& model, Terms& terms, const std::vector<Use>& uses, const SetPtr& region) {
    return StepWriter(model, terms, region, true).write(uses);
}

AnyStep::AnyStep(const Model& model, const Terms& before, const std::vector<RuleId>& rules, const std::string& prefix,
                 Firings firings, const SetPtr& region)
    : after(before), possible(before.context()) {
    const z3::expr choice = before.context().int_const((prefix + "rule").c_str());
    z3::expr_vector chosen(before.context());
    std::set<RuleId> seen;
    for (const RuleId id : rules) {
        if (!seen.insert(id).second) continue;
        const Use& use = uses.emplace_back(Use{id, unknown_count(model, before.session(), id, prefix)});
        if (!model.rules[id].is_reception())
            chosen.push_back(z3::implies(use.count > 0, choice == static_cast<int>(id)));
    }
    assign(possible, StepWriter(model, after, region, firings == Firings::many).write(uses));
    if (chosen.size() > 1) assign(possible, possible && all(chosen));
}

std::optional<Step> AnyStep::value(const Model& model, const z3::model& solution) const {
    Step step{{}, 0, {}};
    for (const auto& [id, term] : uses) {
        const Count count = count_of(solution, term);
        if (count == 0) continue;
        if (const Rule& rule = model.rules[id]; rule.is_reception()) {
            step.receivers.push_back({rule.from, rule.to, count});
        } else {
            step.rule = id;
            step.times = count;
        }
    }
    std::ranges::sort(step.receivers);
    return step.times > 0 ? std::optional(std::move(step)) : std::nullopt;
}

std::vector<Use> one_firing(const Model& model, Session& session, const std::vector<RuleId>& rules) {
    std::vector<Use> uses;
    for (const RuleId id : rules)
        uses.push_back({id, uses.empty() ? session.context().int_val(1) : unknown_count(model, session, id, "")});
    return uses;
}

Firing::Firing(const Model& model, const Terms& before, const std::vector<RuleId>& rules, const SetPtr& region)
    : after(before), uses(one_firing(model, before.session(), rules)), possible(fire(model, after, uses, region)) {}

std::vector<std::vector<RuleId>> rules_by_step(const Model& model, const Budget& budget) {
    const auto receptions = receptions_by_letter(model);
    std::vector<std::vector<RuleId>> steps;
    for (std::uint32_t id = 0; id < model.rules.size(); ++id) {
        const Rule& rule = model.rules[id];
        if (rule.is_reception()) continue;
        budget.poll();
        std::vector<RuleId>& step = steps.emplace_back(1, RuleId{id});
        if (rule.is_broadcast())
            step.insert(step.end(), receptions[rule.letter].begin(), receptions[rule.letter].end());
    }
    return steps;
}

}  // namespace recount::smt
