#include "encodings/confirm/closedness.hpp"

#include <fmt/format.h>

#include "encodings/steps.hpp"
#include "model/printing.hpp"

namespace recount::smt {

// No step backwards leaves a set just if no step forwards leaves its complement.
void prove_closed(const Model& model, const Terms& point, const std::string& name, const SetExpr& set,
                  Direction direction, const SetPtr& region) {
    const bool forward = direction == Direction::forward;
    z3::expr inside = forward ? point.in(set) : !point.in(set);
    point.session().assuming(inside, [&] {
        for (const std::vector<RuleId>& rules : rules_by_step(model, point.session().budget())) {
            const Firing firing(model, point, rules, region);
            point.session().prove(
                fmt::format("{} is closed under {}{}", name, spell(model, model.rules[rules.front()]),
                            forward ? "" : ", taken backwards"),
                firing.possible && !inside.substitute(point.coordinates(), firing.after.coordinates()));
        }
    });
}

}  // namespace recount::smt
