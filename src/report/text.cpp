#include "report/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/printing.hpp"
#include "report/caption.hpp"
#include "report/estimate.hpp"
#include "report/run_table.hpp"
#include "report/words.hpp"

namespace recount::report {
namespace {

enum Colour : std::uint8_t { red = 31, green = 32, yellow = 33 };

std::string painted(std::string_view text, Colour colour, bool wanted) {
    return wanted ? fmt::format("\033[1;{}m{}\033[0m", int{colour}, text) : std::string(text);
}

/// A sentence about a check.
std::string remark(const std::string& text, const TextStyle& style) {
    return style.width ? paragraph("  ", text, 4, *style.width) : "  " + text + '\n';
}

std::string heading(const CheckResult& result, const TextStyle& style) {
    const Colour colour = result.verdict == Verdict::holds ? green : result.verdict == Verdict::fails ? red : yellow;
    const std::string_view verdict = name_of(result.verdict);
    const std::string first = painted(verdict, colour, style.colour) + "  ";
    const std::string text = spell(result.check.name) + ": " + echo(result.check);
    return style.width ? paragraph(first, text, verdict.size() + 2, *style.width) : first + text + '\n';
}

std::string witness_text(const Model& model, const CheckResult& result, const Witness& witness,
                         const TextStyle& style) {
    constexpr std::size_t most_steps = 200;
    constexpr std::size_t usual_width = 100;
    constexpr std::string_view margin = "    ";
    const Caption caption = caption_of(model, result, witness);
    std::string text = remark(caption.title, style);
    if (!witness.run.steps.empty()) {
        const std::size_t width = style.width.value_or(usual_width) - margin.size();
        const Table table = run_table(model, story_of(model, witness, most_steps), caption.mark, width);
        for (const std::string& line : lines_of(table, width)) text += fmt::format("{}{}\n", margin, line);
    }
    return text + remark(caption.meaning, style);
}

std::string statistics_text(const Effort& effort, std::string_view margin) {
    const Statistics& figures = effort.statistics;
    std::vector<std::string> phases;
    for (const PhaseTime& phase : figures.phases) {
        phases.push_back(fmt::format("{} {:.3f} s", phase.phase, phase.seconds));
    }
    std::vector<std::string> methods;
    for (const MethodCost& cost : figures.methods)
        methods.push_back(fmt::format("{} {:.3f} s", cost.method, cost.seconds));
    const std::string closure = figures.nodes == 0 ? "" : fmt::format("{} in the largest closure, ", figures.nodes);
    return fmt::format(
        "{0}method: {1}; native {2:.3f} s, Z3 and proofs {3:.3f} s, {4} obligations\n"
        "{0}nodes: {5}{6} at the peak, {7} garbage collections\n"
        "{0}cache: {8} hits of {9} look-ups\n{0}phases: {10}\n{0}spent: {11}\n",
        margin, figures.method.empty() ? "none finished" : figures.method, effort.native_seconds, effort.smt_seconds,
        figures.obligations, closure, figures.peak_nodes, figures.collections, figures.cache_hits,
        figures.cache_lookups, fmt::join(phases, ", "), fmt::join(methods, ", "));
}

std::string cubes_text(const Model& model, const std::vector<Cube>& cubes) {
    const auto constant = [&](bool value) { return spell(model, *constant_set(value)); };
    if (cubes.empty()) return constant(false) + '\n';
    if (cubes.size() == 1) {
        const std::string text = spell_briefly(model, cubes.front());
        return (text == "true" ? constant(true) : text) + '\n';
    }
    std::string text;
    for (const Cube& cube : cubes) text += (text.empty() ? "( " : "\n| ") + spell_briefly(model, cube);
    return text + " )\n";
}

/// The part of the line around the column, and a caret under that.
std::string excerpt(const Location& where) {
    constexpr std::size_t reach = 70;
    std::string line;
    std::size_t indent = 0;
    std::string_view rest = where.text;
    for (std::size_t column = 1; !rest.empty() && column < where.column + reach; ++column) {
        const std::size_t bytes = first_character(rest).bytes;
        if (column + reach == where.column) line = "...";
        if (column + reach > where.column) line += rest.front() == '\t' ? " " : printable(rest.substr(0, bytes));
        if (column + reach >= where.column && column < where.column) indent = display_width(line);
        rest.remove_prefix(bytes);
    }
    return fmt::format("  {}{}\n  {:>{}}\n", line, rest.empty() ? "" : "...", '^', indent + 1);
}

}  // namespace

std::string as_text(const Model& model, const CheckResult& result, const TextStyle& style) {
    const bool refuted = result.confirmation.level == Confirmation::Level::refuted;
    std::string text = heading(result, style);
    for (const std::string& line : remarks(model, result)) text += remark(line, style);
    if (result.witness) text += witness_text(model, result, *result.witness, style);
    if (result.opposing_witness) text += witness_text(model, result, *result.opposing_witness, style);
    if (!result.invariant.empty()) text += remark("invariant:", style);
    for (const std::string& line : invariant_lines(result)) text += "    " + line + '\n';
    if (result.verdict != Verdict::unknown || refuted) text += remark(assurance(model, result), style);
    return style.statistics ? text + statistics_text(result.effort, "  ") : text;
}

std::string summary(const std::vector<CheckResult>& results) {
    std::vector<std::string> parts;
    for (const Verdict verdict : {Verdict::holds, Verdict::fails, Verdict::unknown}) {
        const auto count = std::ranges::count(results, verdict, &CheckResult::verdict);
        const std::string_view word = name_of(verdict);
        if (count > 0) {
            parts.push_back(
                fmt::format("{} {}", count, count > 1 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word));
        }
    }
    return fmt::format("{}: {}\n", plural(static_cast<Count>(results.size()), "check"), fmt::join(parts, ", "));
}

std::string set_as_text(const Model& model, const CheckResult& result, const TextStyle& style) {
    const std::string statistics = style.statistics ? statistics_text(result.effort, "# ") : "";
    if (!result.description) {
        return fmt::format("{}  {}\n{}", painted("unknown", yellow, style.colour), printable(result.reason),
                           statistics);
    }
    const SetDescription& set = *result.description;
    std::string text = "# empty\n";
    if (!set.sizes.empty()) {
        text =
            fmt::format("# {}; numbers of agents: {}\n",
                        !set.count ? "infinite"
                                   : fmt::format("finite, {} configuration{}", *set.count, set.count == "1" ? "" : "s"),
                        in_words(set.sizes));
    }
    text += cubes_text(model, set.cubes);
    if (set.truncated) {
        text += fmt::format("# This is only a part of the set: its first {}. --max-cubes 0 prints all.\n",
                            plural(static_cast<Count>(set.cubes.size()), "cube"));
    }
    return fmt::format("{}# {}\n{}", text, in_words(result.confirmation), statistics);
}

std::string as_text(const Estimate& estimate) {
    const EstimateFigures figures(estimate);
    std::string text = fmt::format(
        "estimate, not a proof: {} of {} runs reached the target, {:.1f}% (95% confidence: {:.1f}% to {:.1f}%)\n",
        estimate.steps.size(), estimate.runs(), 100 * figures.share, 100 * figures.low, 100 * figures.high);
    if (!estimate.steps.empty()) {
        text += fmt::format("  steps needed: least {}, median {}, mean {:.1f}, most {}\n", estimate.steps.front(),
                            figures.median, figures.mean, estimate.steps.back());
    }
    if (estimate.runs() > estimate.steps.size()) {
        text += fmt::format("  the others: {} ended in a deadlock, {} at the step limit\n", estimate.deadlocked,
                            estimate.cut_short);
    }
    if (estimate.durations && !estimate.durations->interactions.empty()) {
        const auto line = [](std::string_view name, const SampleMean& sample) {
            const auto& range = sample.confidence;
            return fmt::format(
                "    {}: mean {:.1f}{}\n", name, sample.mean,
                range ? fmt::format(" (95% confidence: {:.1f} to {:.1f})", range->front(), range->back()) : "");
        };
        text += fmt::format("  if idle meetings count too, over the {} that reached the target:\n",
                            plural(std::ssize(estimate.durations->interactions), "run")) +
                line("interactions", SampleMean(estimate.durations->interactions)) +
                line("parallel time", SampleMean(estimate.durations->parallel_time));
    }
    if (!estimate.reason.empty()) text += fmt::format("  stopped early: {}\n", estimate.reason);
    return text + fmt::format("  scheduler: {}\n  step limit: {}; seed: {}\n", scheduler_description(estimate),
                              estimate.step_limit, estimate.seed);
}

std::string as_text(const std::vector<ReplayedRun>& runs) {
    std::string text;
    for (const auto& [name, steps, fault] : runs) {
        if (!name.empty()) text += spell(name) + ": ";
        if (!fault) {
            text += fmt::format("a valid run of {}; its ends are not compared with any query\n",
                                plural(static_cast<Count>(steps), "step"));
        } else {
            text +=
                fmt::format("not a run: {}{}\n",
                            fault->step == 0 ? "" : fmt::format("step {} is impossible: ", fault->step), fault->reason);
        }
    }
    return text;
}

std::string as_text(const Diagnostic& diagnostic, std::string_view severity, bool colour) {
    const Location& where = diagnostic.where;
    std::string place = where.file.empty() ? "recount" : printable(where.file);
    if (where.line > 0) place += fmt::format(":{}:{}", where.line, where.column);
    const std::string first =
        fmt::format("{}: {}: {}\n", place, painted(severity, severity == "error" ? red : yellow, colour),
                    printable(diagnostic.message));
    return where.text.empty() ? first : first + excerpt(where);
}

}  // namespace recount::report
