#include "report/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "report/layout.hpp"

namespace recount::report {
namespace {

/// A state that the target needs occupied and that a rule leaves, if the target is of that form.
std::optional<StateId> passing_target(const Model& model, const Query& query) {
    if (query.kind != QueryKind::cutoff || query.until || query.property) return std::nullopt;
    const auto* sum = unnamed(*query.right).as<Sum>();
    if (sum == nullptr || sum->terms.size() != 1 || sum->range.low == 0) return std::nullopt;
    const StateId state = sum->terms.front().state;
    const bool left = std::ranges::any_of(model.rules, [&](const Rule& rule) {
        return std::ranges::any_of(rule.effect(),
                                   [&](Term term) { return term.state == state && term.coefficient < 0; });
    });
    return left ? std::optional(state) : std::nullopt;
}

/// The first few.
std::string listed(const Model& model, const std::vector<Weights>& sums) {
    constexpr std::size_t most = 8;
    std::string text;
    for (std::size_t i = 0; i < sums.size() && i < most; ++i) text += (i == 0 ? "" : ", ") + spell(model, sums[i]);
    return sums.size() > most ? fmt::format("{} and {} more", text, sums.size() - most) : text;
}

std::string how_far(const Exploration& explored, QueryKind kind) {
    const std::string range = "with up to " + plural(explored.up_to, "agent");
    if (kind == QueryKind::cutoff) {
        return explored.sizes.empty() ? "no size is bad " + range
                                      : fmt::format("{}, the bad sizes are {}", range, in_words(explored.sizes));
    }
    if (kind == QueryKind::maximum) return "the runs were explored " + range;
    if (kind == QueryKind::finite && explored.sizes.empty()) return "the set has no member " + range;
    if (kind == QueryKind::finite) return fmt::format("{}, the set has the sizes: {}", range, in_words(explored.sizes));
    const std::string_view what = kind == QueryKind::reaches ? "such run" : "counterexample";
    return explored.sizes.empty() ? fmt::format("there is no {} {}", what, range)
                                  : fmt::format("{}, these sizes have a witness: {}", range, in_words(explored.sizes));
}

/// Only sizes that the start has are called good or bad.
std::string cutoff_in_words(const Cutoff& cutoff) {
    const Sizes& settled = cutoff.positive ? cutoff.good_sizes : cutoff.bad_sizes;
    const Sizes& others = cutoff.positive ? cutoff.bad_sizes : cutoff.good_sizes;
    if (settled.empty()) return "the start has no configuration with an agent, so no size is good or bad";
    const Sizes last = restricted(settled, {cutoff.value, unbounded});
    const std::string from = last.size() == 1 && !last.front().bounded()
                                 ? fmt::format("from {} on", plural(last.front().low, "agent"))
                                 : fmt::format("for {} agent{}", in_words(last), last == Sizes{{1, 1}} ? "" : "s");
    const std::string_view first = cutoff.positive ? "almost sure" : "fails";
    const std::string_view second = cutoff.positive ? "fails" : "almost sure";
    return fmt::format("{} cut-off {}: {} {}{}{}", cutoff.positive ? "positive" : "negative", cutoff.value, first, from,
                       is_finite(last) ? ", and the start has no more" : "",
                       others.empty() ? "" : fmt::format("; {} for {}", second, in_words(others)));
}

std::string maximum_in_words(const std::optional<Count>& maximum) {
    if (!maximum) return "there is no maximum: the start is empty";
    return *maximum == unbounded ? "there is no maximum: the sum is unbounded"
                                 : fmt::format("the maximum is {}", *maximum);
}

/// The sizes of the start, where its form shows them exactly.
Sizes starting_sizes(const Model& model, const Query& query) {
    constexpr std::size_t most_boxes = 16;
    if (query.is_about_protocol()) return {{model.protocol->min_size, unbounded}};
    if (!query.has_initial_set()) return {};
    std::vector<Interval> sizes;
    try {
        for (const Box& box : as_boxes(model, *query.left, most_boxes).value_or(std::vector<Box>())) {
            sizes.push_back(
                std::accumulate(box.agents.begin(), box.agents.end() - std::ssize(model.counters), Interval{}));
        }
    } catch (const LimitReached&) {
        return {};
    }
    return restricted(merged(std::move(sizes)), {1, unbounded});
}

/// For which numbers of agents the verdict is proved, such as " for 2 to 5 agents". Empty if one run shows the verdict,
/// or the sizes of the start are not known.
std::string scope_of(const Model& model, const CheckResult& result) {
    const QueryKind kind = result.check.query.kind;
    if (result.witness && kind != QueryKind::cutoff && kind != QueryKind::maximum) return "";
    const Sizes sizes = starting_sizes(model, result.check.query);
    if (sizes.empty()) return "";
    if (!is_conservative(model) && (sizes.size() > 1 || is_finite(sizes)))
        return fmt::format(" for {} agent{} at the start", in_words(sizes), sizes == Sizes{{1, 1}} ? "" : "s");
    if (sizes.size() > 1 || is_finite(sizes)) {
        return fmt::format(" for {} agent{}", in_words(sizes), sizes == Sizes{{1, 1}} ? "" : "s");
    }
    return " for every number of agents" + (sizes[0].low > 1 ? fmt::format(" from {} on", sizes[0].low) : "");
}

/// The sizes that were settled in time are likely to be settled again. Beyond some twenty, they tell nothing new.
std::string advice_to_bound(const Model& model, const CheckResult& result, Count fewest) {
    constexpr Count telling_sizes = 20;
    constexpr std::size_t longest = 60;
    const Count settled = result.explored ? result.explored->up_to : 0;
    const std::string start = spell(model, *result.check.query.left);
    return fmt::format(
        "to get an answer, bound the start, as in '({}) & {} <= {}'; or start from a set that you know to be an "
        "invariant, which leaves less to find",
        start.size() <= longest ? start : "START", spell_size(model),
        std::clamp(settled, fewest, capped_sum(fewest, telling_sizes)));
}

std::string claim_in_words(Claim claim) {
    return claim == Claim::minimal ? "that fewer agents do not suffice" : "the " + std::string(name_of(claim));
}

}  // namespace

std::string in_words(const Sizes& sizes) {
    constexpr std::size_t most = 20;
    std::vector<std::string> parts;
    for (const auto [low, high] : sizes) {
        parts.push_back(low == high         ? std::to_string(low)
                        : high == unbounded ? fmt::format("{} or more", low)
                                            : fmt::format("{} to {}", low, high));
    }
    if (parts.size() > most) {
        parts.erase(parts.begin() + most - 1, parts.end() - 1);
        parts.insert(parts.end() - 1, "...");
    }
    return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ", "));
}

