#include "portfolio/tunables.hpp"

#include <sstream>

#include "support/suggest.hpp"

namespace recount::tuning {

void set(const std::string& changes) {
    std::vector<std::string> names;
    for (const Knob& knob : knobs) names.emplace_back(knob.name);
    std::istringstream list(changes);
    for (std::string name; std::getline(list, name, '='); list.ignore()) {
        const auto knob = std::ranges::find(knobs, name, &Knob::name);
        if (knob == knobs.end()) throw InputError(unknown_name("tuning constant", name, names));
        double value = 0;
        if (!(list >> value) || value < std::min(knob->least, 1.0) || value > std::max(knob->usual, 1e9)) {
            throw InputError("the value of the tuning constant " + name + " is no number, or is out of range");
        }
        knob->set(value);
    }
}

}  // namespace recount::tuning
