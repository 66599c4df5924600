#include "support/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "support/text.hpp"

namespace recount {
namespace {

/// Insertions, deletions, changes and swaps of neighbours. Case does not count.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    const auto same = [&](std::size_t i, std::size_t j) {
        return std::tolower(static_cast<unsigned char>(a[i - 1])) == std::tolower(static_cast<unsigned char>(b[j - 1]));
    };
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& known) {
    constexpr std::size_t longest = 64;
    std::optional<std::string> nearest;
    std::size_t best = std::min(name.size(), 2 + name.size() / 4);  // Replacing every character is no typo.
    for (const std::string& candidate : known) {
        const auto [shorter, longer] = std::minmax({name.size(), candidate.size()});
        if (longer > longest || longer - shorter >= best) continue;
        if (const std::size_t distance = edit_distance(name, candidate); distance < best) {
            best = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known) {
    const std::optional<std::string> nearest = nearest_name(name, known);
    const std::string hint = nearest ? fmt::format("; did you mean '{}'?", printable(*nearest)) : "";
    return fmt::format("unknown {} '{}'{}", kind, printable(name), hint);
}

}  // namespace recount
