#include "portfolio/tunables.hpp"

#include <sstream>

#include "support/suggest.hpp"

namespace recount::tuning {

#define RECOUNT_TUNABLE(type, name, usual, other, ...)                                 \
    static_assert((usual) != (other), "the soak would never draw a value for " #name); \
    type name = (usual)
#include "portfolio/tunable_table.hpp"
#undef RECOUNT_TUNABLE

std::vector<Knob> knobs() {
    std::vector<Knob> all;
#define RECOUNT_TUNABLE(type, name, usual, other, ...) \
    all.push_back({#name, (usual), (other), [](double value) { (name) = static_cast<type>(value); }})
#include "portfolio/tunable_table.hpp"
#undef RECOUNT_TUNABLE
    return all;
}

void set(const std::string& changes) {
    const std::vector<Knob> all = knobs();
    std::vector<std::string> names;
    for (const Knob& knob : all) names.emplace_back(knob.name);
    std::istringstream list(changes);
    for (std::string name; std::getline(list, name, '='); list.ignore()) {
        const auto knob = std::ranges::find(all, name, &Knob::name);
        if (knob == all.end()) throw InputError(unknown_name("tuning constant", name, names));
        double value = 0;
        if (!(list >> value) || value < std::min(knob->other, 1.0) || value > std::max(knob->usual, 1e9)) {
            throw InputError("the value of the tuning constant " + name + " is no number, or is out of range");
        }
        knob->set(value);
    }
}

}  // namespace recount::tuning