std::string in_words(const Model& model, const Move& move) {
    const std::string count = move.count == 1 ? "" : fmt::format("{}*", move.count);
    return fmt::format("{}{} -> {}", count, spell(model, move.from), spell(model, move.to));
}

std::string in_words(const Confirmation& confirmation, std::string_view scope) {
    const std::string why = confirmation.detail.empty() ? "" : " (" + printable(confirmation.detail) + ')';
    std::vector<std::string_view> provers;
    for (const Prover prover : confirmation.proved_by)
        provers.emplace_back(prover == Prover::z3 ? "Z3" : "the checker");
    std::vector<std::string> gaps;
    for (const Claim claim : confirmation.unproved) {
        if (claim != Claim::theorem) gaps.push_back(claim_in_words(claim));  // The detail names the theorem.
    }
    switch (confirmation.level) {
        case Confirmation::Level::proved:
            return fmt::format("proved by {}{}{}{}{}", fmt::join(provers, " and "), scope, why,
                               gaps.empty() ? "" : "; not proved: ", fmt::join(gaps, ", "));
        case Confirmation::Level::bounded:
            return fmt::format("not proved, but Z3 agrees up to {}{}", plural(confirmation.up_to, "agent"), why);
        case Confirmation::Level::refuted:
            return "refuted: please report this, with the model";
        default:
            return "not proved" + why;
    }
}

std::string assurance(const Model& model, const CheckResult& result) {
    const bool by_z3 = result.decided_by == std::vector<std::string>{"smt"};
    const std::optional<Property>& property = result.check.query.property;
    const bool by_chance = result.verdict == Verdict::holds && result.check.query.kind == QueryKind::ensures &&
                           property->kind != Property::Kind::always;
    return std::string(by_chance ? "with probability 1; " : "") + (by_z3 ? "decided by Z3; " : "") +
           in_words(result.confirmation, scope_of(model, result));
}

std::string echo(const Check& check) {
    constexpr std::size_t longest = 200;
    return shortened(printable(check.text), longest);
}

std::vector<std::string> remarks(const Model& model, const CheckResult& result) {
    constexpr std::size_t longest = 1000;
    std::vector<std::string> lines;
    const Query& query = result.check.query;
    const bool known = result.verdict != Verdict::unknown;
    if (!known) lines.push_back(shortened(printable(result.reason), longest));
    const Count fewest = query.has_initial_set() ? std::max<Count>(fewest_agents(model, *query.left), 1) : 1;
    if (result.explored && result.explored->up_to >= fewest) lines.push_back(how_far(*result.explored, query.kind));
    if (result.growing && !result.growing->empty()) {
        std::vector<Weights> counts;
        for (const StateId state : *result.growing) counts.push_back({{state, 1}});
        lines.push_back("these counts keep growing with the number of agents: " + listed(model, counts));
    }
    if (result.growing && query.has_initial_set() && is_conservative(model))
        lines.push_back(advice_to_bound(model, result, fewest));
    if (result.maximum || (known && query.kind == QueryKind::maximum))
        lines.push_back(maximum_in_words(result.maximum));
    if (result.verdict == Verdict::fails && query.kind == QueryKind::reaches) {
        lines.emplace_back("no run from the start gets there");
    }
    if (result.cutoff) {
        lines.push_back(cutoff_in_words(*result.cutoff));
        if (const auto state = passing_target(model, query)) {
            lines.push_back(fmt::format(
                "note: {0} can be left, so this asks that it always stays reachable; to count a first visit as a win, "
                "write 'cutoff ... until {0}'",
                spell(model, *state)));
        }
    }
    if (result.predicate) {
        const bool whole = display_width(*result.predicate) <= longest;
        lines.push_back("computes " + shortened(*result.predicate, longest) + (whole ? "" : " (--json has it all)"));
    }
    if (result.descent) {
        const bool has_bad_sizes = result.cutoff && !result.cutoff->bad_sizes.empty();
        lines.push_back(std::string(has_bad_sizes ? "by descent, from the cut-off on: " : "by descent: ") +
                        (result.descent->empty() ? "the goal is never more than a fixed number of steps away"
                                                 : "on the way to the goal, these counts go down in turn: " +
                                                       listed(model, *result.descent)));
    } else if (!result.no_invariant.empty())
        lines.push_back("no invariant: " + printable(result.no_invariant));
    return lines;
}

std::vector<std::string> invariant_lines(const CheckResult& result) {
    if (result.invariant.size() == 1) return result.invariant;
    std::vector<std::string> lines;
    for (const std::string& condition : result.invariant) lines.push_back((lines.empty() ? "( " : "& ") + condition);
    if (!lines.empty()) lines.back() += " )";
    return lines;
}

}  // namespace recount::report
