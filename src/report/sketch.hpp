#pragma once

// States and rules as a graph for Graphviz. A large model is drawn in part, or with a family of states as one node.

#include <map>
#include <string>

#include "model/model.hpp"

namespace recount::report {

/// In DOT a node has the class `state<i>`, where i is its first state. Edge k has `edge<k>`, and `from<i>` and `to<i>`
/// for its ends. Names appear in labels only.
class Sketch {
public:
    enum class Detail : std::uint8_t {
        rules,     ///< An edge for each mover of each rule, with all that the rule says.
        states,    ///< Parallel edges of one kind are one, with a short label.
        patterns,  ///< States that differ only in numeric indices are one node too, and labels have no such indices.
        families,  ///< The same for all indices.
    };

    /// Draws these states, these rules, and the states that those move between.
    Sketch(const Model& model, const std::vector<StateId>& states, const std::vector<RuleId>& rules, Detail detail);

    [[nodiscard]] std::size_t nodes() const { return members_.size(); }
    [[nodiscard]] std::size_t edges() const { return edges_.size(); }
    [[nodiscard]] std::size_t states() const { return node_of_.size(); }
    /// The first state of the node that stands for a state.
    [[nodiscard]] StateId node_of(StateId state) const { return node_of_.at(state); }
    /// The numbers of the edges that stand for these moves, by rules with this signal. None in full detail.
    [[nodiscard]] std::vector<std::size_t> edges_of(const std::vector<Move>& moves, Signal signal) const;

    [[nodiscard]] std::string dot(bool downwards) const;

private:
    struct Ends {
        StateId from{};
        StateId to{};
        Signal signal = Signal::none;

        auto operator<=>(const Ends&) const = default;
    };
    struct Edge {
        Ends ends;
        bool meeting = false;
        std::vector<std::string> labels;  ///< The first few that differ.
        bool more = false;
    };

    StateId add_state(StateId state);
    void add_rule(const Rule& rule);
    [[nodiscard]] std::string with_merged_indices(std::string_view text) const;
    [[nodiscard]] std::string attributes(bool downwards) const;
    [[nodiscard]] std::string node_line(StateId node) const;

    const Model& model_;
    Detail detail_;
    StateId outside_ =
        static_cast<StateId>(model_.states.size());  ///< The node from which agents arrive, and to which they leave.
    std::map<StateId, StateId> node_of_;
    std::map<std::string, StateId> family_nodes_;
    std::map<StateId, std::size_t> members_;
    std::map<Ends, std::size_t> edge_numbers_;
    std::vector<Edge> edges_;
};

/// The name before the bracket, if `name` is that of a member of a family.
std::optional<std::string> family_of(const Model& model, const std::string& name);
/// A label in DOT, with a line for each string.
std::string dot_label(const std::vector<std::string>& lines);

}  // namespace recount::report
