#include "report/sketch.hpp"

#include <fmt/format.h>

#include "model/printing.hpp"
#include "report/layout.hpp"
#include "report/words.hpp"

namespace recount::report {
namespace {

constexpr std::size_t most_labels = 3;

/// A step of the environment is a loop on the outside.
std::vector<Move> drawn_movers(const Rule& rule) {
    const std::vector<Move> movers = rule.as_written().movers();
    return movers.empty() ? std::vector<Move>(1) : movers;
}

/// The label of the edge of one mover: the other movers, then the action, the guard and the writes.
std::string label_for(const Model& model, const Rule& rule, std::size_t mover) {
    constexpr std::size_t most_partners = 8;
    const std::vector<Move> movers = drawn_movers(rule);
    std::vector<std::string> others;
    for (std::size_t i = 0; i < movers.size(); ++i) {
        const auto [from, to, count] = movers[i];
        const Count more = i == mover ? count - 1 : count;
        if (more != 0) others.push_back(in_words(model, {from, to, more}));
    }
    const std::string label = spell_label(model, rule);
    return others.empty() ? label : "with " + listed(others, most_partners) + (label.empty() ? "" : " ") + label;
}

}  // namespace

std::optional<std::string> family_of(const Model& model, const std::string& name) {
    const std::string stem = name.substr(0, name.find('['));
    return stem != name && model.families.find(stem) ? std::optional(stem) : std::nullopt;
}

// Graphviz reads backslash escapes and HTML entities in a label.
std::string dot_label(const std::vector<std::string>& lines) {
    std::string result = "\"";
    for (const std::string& line : lines) {
        if (&line != lines.data()) result += "\\n";
        for (const char c : printable(line)) {
            if (c == '"' || c == '\\') result += '\\';
            result += c;
            if (c == '&') result += "amp;";
        }
    }
    return result + '"';
}

Sketch::Sketch(const Model& model, const std::vector<StateId>& states, const std::vector<RuleId>& rules, Detail detail)
    : model_(model), detail_(detail) {
    for (const StateId state : states) {
        if (!model.is_counter(state)) add_state(state);
    }
    for (const RuleId rule : rules) {
        if (!model.rules[rule].is_implied()) add_rule(model.rules[rule]);
    }
}

/// `text` with `_`, as in a pattern, for each index that this detail leaves out.
std::string Sketch::with_merged_indices(std::string_view text) const {
    if (detail_ < Detail::patterns) return std::string(text);
    std::string result;
    bool inside = false;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(inside ? ",]" : "["), text.size() - 1);
        const bool numeric = text.find_first_not_of("-0123456789") == end;
        result += inside && (numeric || detail_ == Detail::families) ? "_" : text.substr(0, end);
        result += text[end];
        inside = text[end] != ']';
        text.remove_prefix(end + 1);
    }
    return result;
}

StateId Sketch::add_state(StateId state) {
    const auto [entry, is_new] = node_of_.emplace(state, state);
    if (!is_new) return entry->second;
    if (state != outside_ && family_of(model_, model_.states[state])) {
        entry->second = family_nodes_.emplace(with_merged_indices(model_.states[state]), state).first->second;
    }
    ++members_[entry->second];
    return entry->second;
}

void Sketch::add_rule(const Rule& rule) {
    constexpr std::size_t longest = 100;
    const std::vector<Move> movers = drawn_movers(rule);
    for (std::size_t i = 0; i < movers.size(); ++i) {
        const Ends ends{add_state(movers[i].from.value_or(outside_)), add_state(movers[i].to.value_or(outside_)),
                        rule.as_written().signal};
        const std::size_t number =
            detail_ == Detail::rules ? edges_.size() : edge_numbers_.emplace(ends, edges_.size()).first->second;
        Edge& edge = number == edges_.size() ? edges_.emplace_back(Edge{ends}) : edges_[number];
        edge.meeting = edge.meeting || movers.size() > 1;
        if (edge.more) continue;
        std::string label = with_merged_indices(label_for(model_, rule, i));
        if (detail_ != Detail::rules) label = shortened(label, longest);
        if (label.empty() || std::ranges::count(edge.labels, label) > 0) continue;
        edge.more = edge.labels.size() == most_labels;
        if (!edge.more) edge.labels.push_back(std::move(label));
    }
}

