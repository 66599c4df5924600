#pragma once

// Sets as users see them. Like the solver's, these functions need a Worker, and throw LimitReached.

#include <memory>

#include "model/evidence.hpp"
#include "model/result.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace recount::engine {

/// Describes one set.
class Describer {
public:
    Describer(const Model& model, SetPtr set, Progress* progress = nullptr);
    ~Describer();

    /// Call once. Lists at most `most_cubes` cubes, or all if that is 0. `budget` must outlive the describer.
    SetDescription describe(std::size_t most_cubes, const Budget& budget);
    Evidence certify(const Budget& budget);
    /// Meaningful after a limit too.
    [[nodiscard]] const Statistics& statistics() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// The set as `value` of the tables, without any evidence.
Evidence diagram_of(const Model& model, const SetPtr& set, const Budget& budget);

/// The predicate that a well-specified protocol computes, as conditions on its input states. It is exact on inputs, and
/// takes the simpler form on crowds below the protocol's least size.
SetPtr computed_predicate(const Model& model, const Budget& budget);

}  // namespace recount::engine
