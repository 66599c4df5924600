#include "report/html/chart.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "model/analysis/mentions.hpp"
#include "model/printing.hpp"
#include "report/cells.hpp"
#include "report/html/markup.hpp"
#include "support/text.hpp"

namespace recount::report {
namespace {

/// A line from the middle of this lane to the middle of another.
std::string wire(std::string_view kind, std::size_t from, std::size_t to) {
    return fmt::format(R"(<i class="wire {} {}" style="--lanes:{}"></i>)", kind, to < from ? "left" : "right",
                       to < from ? from - to : to - from);
}

class ChartWriter {
public:
    ChartWriter(const Model& model, const Story& story, const Sketch& sketch)
        : model_(model), story_(story), sketch_(sketch) {
        for (const Scene& scene : story.scenes) {
            const bool step = scene.kind == Scene::Kind::step;
            conditions_ =
                conditions_ || !model.variables.empty() || !model.counters.empty() || (step && rule(scene).guard);
            broadcasts_ = broadcasts_ || (step && rule(scene).is_broadcast());
        }
    }

    [[nodiscard]] std::string table(const std::string& mark) const {
        std::vector<std::string> headings{R"(<th class="number">step</th>)"};
        for (std::size_t i = 1; i <= story_.lanes; ++i)
            headings.push_back(element("th", "lane", fmt::format("agent {}", i)));
        if (story_.lanes == 0) headings.emplace_back("<th>who moves</th>");
        if (story_.lanes == 0 && broadcasts_) {
            headings.insert(headings.end(), {R"(<th class="signal"></th>)", "<th>who hears</th>"});
        }
        if (conditions_) headings.emplace_back(R"(<th class="aside">guard and variables</th>)");
        if (story_.lanes == 0) headings.emplace_back("<th>new counts</th>");
        std::string html = fmt::format("<div class=\"scroll\"><table class=\"chart\" style=\"{}\">\n<thead><tr>",
                                       widths(headings.size()));
        for (const std::string& heading : headings) html += heading;
        html += "</tr></thead>\n<tbody>\n";
        const auto across = [&](const std::string& text) {
            return fmt::format(R"(<td class="across" colspan="{}">{}</td></tr>)", headings.size(), html_text(text));
        };
        for (const Scene& scene : story_.scenes) {
            html += fmt::format("<tr class=\"step\"{}>", changes(scene));
            html += scene.kind == Scene::Kind::gap ? across(scene.label) : cells(scene) + "</tr>\n";
            if (scene.marked && !mark.empty()) html += "<tr class=\"mark\">" + across(mark);
        }
        return html + "</tbody></table></div>\n";
    }

private:
    [[nodiscard]] const Rule& rule(const Scene& scene) const { return model_.rules[scene.step.rule].as_written(); }
    /// What page.css needs to find the least width of the table: the number of asides, whose width it sets itself, and
    /// the characters that the columns of names need so that no name breaks, unless it is very long.
    [[nodiscard]] std::string widths(std::size_t columns) const {
        constexpr std::size_t padding = 3, narrowest = 6, widest = 32;
        std::size_t name = narrowest;
        for (const StateId state : story_.states()) name = std::max(name, display_width(spell(model_, state)));
        for (const Scene& scene : story_.scenes) {
            if (scene.kind == Scene::Kind::step) name = std::max(name, display_width(signal_of(model_, rule(scene))));
        }
        const std::size_t asides = (conditions_ ? 1 : 0) + (story_.lanes == 0 ? 1 : 0);
        const std::size_t characters = (columns - 1 - asides) * (std::min(name, widest) + padding);
        return fmt::format("--asides:{};--characters:{}", asides, characters);
    }

    [[nodiscard]] std::string box(std::optional<StateId> state, std::string_view kind = "") const {
        return element("span", fmt::format("box {}", kind), html_name(spell(model_, state)));
    }
    static std::string times(Count count) {
        return count == 1 ? "" : element("span", "times", fmt::format("{} &#215;", count));
    }

    /// The attributes that the script reads.
    [[nodiscard]] std::string changes(const Scene& scene) const {
        std::string counts;
        std::string values;
        for (const auto [state, count] : scene.counts) {
            counts += fmt::format("{}:{}:{} ", std::size_t{state}, std::size_t{sketch_.node_of(state)}, count);
        }
        for (const auto [variable, value] : scene.values) {
            values +=
                fmt::format(" data-value{}=\"{}\"", std::size_t{variable}, html_text(spell(model_, variable, value)));
        }
        for (const auto [counter, value] : scene.counters)
            values += fmt::format(R"( data-valuec{}="{}")", std::size_t{counter}, value);
        std::string html = fmt::format(" data-counts=\"{}\"{}", counts, values);
        if (scene.kind != Scene::Kind::step) return html;
        return html + fmt::format(R"( data-movers="{}" data-receivers="{}")",
                                  fmt::join(sketch_.edges_of(rule(scene).movers(), rule(scene).signal), " "),
                                  fmt::join(sketch_.edges_of(scene.step.receivers, Signal::reception), " "));
    }

