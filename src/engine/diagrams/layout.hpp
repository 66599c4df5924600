#pragma once

#include <vector>

#include "model/analysis/boxes.hpp"
#include "model/evidence.hpp"
#include "sets/measure.hpp"
#include "sets/sums.hpp"

namespace recount::engine {

using sets::CountingSet;
using sets::Level;

/// Which level of the diagrams stands for what, and the translation between the model's terms and theirs.
///
/// Each state and each shared variable has an even level. The last value of a variable stands for every larger number
/// too, so that complement needs no special case. Right below a state is its shadow, which holds agents on their way
/// into it during one broadcast, and stands for the outside where agents leave or arrive. A set of configurations never
/// depends on a shadow.
class Layout {
public:
    /// `order` lists every state and variable, from the top down.
    Layout(const Model& model, sets::Store& store, std::vector<Coordinate> order);

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] sets::Store& store() const { return store_; }
    [[nodiscard]] Level level(StateId state) const { return state_levels_[state]; }
    [[nodiscard]] Level level(VariableId variable) const { return variable_levels_[variable]; }
    [[nodiscard]] Level shadow(StateId state) const { return level(state) + 1; }
    [[nodiscard]] const std::vector<Coordinate>& order() const { return order_; }
    [[nodiscard]] const sets::Dimensions& dimensions() const { return dimensions_; }
    /// The numbers that stand for a value.
    [[nodiscard]] sets::Range range_of(VariableId variable, ValueId value) const;
    [[nodiscard]] sets::Coefficients coefficients(const Weights& terms) const;

    [[nodiscard]] CountingSet constant(bool everything) const;
    [[nodiscard]] CountingSet set_of(const Cube& cube) const;
    [[nodiscard]] CountingSet set_of(const Sum& sum) const;
    [[nodiscard]] CountingSet set_of(const ValueIn& test) const;
    [[nodiscard]] CountingSet set_of(const Configuration& configuration) const;
    [[nodiscard]] CountingSet of_size(Interval sizes) const;

    [[nodiscard]] sets::Point point_of(const Configuration& configuration) const;
    [[nodiscard]] Configuration configuration_of(const sets::Point& point) const;
    [[nodiscard]] Cube cube_of(const sets::Box& box) const;
    /// The least box of intervals that holds a non-empty set.
    [[nodiscard]] Box hull(const CountingSet& set) const;

private:
    const Model& model_;
    sets::Store& store_;
    std::vector<Coordinate> order_;
    std::vector<Level> state_levels_;
    std::vector<Level> variable_levels_;
    sets::Dimensions dimensions_;
};

inline bool is_shadow(Level level) { return level % 2 == 1; }

/// The intersection or the union of the sets, in a balanced tree: a long list taken one at a time would rebuild the
/// growing result each time.
CountingSet combined(const Layout& layout, std::vector<CountingSet> sets, bool intersection);

}  // namespace recount::engine
