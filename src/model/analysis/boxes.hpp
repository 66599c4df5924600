#pragma once

// Unions of cubes, recognised by their form. The shortcuts, the symbolic graph and some exports work on cubes only.

#include "model/model.hpp"

namespace recount {

/// A cube with an interval for every state, and a flag for every value of every shared variable.
struct Box {
    std::vector<Interval> agents;
    std::vector<std::vector<bool>> values;

    [[nodiscard]] bool empty() const;
};

/// The box of all configurations.
Box whole_box(const Model& model);

/// The memory that one box takes.
std::size_t box_bytes(const Model& model);

/// The numbers of agents that its members have.
Interval sizes_of(const Model& model, const Box& box);

/// `set` as a union of at most `most` non-empty boxes, if its form shows it to be one.
std::optional<std::vector<Box>> as_boxes(const Model& model, const SetExpr& set, std::size_t most);

/// A number of agents that no member of the set exceeds, as far as its form shows; `unbounded` otherwise.
Count most_agents(const Model& model, const SetExpr& set);
/// A number of agents that every member has at least, as far as the form shows outside post* and pre*.
Count fewest_agents(const Model& model, const SetExpr& set);

}  // namespace recount
