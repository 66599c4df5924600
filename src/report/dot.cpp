// Nodes are numbered, and names appear in labels only.

#include "report/dot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "model/printing.hpp"
#include "report/sketch.hpp"

namespace recount::report {
namespace {

std::string node_label(const Model& model, const SymbolicNode& node, bool with_concrete) {
    std::vector<std::string> support;
    for (const StateId state : model.states.ids()) {
        if (node.support[state]) support.push_back(spell(model, state));
    }
    const std::string abstract = fmt::format("{{{}}}", fmt::join(support, ", "));
    return with_concrete ? spell(model, node.concrete) + " + " + abstract : abstract;
}

}  // namespace

std::string as_dot(const Model& model) {
    return Sketch(model, model.states.ids(), model.rule_ids(), Sketch::Detail::rules).dot(false);
}

std::string as_dot(const Model& model, const SymbolicGraph& graph) {
    std::string text =
        "digraph symbolic {\n  node [shape=box, style=rounded, fontname=Helvetica];\n  edge [fontname=Helvetica];\n";
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
        const bool marked = i < graph.starts && graph.starts < graph.nodes.size();
        text += fmt::format("  n{} [label={}{}];\n", i,
                            dot_label({node_label(model, graph.nodes[i], graph.index > 0 || !model.variables.empty())}),
                            marked ? ", penwidth=2" : "");
    }
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::string>> labels;
    for (const auto& [from, to, rule] : graph.arcs) {
        const std::string label = spell_label(model, model.rules[rule]);
        labels[{from, to}].push_back(label.empty() ? "silent" : label);
    }
    for (const auto& [ends, actions] : labels) {
        text += fmt::format("  n{} -> n{} [label={}];\n", ends.first, ends.second,
                            dot_label({fmt::format("{}", fmt::join(actions, ", "))}));
    }
    return text + "}\n";
}

}  // namespace recount::report
