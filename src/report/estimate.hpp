#pragma once

#include <array>

#include "model/result.hpp"

namespace recount::report {

/// How the runs of the estimate were chosen, in words.
std::string_view scheduler_description(const Estimate& estimate);

/// Requires at least one run.
struct EstimateFigures {
    explicit EstimateFigures(const Estimate& estimate);

    double share;
    double low;  ///< Wilson's 95% interval for the share.
    double high;
    std::uint64_t median = 0;
    double mean = 0;
};

/// The mean of some values, of which there must be one.
struct SampleMean {
    explicit SampleMean(const std::vector<double>& values);

    double mean;
    std::optional<std::array<double, 2>> confidence;  ///< Student's 95% interval, which needs two values.
};

}  // namespace recount::report
