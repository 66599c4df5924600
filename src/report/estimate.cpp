#include "report/estimate.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace recount::report {

std::string_view scheduler_description(const Estimate& estimate) {
    // Only population protocols have durations.
    if (estimate.durations) return "uniform over the ordered pairs of agents, and then over the rules of that pair";
    return "uniform over the choices of a rule and its movers; each agent hears a lossy broadcast with probability 1/2";
}

EstimateFigures::EstimateFigures(const Estimate& estimate) {
    const auto runs = static_cast<double>(estimate.runs());
    const auto reached = static_cast<double>(estimate.steps.size());
    constexpr double z = 1.96;
    const double margin = z * std::sqrt(reached * (runs - reached) / runs + z * z / 4);
    share = reached / runs;
    low = std::max(0.0, (reached + z * z / 2 - margin) / (runs + z * z));
    high = std::min(1.0, (reached + z * z / 2 + margin) / (runs + z * z));
    if (estimate.steps.empty()) return;
    median = estimate.steps[estimate.steps.size() / 2];
    mean =
        static_cast<double>(std::accumulate(estimate.steps.begin(), estimate.steps.end(), std::uint64_t{0})) / reached;
}

SampleMean::SampleMean(const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    if (values.size() == 1) return;
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    const double margin =
        quantile(boost::math::students_t(count - 1), 0.975) * std::sqrt(squares / (count - 1) / count);
    confidence = {std::max(0.0, mean - margin), mean + margin};
}

}  // namespace recount::report
