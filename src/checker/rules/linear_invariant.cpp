#include "checker/rules/linear_invariant.hpp"

#include "checker/kernel/symbolic.hpp"

namespace recount::checker {
namespace {

void check_disjoint(Context& context, const std::vector<Literal>& literals) {
    FormulaBuilder builder(context.poll);
    const SymbolicConfiguration configuration(context.system, builder);
    for (const Literal literal : literals) builder.assume(configuration.lies_in(literal));
    context.refute(builder.finish());
}

void check_kept_by(Context& context, const Rule& rule, Id invariant, Id within) {
    FormulaBuilder builder(context.poll);
    const SymbolicConfiguration before(context.system, builder);
    const SymbolicConfiguration after = before.after_firing(rule);
    builder.assume(before.lies_in({invariant}));
    builder.assume(before.lies_in({within}));
    builder.assume(after.lies_in({within}));
    builder.assume(after.lies_in({invariant, false}));
    context.refute(builder.finish());
}

}  // namespace

void check_linear_invariant(Context& context, const Runs& runs, Id invariant) {
    require(!context.system.traits(invariant).has_closure, "a linear invariant has a post* or pre*");
    const Id within = runs.via ? System::everything : runs.within;
    check_disjoint(context, {{runs.start}, {within}, {invariant, false}});
    for (const Rule& rule : context.system.model.rules) {
        if (runs.moves && rule.signal != Signal::reception) check_kept_by(context, rule, invariant, within);
    }
    check_disjoint(context, {{invariant}, {within}, {runs.ends[0]}});
}

}  // namespace recount::checker
