// The script on the page never turns a name into markup: it reads numbers, and copies the values of variables as text.

#include "report/html/page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "report/caption.hpp"
#include "report/html/chart.hpp"
#include "report/html/glossary.hpp"
#include "report/html/markup.hpp"
#include "report/html/page_assets.hpp"
#include "report/words.hpp"
#include "support/text.hpp"

namespace recount::report {
namespace {

constexpr std::string_view run_legend =
    R"(<ul class="legend" aria-label="What the colours mean">
<li><i class="key mover"></i>an agent that moves</li>
<li><i class="key receiver"></i>an agent that hears</li>
<li><i class="key seen"></i>an agent that the guard needs</li>
<li><i class="key occupied"></i>a state with agents in it</li>
<li><i class="key agents"></i>their number</li>
<li><i class="key changed"></i>a variable that the step writes</li></ul>
)";

std::string size_strip(const Cutoff& cutoff) {
    constexpr Count most_single_cells = 40;
    std::map<Interval, bool> stretches;
    for (const Interval bad : cutoff.bad_sizes) stretches[bad] = false;
    for (const Interval good : cutoff.good_sizes) stretches[good] = true;
    std::string cells;
    for (const auto& [range, good] : stretches) {
        const auto cell = [&, good = good](const std::string& label) {
            cells += fmt::format(R"(<li class="{0}" title="{0}">{1} {2}</li>)", good ? "good" : "bad", label,
                                 good ? "&#10003;" : "&#10007;");
        };
        if (cutoff.value > most_single_cells || (range.bounded() && range.high > most_single_cells)) {
            cell(in_words(Sizes{range}));
            continue;
        }
        const Count last = range.bounded() ? range.high : range.low + 2;
        for (Count size = range.low; size <= last; ++size) {
            cell(fmt::format("{}{}", size, size == last && !range.bounded() ? " or more" : ""));
        }
    }
    return fmt::format("<ol class=\"sizes\" aria-label=\"good and bad numbers of agents\">{}</ol>\n", cells);
}

std::string sentence(std::string_view kind, std::string_view text) {
    return element("p", kind, html_text(text)) + '\n';
}

std::string verdict_and_name(const CheckResult& result) {
    const std::string_view verdict = name_of(result.verdict);
    return element("span", fmt::format("verdict {}", verdict), verdict) + ' ' + html_text(result.check.name);
}

/// The chart, and beside or above it the drawing and the variables, which follow the step that is chosen.
std::string witness_html(const Model& model, const CheckResult& result, const Witness& witness, Figures& figures) {
    constexpr std::size_t most_steps = 2000;
    constexpr std::size_t most_lanes_beside = 4;
    const Caption caption = caption_of(model, result, witness);
    std::string html =
        element("p", "caption", element("b", "", html_text(caption.title)) + ": " + html_text(caption.meaning));
    if (witness.run.steps.empty()) return html;
    const Story story = story_of(model, witness, most_steps);
    const Sketch sketch = sketch_of(model, story);
    const bool beside = story.lanes <= most_lanes_beside;
    const std::string panel =
        "<p class=\"controls\"><button class=\"previous\">&#8592; Previous</button> "
        "<button class=\"next\">Next &#8594;</button> <output></output></p>\n" +
        variable_panel(model, story) + figures.html(sketch, beside, "What the run uses.");
    return html + std::string(run_legend) +
           element("div", beside ? "run beside" : "run above",
                   element("aside", "", panel) + sequence_chart(model, story, sketch, caption.mark));
}

std::string check_html(const Document& document, const CheckResult& result, Figures& figures) {
    const Model& model = document.model;
    std::string html = element("h3", "", verdict_and_name(result)) +
                       element("p", "query", element("code", "", html_text(echo(result.check)))) +
                       sets_used_by(document, result.check.query);
    for (const std::string& line : remarks(model, result)) html += sentence("", line);
    if (result.cutoff) html += size_strip(*result.cutoff);
    if (!result.invariant.empty()) {
        html += sentence(
            "", "This invariant holds at the start, is kept by every rule, and rules out what the check forbids:");
        std::string lines;
        for (const std::string& line : invariant_lines(result)) lines += html_text(line) + '\n';
        html += element("pre", "invariant", lines);
    }
    if (result.witness) html += witness_html(model, result, *result.witness, figures);
    if (result.opposing_witness) html += witness_html(model, result, *result.opposing_witness, figures);
    const bool refuted = result.confirmation.level == Confirmation::Level::refuted;
    if (result.verdict != Verdict::unknown || refuted) html += sentence("confirmation", assurance(model, result));
    return element("article", "check", html) + '\n';
}

}  // namespace

Section html_section(const Document& document, const std::vector<CheckResult>& results, const Draw& draw) {
    const Model& model = document.model;
    Figures figures(draw);
    std::string contents;
    std::string checks;
    for (const CheckResult& result : results) {
        contents += element("button", "", verdict_and_name(result));
        checks += check_html(document, result, figures);
    }
    const std::string about =
        element("h3", "", "The model: " + plural(static_cast<Count>(model.agent_states()), "state")) +
        figures.html(sketch_of(model), false,
                     "Point at a state: the rules that leave it turn orange, and those that enter it blue. Receptions "
                     "are dashed.") +
        model_glossary(document);
    return {element("section", "",
                    element("h2", "", html_text(document.file) + constants_in_force(document)) +
                        element("nav", "", results.size() > 1 ? contents : "") + checks +
                        element("article", "model", about)),
            figures.missing()};
}

std::string html_page(const std::vector<std::string>& sections) {
    return fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
        "content=\"width=device-width, initial-scale=1\">\n"
        "<title>recount report</title>\n<link rel=\"icon\" "
        "href=\"data:,\">\n<style>\n{}</style>\n</head>\n<body>\n<h1>recount "
        "report</h1>\n{}<script>\n{}</script>\n</body>\n</html>\n",
        page_style, fmt::join(sections, ""), page_script);
}

}  // namespace recount::report
