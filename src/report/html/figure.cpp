#include "report/html/figure.hpp"

#include <fmt/format.h>

#include <set>

#include "report/html/markup.hpp"

namespace recount::report {
namespace {

/// The most detailed sketch that has few nodes. One with fewer than three nodes would hide the model's shape, so then
/// all states are drawn, unless they are too many.
Sketch readable_sketch(const Model& model, const std::vector<StateId>& states, const std::vector<RuleId>& rules) {
    constexpr std::size_t few_nodes = 16;
    constexpr std::size_t too_few_nodes = 3;
    constexpr std::size_t many_nodes = 150;
    if (states.size() > few_nodes) {
        Sketch by_pattern(model, states, rules, Sketch::Detail::patterns);
        Sketch fewer = by_pattern.nodes() <= few_nodes ? std::move(by_pattern)
                                                       : Sketch(model, states, rules, Sketch::Detail::families);
        if (states.size() > many_nodes || fewer.nodes() >= too_few_nodes) return fewer;
    }
    return {model, states, rules, Sketch::Detail::states};
}

}  // namespace

Sketch sketch_of(const Model& model, const Story& story) {
    std::set<RuleId> rules;
    std::set<std::pair<LetterId, Move>> heard;
    for (const Scene& scene : story.scenes) {
        if (scene.kind != Scene::Kind::step) continue;
        rules.insert(scene.step.rule);
        for (const Move& move : scene.step.receivers)
            heard.emplace(model.rules[scene.step.rule].as_written().letter, Move{move.from, move.to});
    }
    for (const RuleId id : model.rule_ids()) {
        const Rule& rule = model.rules[id];
        if (rule.is_reception() && heard.contains({rule.letter, {rule.from, rule.to}})) rules.insert(id);
    }
    return readable_sketch(model, story.states(), {rules.begin(), rules.end()});
}

Sketch sketch_of(const Model& model) { return readable_sketch(model, model.states.ids(), model.rule_ids()); }

std::string Figures::html(const Sketch& sketch, bool downwards, std::string_view legend) {
    constexpr std::size_t most_parts = 600;
    Drawing drawing{"", fmt::format("it would have more than {} nodes and edges", most_parts)};
    if (sketch.nodes() + sketch.edges() <= most_parts) {
        const auto [entry, is_new] = drawn_.try_emplace(sketch.dot(downwards));
        if (is_new) entry->second = draw_(entry->first);
        drawing = entry->second;
    }
    const std::size_t begin = drawing.svg.find("<svg");
    if (begin == std::string::npos) {
        missing_ = drawing.missing;
        return element("p", "missing", "The drawing is missing: " + html_text(missing_) + '.');
    }
    return fmt::format(
        "<figure><div class=\"frame\">{}</div><figcaption><span class=\"zoom\">"
        "<button class=\"in\" aria-label=\"Zoom in\">+</button><button class=\"out\" aria-label=\"Zoom out\">&#8722;"
        "</button><button class=\"fit\">Fit</button></span>{}{}</figcaption></figure>\n",
        drawing.svg.substr(begin), legend, sketch.nodes() < sketch.states() ? " A box stands for several states." : "");
}

}  // namespace recount::report