std::vector<std::size_t> Sketch::edges_of(const std::vector<Move>& moves, Signal signal) const {
    std::vector<std::size_t> numbers;
    for (const Move& move : moves) {
        const StateId from = move.from.value_or(outside_);
        const StateId to = move.to.value_or(outside_);
        if (!node_of_.contains(from) || !node_of_.contains(to)) continue;
        const auto found = edge_numbers_.find({node_of(from), node_of(to), signal});
        if (found != edge_numbers_.end()) numbers.push_back(found->second);
    }
    return numbers;
}

std::string Sketch::node_line(StateId node) const {
    if (node == outside_)
        return fmt::format("  s{0} [class=state{0}, label=\"()\", shape=plaintext];\n", std::size_t{node});
    const std::size_t members = members_.at(node);
    const std::string& name = model_.shown_name(node);
    std::string look = members > 1 ? ", shape=box3d, margin=0.12" : "";
    if (model_.protocol && members == 1) {
        if (std::ranges::count(model_.protocol->inputs, node) > 0) look += ", style=bold";
        if (std::ranges::count(model_.protocol->accepting, node) > 0) look += ", peripheries=2";
    }
    const std::string label =
        members == 1 ? dot_label({name}) : dot_label({with_merged_indices(name), fmt::format("{} states", members)});
    return fmt::format("  s{0} [class=state{0}, label={1}{2}];\n", std::size_t{node}, label, look);
}

// Graphviz's layered layout suits sparse graphs. A dense graph is far smaller in neato's spring layout.
std::string Sketch::attributes(bool downwards) const {
    constexpr std::size_t few_nodes = 14;
    const auto joining = static_cast<std::size_t>(
        std::ranges::count_if(edges_, [](const Edge& edge) { return edge.ends.from != edge.ends.to; }));
    if (detail_ != Detail::rules && nodes() > few_nodes && joining > 2 * nodes()) {
        return R"(class=tangled, layout=neato, overlap=false, splines=true, sep="+10")";
    }
    return fmt::format("rankdir={}, nodesep=0.3, ranksep=0.3", downwards ? "TB" : "LR");
}

std::string Sketch::dot(bool downwards) const {
    constexpr std::size_t label_width = 28;
    std::string text = fmt::format(
        "digraph model {{\n  graph [{}];\n  node [fontname=Helvetica, margin=0.06];\n"
        "  edge [fontname=Helvetica, fontsize=12];\n",
        attributes(downwards));
    for (const auto& [node, members] : members_) text += node_line(node);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
        const auto& [ends, meeting, labels, more] = edges_[i];
        std::vector<std::string> lines;
        for (const std::string& label : labels) {
            std::ranges::move(detail_ == Detail::rules ? std::vector{label} : wrapped(label, label_width),
                              std::back_inserter(lines));
        }
        if (more) lines.emplace_back("and more");
        // Graphviz sets a label right against its edge, and may lay an edge that has none on top of another.
        if (lines.empty()) lines.emplace_back(" ");
        for (auto line = lines.begin(); downwards && line != lines.end(); ++line) *line = "  " + *line;
        const std::string_view look = ends.signal == Signal::reception  ? ", style=dashed"
                                      : ends.signal == Signal::reliable ? ", style=bold"
                                      : meeting                         ? ", dir=both, arrowtail=dot"
                                                                        : "";
        text += fmt::format("  s{0} -> s{1} [class=\"edge{2} from{0} to{1}\", label={3}{4}];\n", std::size_t{ends.from},
                            std::size_t{ends.to}, i, dot_label(lines), look);
    }
    return text + "}\n";
}

}  // namespace recount::report
