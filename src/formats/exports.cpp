#include "formats/exports.hpp"

namespace recount::formats {

const Check* reachability_check(const Document& document) {
    for (const Check& check : document.checks) {
        const Query& query = check.query;
        const bool asks = query.kind == QueryKind::reaches || query.kind == QueryKind::avoids;
        if (asks && !query.left->has_closure && !query.right->has_closure) return &check;
    }
    return nullptr;
}

const Check& required_reachability_check(const Document& document) {
    if (const Check* check = reachability_check(document)) return *check;
    throw InputError({document.file},
                     "this export needs a 'reaches' or 'avoids' check without post* or pre*; give one with -q");
}

Box narrowed_to_size(Box box, Count size) {
    Interval total;
    std::size_t open = 0;
    for (const Interval range : box.agents) {
        total = total + Interval{range.low, range.bounded() ? range.high : 0};
        open += range.bounded() ? 0 : 1;
    }
    for (Interval& range : box.agents) {
        const bool others_bounded = open == (range.bounded() ? 0 : 1);
        const Count most_elsewhere = total.high - (range.bounded() ? range.high : 0);
        range = range & Interval{others_bounded ? size - most_elsewhere : 0, size - (total.low - range.low)};
    }
    return box;
}

}  // namespace recount::formats
