#include "engine/order/force.hpp"

#include <algorithm>
#include <tuple>

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

std::vector<double> positions_in(const std::vector<std::size_t>& order) {
    std::vector<double> position(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) position[order[i]] = static_cast<double>(i);
    return position;
}

/// The stretches of the order that the springs span, weighted by their strengths.
double total_span(const std::vector<std::size_t>& order, const std::vector<Spring>& springs) {
    const std::vector<double> position = positions_in(order);
    double span = 0;
    for (const auto& [items, strength] : springs) {
        const auto [top, bottom] = std::ranges::minmax(items, {}, [&](std::size_t item) { return position[item]; });
        span += strength * (position[bottom] - position[top]);
    }
    return span;
}

}  // namespace

std::vector<std::size_t> by_force(std::vector<std::size_t> order, const std::vector<Spring>& springs) {
    std::vector<std::size_t> best = order;
    double least_span = total_span(order, springs);
    for (int round = 1; round < tuning::force_rounds; ++round) {
        const std::vector<double> position = positions_in(order);
        std::vector<double> pull(order.size());
        std::vector<double> weight(order.size());
        for (const auto& [items, strength] : springs) {
            double centre = 0;
            for (const std::size_t item : items) centre += position[item] / static_cast<double>(items.size());
            for (const std::size_t item : items) {
                pull[item] += strength * centre;
                weight[item] += strength;
            }
        }
        std::ranges::stable_sort(order, {},
                                 [&](std::size_t item) { return weight[item] > 0 ? pull[item] / weight[item] : -1; });
        if (const double span = total_span(order, springs); span < least_span)
            std::tie(best, least_span) = std::tie(order, span);
    }
    return best;
}

}  // namespace recount::engine
