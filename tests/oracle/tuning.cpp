#include "oracle/tuning.hpp"

#include <fmt/format.h>

#include <cmath>
#include <random>

#include "portfolio/tunables.hpp"

namespace recount::testing {

Tuning::Tuning(std::uint64_t seed) {
    std::mt19937_64 random(seed);
    for (const tuning::Knob& knob : tuning::knobs()) {
        const std::uint64_t choice = random() % 3;
        if (choice == 0) continue;
        // Small values matter most, since the models are small.
        const double share = choice == 1 ? 0 : static_cast<double>(random() % 100) / 100;
        const double distance = std::pow(1 + std::abs(knob.usual - knob.other), share) - 1;
        const double value = knob.other + std::copysign(distance, knob.usual - knob.other);
        text_ += fmt::format("{}{}={}", text_.empty() ? "" : ",", knob.name, value);
    }
    tuning::set(text_);
}

Tuning::Tuning(const std::string& name, double value) : text_(fmt::format("{}={}", name, value)) { tuning::set(text_); }

Tuning::~Tuning() {
    for (const tuning::Knob& knob : tuning::knobs()) knob.set(knob.usual);
}

}  // namespace recount::testing
