#include "report/caption.hpp"

#include <fmt/format.h>

#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "model/builtin_sets.hpp"
#include "model/counters.hpp"
#include "model/printing.hpp"
#include "report/layout.hpp"

namespace recount::report {
namespace {

std::string title_of(const Model& model, const CheckResult& result, const Witness& witness) {
    const Query& query = result.check.query;
    // A bad size is no counterexample to a cut-off that is positive or still undecided.
    const bool small_size = query.kind == QueryKind::cutoff && (!result.cutoff || result.cutoff->positive);
    const std::string_view what = small_size                         ? "bad size"
                                  : query.kind == QueryKind::reaches ? "run"
                                  : query.kind == QueryKind::maximum ? "run to the maximum"
                                  : query.kind == QueryKind::empty   ? "member"
                                  : query.is_about_protocol()        ? "bad input"
                                                                     : "counterexample";
    std::string start = plural(model.size_of(witness.run.start), "agent");
    const auto changes_size = [&](const Step& step) {
        std::vector<Move> moves = model.rules[step.rule].as_written().movers();
        std::ranges::copy(written_receivers(model, step.receivers), std::back_inserter(moves));
        return std::ranges::any_of(moves, [](const Move& move) { return !move.from || !move.to; });
    };
    if (std::ranges::any_of(witness.run.steps, changes_size)) start += " at the start";
    for (const StateId id : model.counter_ids()) {
        if (model.counter(id).is_parameter)
            start += fmt::format(", {} = {}", spell(model, id), witness.run.start.agents[id]);
    }
    return fmt::format("{} {}, {}{}", witness.minimal ? "smallest" : "a", what, start,
                       witness.minimal ? "" : " (perhaps not the fewest; --patience searches longer)");
}

class Explainer {
public:
    Explainer(const Model& model, const Check& check, const Witness& witness)
        : model_(model), check_(check), witness_(witness), moves_(!witness.run.steps.empty()) {}

    [[nodiscard]] std::string meaning() const {
        const Query& query = check_.query;
        if (query.property) return of(*query.property);
        const std::string subject = moves_ ? "the end of the run" : start();
        switch (query.kind) {
            case QueryKind::cutoff:
                return of({query.until ? Property::Kind::eventually : Property::Kind::always_eventually, query.right});
            case QueryKind::computes:
                return fmt::format("{0} should give {1}, but {2} a stable {1} is out of reach", start(),
                                   witness_.subquery, moves_ ? "after this run" : "from there");
            case QueryKind::well_specified:
                return fmt::format(
                    "not every fair run from {} settles on the same output; {} a stable 1 is out of reach", start(),
                    moves_ ? "after this one" : "from there");
            case QueryKind::subset:
                return subject + " is in the first set and not in the second";
            case QueryKind::equals:
                return subject + " is in one set and not in the other";
            case QueryKind::empty:
                return subject + " is in the set";
            case QueryKind::maximum:
                return "the sum has that value " + at_end();
            default:
                return (moves_ ? "the run ends in " : start() + " is already in ") +
                       name(query.right, query.kind == QueryKind::avoids ? "the set to avoid" : "the set to reach");
        }
    }

    [[nodiscard]] std::string mark() const {
        const std::optional<Property>& property = check_.query.property;
        if (!property || property->kind != Property::Kind::leads_to) return "";
        return fmt::format("here {} holds", name(property->set, "the left side"));
    }

private:
    /// The spelling of the set, if it is short and occurs in the query's text. An expanded set would only confuse.
    [[nodiscard]] std::string name(const SetPtr& set, std::string_view otherwise) const {
        constexpr std::size_t longest = 50;
        const std::string text = spell(model_, *set);
        const bool usable =
            text.size() <= longest && (check_.query.until || check_.text.find(text) != std::string::npos);
        return !usable ? std::string(otherwise) : set->as<Named>() != nullptr ? text : '\'' + text + '\'';
    }

    /// A run without steps has no table, so more of its start is shown here.
    [[nodiscard]] std::string start() const { return shortened(spell(model_, witness_.run.start), moves_ ? 80 : 400); }
    [[nodiscard]] std::string at_end() const { return moves_ ? "at the end of the run" : "at the start, " + start(); }

    [[nodiscard]] bool ends_in_deadlock() const {
        constexpr std::size_t most_rules = 100'000;
        return model_.rules.size() <= most_rules && contains(*deadlock_set(model_), witness_.run.end);
    }

    [[nodiscard]] std::string of(const Property& property) const {
        using Kind = Property::Kind;
        if (property.kind == Kind::always) {
            return fmt::format("{} does not hold {}", name(property.set, "the condition"), at_end());
        }
        const std::string afterwards = moves_ ? "after this run" : "from " + start();
        const std::string stuck = ends_in_deadlock() ? " (no rule can fire)" : "";
        const std::string goal =
            property.set ? name(property.set, property.kind == Kind::eventually_always ? "the condition" : "the goal")
                         : "";
        switch (property.kind) {
            case Kind::eventually:
                if (moves_) {
                    return fmt::format("{} never holds in this run, and after it is out of reach{}", goal, stuck);
                }
                [[fallthrough]];
            case Kind::always_eventually:
                return fmt::format("{}, {} is out of reach{}", afterwards, goal, stuck);
            case Kind::leads_to:
                if (!witness_.lead_in && check_.query.kind == QueryKind::cutoff && !is_conservative(model_)) {
                    return fmt::format("{} holds {}, and from there {} may never follow",
                                       name(property.set, "the left side"), at_end(),
                                       name(property.consequence, "the right side"));
                }
                return fmt::format("{} holds {}, but {} {} out of reach{}", name(property.set, "the left side"),
                                   moves_ ? "at the mark" : "in " + start(),
                                   name(property.consequence, "the right side"),
                                   moves_ ? "does not follow and ends up" : "is", stuck);
            case Kind::eventually_always:
                return fmt::format("{}, {} can never come to hold for good{}", afterwards, goal, stuck);
            default:
                return fmt::format("{}, the property has probability 0{}", afterwards, stuck);
        }
    }

    const Model& model_;
    const Check& check_;
    const Witness& witness_;
    bool moves_;
};

}  // namespace

Caption caption_of(const Model& model, const CheckResult& result, const Witness& witness) {
    const Explainer explainer(model, result.check, witness);
    const bool opposing = result.opposing_witness && &witness == &*result.opposing_witness;
    const bool refuted = result.confirmation.level == Confirmation::Level::refuted;
    const char* finder = opposing ? "Z3's evidence: " : refuted ? "the evidence in doubt: " : "";
    return {finder + title_of(model, result, witness), explainer.meaning(), explainer.mark()};
}

}  // namespace recount::report
