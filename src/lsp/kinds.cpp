#include "lsp/kinds.hpp"

#include <algorithm>
#include <array>

namespace recount::lsp {

Look look_of(language::Symbol::Kind kind) {
    constexpr auto looks = std::to_array<Look>({{"variable", {13, 13}, {6, 6}},
                                                {"constant", {14, 14}, {21, 12}},
                                                {"parameter", {26, 14}, {25, 12}},
                                                {"shared variable", {13, 13}, {6, 6}},
                                                {"state", {8, 8}, {5, 5}},
                                                {"value", {22, 14}, {20, 12}},
                                                {"type", {10, 10}, {13, 13}},
                                                {"set", {23, 5}, {22, 7}},
                                                {"letter", {24, 15}, {23, 1}},
                                                {"check", {12, 12}, {3, 3}},
                                                {"rule", {25, 6}, {24, 2}}});
    return looks.at(static_cast<std::size_t>(kind));
}

KnownKinds::KnownKinds(const Json& value_set) {
    for (const Json& kind : value_set) {
        if (kind.is_number_integer()) declared_.push_back(kind);
    }
}

int KnownKinds::choose(KindChoice choice) const {
    if (declared_.empty()) return choice.basic;
    for (const int kind : {choice.best, choice.basic}) {
        if (std::ranges::find(declared_, kind) != declared_.end()) return kind;
    }
    return declared_.front();
}

}  // namespace recount::lsp
