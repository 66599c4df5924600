#include "encodings/members.hpp"

#include <cassert>

#include "encodings/boundedness.hpp"
#include "encodings/terms.hpp"

namespace recount::smt {

std::optional<Configuration> smallest_member(const Model& model, const SetPtr& set, const Budget& budget) {
    assert(!set->has_closure);
    return in_session(budget, nullptr, [&](Session& session) -> std::optional<Configuration> {
        const Terms point(session, model, "x");
        z3::solver solver = session.new_solver();
        session.add(solver, point.valid(model) && point.in(*set));
        if (!session.satisfiable(solver)) return std::nullopt;
        return point.value(session.least_model(solver, point.size(model), solver.get_model()));
    });
}

std::optional<Weights> bounding_sum(const Model& model, const Budget& budget) {
    return in_session(budget, nullptr, [&](Session& session) { return bounding_sum(session, model); });
}

}  // namespace recount::smt
