#include "checker/rules/members.hpp"

#include "checker/kernel/measure.hpp"

namespace recount::checker {
namespace {

/// Diagrams that are shown to lie in the set.
std::vector<Ref> shown_parts(Context& context, Id set, const Evidence& evidence) {
    Bounds& bounds = context.bounds(evidence);
    if (evidence.samples.empty()) return {bounds.at_least({set})};
    std::vector<Ref> samples;
    for (const SetId sample : evidence.samples) {
        samples.push_back(bounds.exactly(context.system.listed(sample)));
        bounds.insist(bounds.includes({set}, samples.back()), "a sample is not shown to lie in its set");
    }
    return samples;
}

}  // namespace

void check_sizes(Context& context, Id set, const Evidence& evidence, const Sizes& claimed, const Sizes& possible) {
    Bounds& bounds = context.bounds(evidence);
    if (claimed.empty() && bounds.is_empty(set)) return;
    const Sizes at_most = common_sizes(sizes_of(bounds.diagrams, bounds.at_most({set})), possible);
    bounds.insist(at_most == claimed, "there are other sizes than those claimed");
    if (claimed.empty()) return;
    Sizes at_least;
    for (const Ref part : shown_parts(context, set, evidence))
        std::ranges::copy(sizes_of(bounds.diagrams, part), std::back_inserter(at_least));
    bounds.insist(united_sizes(at_least) == claimed, "not every claimed size is shown");
}

void check_finiteness(Context& context, Id set, const Evidence& evidence, bool claimed_finite) {
    Bounds& bounds = context.bounds(evidence);
    const Model& model = context.system.model;
    const bool shown = claimed_finite
                           ? is_finite(bounds.diagrams, model, bounds.at_most({set}))
                           : is_unbounded_in(context, set, evidence, System::first_counts(model.states.size()));
    bounds.insist(shown, "the bounds do not show whether the set is finite");
}

bool is_unbounded_in(Context& context, Id set, const Evidence& evidence, const std::vector<Term>& sum) {
    Diagrams& diagrams = context.bounds(evidence).diagrams;
    return std::ranges::any_of(shown_parts(context, set, evidence),
                               [&](Ref part) { return maximum_of(diagrams, part, sum) == endless; });
}

}  // namespace recount::checker
