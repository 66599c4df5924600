// Concludes: some rules are dead, that is, cannot fire, throughout every bottom component. So a run that gets into a
// set which no step leaves can go on to a member of that set in which those rules are dead.
//
// A bottom component is a strongly connected component of the reachability graph that no step leaves. Each
// configuration must reach only finitely many others, and so some bottom component. The model has no broadcasts.
//
// The rules are taken in layers (Blondin, Esparza, Jaax and Meyer, PODC 2017). Take a bottom component, in which the
// earlier layers are dead. Every rule of the next layer lowers a sum, the layer's rank. Then there are two reasons why
// this layer is dead too:
//
// - No later rule raises the rank. A step of the layer could then never be undone, as every step of a component can.
// - Where this layer and the earlier ones are dead, no later rule enables a rule of this layer. Firing the layer alone
//   must end, since the rank falls and the component is finite. It ends where the layer is dead, and from there the
//   whole component is reached without reviving it. That takes a refutation for each later rule that changes something.
#pragma once

#include "checker/rules/context.hpp"

namespace recount::checker {

struct DeadRules {
    std::vector<const Rule*> rules;
    /// Whether the other rules change nothing. Each bottom component is then a single configuration, a dead end.
    bool leave_only_dead_ends = false;
};

DeadRules check_layers(Context& context, const Layering& layering);

/// `end` has the form !pre*(X), so no step leaves it. Returns a set without pre* that has a member in every bottom
/// component inside `end`. A run that gets to `end` can go on to such a member, and stays `within` on that way.
Id member_of_bottom_component(System& system, Id end, Id within, const DeadRules& dead);

}  // namespace recount::checker
