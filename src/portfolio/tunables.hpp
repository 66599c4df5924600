// Declares the tuning constants of tunable_table.hpp. Tests and measurements may change them, but only while no check
// runs.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/count.hpp"

namespace recount::tuning {

using Work = std::uint64_t;
using Size = std::size_t;

#define RECOUNT_TUNABLE(type, name, ...) extern type name
#include "portfolio/tunable_table.hpp"
#undef RECOUNT_TUNABLE

/// What tests and measurements see of a constant.
struct Knob {
    std::string_view name;
    double usual;
    double other;  ///< The soak draws between this and the usual value.
    void (*set)(double);
};

std::vector<Knob> knobs();

/// Takes `name=value,name=value`. Throws InputError for an unknown name, or a value that is out of range.
void set(const std::string& changes);

}  // namespace recount::tuning
