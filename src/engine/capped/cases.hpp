#pragma once

#include "engine/capped/steps.hpp"
#include "engine/explicit/samples.hpp"
#include "model/analysis/equations.hpp"

namespace recount::engine {

/// Linear equations between counts, for each case. A case gives the values of some shared variables, and says which of
/// some states are occupied.
class Cases {
public:
    /// One number for each coordinate that tells the cases apart.
    using Key = std::vector<Count>;

    /// Guesses the equations from the samples. With `by_states`, the states that seem never to hold two agents tell
    /// cases apart too: they are where a coordinator is, or the holder of a lock.
    Cases(SetDiagrams& conditions, const Samples& samples, bool by_states, const Budget& budget);

    [[nodiscard]] const std::map<Key, AffineHull>& all() const { return hulls_; }
    [[nodiscard]] CountingSet set_of(const Key& key) const;

    /// Drops the equations that may be false in `start`, or after a step from a member of `set` that meets them.
    /// Returns whether anything has changed. `first` is a superset of `start`.
    bool drop_unproved(const SetPtr& start, const CountingSet& first, const CountingSet& set, const Budget& budget);

private:
    using Image = std::function<Equation(const Equation&)>;

    /// Merges cases, by the states first and then by the variables, and forgets all equations.
    void coarsen();
    /// Calls `visit` for each case that meets the set, unless they become too many.
    void each_case_of(CountingSet set, const std::function<void(const Key&)>& visit);
    bool keep_only(const Key& key, const Image& image, std::vector<Equation> known, const Box& hull,
                   const Budget& budget);
    bool drop_unproved_by(const Event& step, const Event& back, const CountingSet& set, const Budget& budget);
    [[nodiscard]] bool are_too_many() const;

    SetDiagrams& conditions_;
    const Layout& layout_ = conditions_.layout();
    const Model& model_ = layout_.model();
    std::vector<std::vector<RuleId>> receptions_ = receptions_by_letter(model_);
    std::vector<Coordinate> splits_;  ///< In the order of their levels.
    std::map<Key, AffineHull> hulls_;
};

}  // namespace recount::engine