    [[nodiscard]] std::string cells(const Scene& scene) const {
        std::string html = element("td", "number", scene.label);
        for (std::size_t lane = 0; lane < story_.lanes; ++lane)
            html += fmt::format("<td class=\"lane{}\">", scene.lanes[lane] ? "" : " vacant") + lane_cell(scene, lane) +
                    "</td>";
        if (story_.lanes == 0) html += crowd_cells(scene);
        if (conditions_) {
            const std::string guard = guard_cell(model_, scene);
            html += fmt::format("<td class=\"aside\">{}{}</td>",
                                element("div", "guard", guard.empty() ? "" : html_phrases("if " + guard)),
                                element("div", "writes", html_phrases(shared_cell(model_, scene))));
        }
        if (story_.lanes == 0) html += "<td class=\"aside\">" + html_phrases(counts_cell(model_, scene)) + "</td>";
        return html;
    }

    [[nodiscard]] std::string lane_cell(const Scene& scene, std::size_t lane) const {
        const auto part = std::ranges::find(scene.parts, lane, &Part::agent);
        if (part == scene.parts.end()) return "";
        if (part->role == Part::Role::present) return box(part->to);
        const std::size_t first = scene.parts.front().agent;
        const std::string label =
            html_name(is_meeting(rule(scene)) && !rule(scene).is_broadcast() ? "meet" : signal_of(model_, rule(scene)));
        // The other cells hold the label too, invisibly, so that the wires stay at one height however the label wraps.
        std::string top = element("b", lane == first ? "" : "unseen", label);
        if (part->role == Part::Role::receiver) return strip(top) + arrival(*part, "receiver");
        if (part->role == Part::Role::seen) {
            return strip(top + element("em", "", "seen") + wire("seen", lane, first)) + box(part->to, "seen");
        }
        for (const Part& other : scene.parts) {
            if (other.role == Part::Role::receiver) top += wire("message", lane, other.agent);
        }
        if (lane != first) top += wire("meeting", lane, first);
        return (scene.parts.size() == 1 && label.empty() ? "" : strip(top)) + times(scene.step.times) +
               arrival(*part, "mover");
    }

    [[nodiscard]] std::string arrival(const Part& part, std::string_view kind) const {
        if (!part.to) return element("span", fmt::format("box {} gone", kind), "leaves");
        return (part.from ? "" : element("span", "times", "new")) + box(part.to, kind);
    }

    /// The top of a cell, where the wires run.
    static std::string strip(const std::string& html) { return "<div class=\"strip\">" + html + "</div>"; }

    [[nodiscard]] std::string moves(const std::vector<Move>& all, std::string_view kind, Count firings) const {
        constexpr std::size_t most = 12;
        std::string html;
        for (std::size_t i = 0; i < std::min(most, all.size()); ++i) {
            const auto [from, to, count] = all[i];
            html += element("div", "move", times(firings) + times(count) + box(from) + " &#8594; " + box(to, kind));
        }
        return all.size() > most ? html + fmt::format("and {} more", all.size() - most) : html;
    }

    [[nodiscard]] std::string crowd_cells(const Scene& scene) const {
        if (scene.kind != Scene::Kind::step) return broadcasts_ ? "<td></td><td></td><td></td>" : "<td></td>";
        std::string movers = "<td>" + moves(rule(scene).movers(), "mover", scene.step.times) + "</td>";
        if (!broadcasts_) return movers;
        const std::string signal = element("b", "", html_name(signal_of(model_, rule(scene))));
        const bool heard = !scene.step.receivers.empty();
        return fmt::format("{}<td class=\"signal\">{}{}</td><td>{}</td>", movers, signal,
                           heard ? strip(wire("message", 0, 1)) : "",
                           heard || signal.empty() ? moves(scene.step.receivers, "receiver", 1) : "nobody");
    }

    const Model& model_;
    const Story& story_;
    const Sketch& sketch_;
    bool conditions_ = false;
    bool broadcasts_ = false;
};

}  // namespace

std::string sequence_chart(const Model& model, const Story& story, const Sketch& sketch, const std::string& mark) {
    return ChartWriter(model, story, sketch).table(mark);
}

std::string variable_panel(const Model& model, const Story& story) {
    constexpr std::size_t most = 40;
    std::set<VariableId> variables;
    for (const Scene& scene : story.scenes) {
        for (const Write& write : scene.values) variables.insert(write.variable);
        if (scene.kind != Scene::Kind::step) continue;
        for (const VariableId variable : variables_of(model.rules[scene.step.rule])) variables.insert(variable);
    }
    std::string html;
    auto variable = variables.begin();
    for (std::size_t i = 0; i < std::min(most, variables.size()); ++i, ++variable) {
        html +=
            fmt::format(R"(<li>{} = <b data-variable="{}">{}</b></li>)", html_text(spell(model, *variable)),
                        std::size_t{*variable}, html_text(spell(model, *variable, model.variables[*variable].initial)));
    }
    const std::vector<StateId> counters = model.counter_ids();
    for (const StateId id : std::span(counters).first(std::min(most, counters.size()))) {
        html += fmt::format(R"(<li>{} = <b data-variable="c{}">{}</b></li>)", html_text(spell(model, id)),
                            std::size_t{id}, model.counter(id).initial);
    }
    if (variables.size() > most) html += fmt::format("<li>and {} more</li>", variables.size() - most);
    return element("ul", "variables", html);
}

}  // namespace recount::report
