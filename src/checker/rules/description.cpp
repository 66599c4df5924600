#include "checker/rules/description.hpp"

#include "checker/kernel/measure.hpp"

namespace recount::checker {

void check_description(Context& context, Id set, const Evidence& evidence,
                       const certificate::Description& description) {
    Bounds& bounds = context.bounds(evidence);
    Diagrams& diagrams = bounds.diagrams;
    const Ref value = bounds.node(evidence.value);
    bounds.insist(bounds.includes({set}, value) && bounds.includes({set, false}, complement(value)),
                  "the diagram is not shown to be the set");
    require(sizes_of(diagrams, value) == description.sizes, "the set has other sizes than those claimed");
    std::optional<std::string> count;
    if (is_finite(diagrams, context.system.model, value)) count = count_of(diagrams, value);
    require(count == description.count, "the count is wrong");

    std::vector<Ref> cubes;
    for (const Id cube : description.cubes) cubes.push_back(bounds.exactly(context.system.listed(cube)));
    const auto is_inside = [&](Ref cube) { return diagrams.covered(cube, value); };
    require(description.truncated ? std::ranges::all_of(cubes, is_inside) : diagrams.united(cubes) == value,
            "the cubes are not those of the set");
}

}  // namespace recount::checker
