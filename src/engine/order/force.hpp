#pragma once

#include <cstddef>
#include <vector>

namespace recount::engine {

/// Pulls some items towards each other.
struct Spring {
    std::vector<std::size_t> items;
    double strength = 1;
};

/// Improves an order by FORCE (Aloul, Markov and Sakallah, 2003): each item moves, again and again, to the mean of
/// the centres of its springs. The order with the least total span is returned.
std::vector<std::size_t> by_force(std::vector<std::size_t> order, const std::vector<Spring>& springs);

}  // namespace recount::engine
