#include "checker/rules/layers.hpp"

#include <set>

#include "checker/kernel/guards.hpp"
#include "checker/kernel/symbolic.hpp"
#include "checker/rules/boundedness.hpp"

namespace recount::checker {
namespace {

bool may_change_something(const Context& context, const Rule& rule) {
    const auto may_change_variable = [&](Write write) {
        const std::vector<ValueId> old_values = values_before(context.system, rule, write.variable, context.poll);
        return std::ranges::any_of(old_values, [&](ValueId old) { return old != write.value; });
    };
    return !effect_of(rule).empty() || std::ranges::any_of(rule.writes, may_change_variable);
}

/// `dead` has the rules of this layer and of the earlier ones.
void check_not_revived(Context& context, const Rule& later, const Layer& layer, const std::vector<const Rule*>& dead) {
    FormulaBuilder builder(context.poll);
    const SymbolicConfiguration before(context.system, builder);
    const SymbolicConfiguration after = before.after_firing(later);
    for (const Rule* rule : dead) builder.assume(before.enables(*rule, false));
    std::vector<Condition> revived;
    for (const RuleId rule : layer.rules) revived.push_back(after.enables(context.system.model.rules[rule]));
    builder.assume(builder.any(std::move(revived)));
    context.refute(builder.finish());
}

/// A bottom component that meets the literal has a member in the result.
class BottomMembers {
public:
    BottomMembers(System& system, bool are_dead_ends) : system_(system), are_dead_ends_(are_dead_ends) {}

    Id of(Literal literal) {
        if (!known_.contains(literal)) {
            const Id result = by_form(literal);
            known_[literal] = result;
        }
        return known_[literal];
    }

private:
    Id by_form(Literal literal) {
        if (!system_.traits(literal.set).has_closure)
            return literal.positive ? literal.set : system_.negation(literal.set);
        const Set& set = system_[literal.set];
        if (set.form == Form::negation) return of({set.operands[0], !literal.positive});
        // Each member of a bottom component reaches just its members. So if one is in pre*(X), some member is in X; and
        // if one is not, no member is.
        if (set.form == Form::pre && set.operands[1] == System::everything)
            return of({set.operands[0], literal.positive});
        require(is_junction(set), "layers say nothing of a post*, or of runs that must stay in a set");
        // The parts of an intersection might be met by different members.
        const bool is_intersection = (set.form == Form::all) == literal.positive;
        require(!is_intersection || are_dead_ends_, "the layers do not show that all runs come to a dead end");
        std::vector<Id> parts;
        for (const Id operand : set.operands) parts.push_back(of({operand, literal.positive}));
        return is_intersection ? system_.all(parts) : system_.any(parts);
    }

    System& system_;
    bool are_dead_ends_;
    std::map<Literal, Id> known_;
};

}  // namespace

DeadRules check_layers(Context& context, const Layering& layering) {
    const std::vector<Rule>& rules = context.system.model.rules;
    require(is_structurally_bounded(context.system, layering.bounding_sum),
            "layers are claimed of a system that may grow for ever");
    std::set<RuleId> later;
    for (Id position = 0; position < rules.size(); ++position) {
        require(rules[position].signal == Signal::none, "layers are claimed of a model with broadcasts");
        if (may_change_something(context, rules[position])) later.insert(RuleId{position});
    }
    DeadRules dead;
    for (const Layer& layer : layering.layers) {
        const WeightedSum rank(context.system.model, layer.rank);
        for (const RuleId rule : layer.rules) {
            require(later.erase(rule) == 1, "a rule of a layer is out of range, changes nothing, or is in two layers");
            require(rank.rise(rules[rule].movers) < 0, "a rule of a layer does not lower its rank");
            dead.rules.push_back(&rules[rule]);
        }
        for (const RuleId rule : later) {
            context.poll();
            if (layer.reason == Layer::Reason::never_raised) {
                require(rank.rise(rules[rule].movers) <= 0, "a later rule raises the rank of a layer");
            } else {
                check_not_revived(context, rules[rule], layer, dead.rules);
            }
        }
    }
    dead.leave_only_dead_ends = later.empty();
    return dead;
}

Id member_of_bottom_component(System& system, Id end, Id within, const DeadRules& dead) {
    constexpr const char* may_be_left = "layers are used for a set that a run may leave";
    require(system[end].form == Form::negation, may_be_left);
    const Set& closure = system[system[end].operands[0]];
    require(closure.form == Form::pre && closure.operands[1] == System::everything, may_be_left);
    require(within == System::everything || within == system.negation(closure.operands[0]), may_be_left);
    return BottomMembers(system, dead.leave_only_dead_ends).of({end});
}

}  // namespace recount::checker
