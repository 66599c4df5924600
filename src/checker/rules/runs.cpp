#include "checker/rules/runs.hpp"

namespace recount::checker {

Runs runs_of(System& system, const Subquery& subquery) {
    const Id first = subquery.moves ? subquery.source : subquery.target;
    const std::vector<Literal> parts = system.parts_of({first}, true);
    // A member of post*(origin) is the end of a run from the origin.
    if (subquery.origins.size() == 1 && std::ranges::count(parts, Literal{system.post(subquery.origins[0])}) > 0) {
        if (!subquery.moves) return {.start = subquery.origins[0], .ends = {first}};
        return {subquery.origins[0], first, subquery.within, {subquery.target}};
    }
    Runs runs{first, std::nullopt, subquery.within, {subquery.target}, subquery.moves};
    // A member of pre*(X) is the start of a run to X.
    for (const auto [part, positive] : subquery.moves ? parts : std::vector<Literal>{}) {
        const Set& set = system[part];
        if (positive && set.form == Form::pre) runs.ends.push_back(set.operands[0]);
    }
    return runs;
}

}  // namespace recount::checker
