#include "verify/boundedness.hpp"

#include <fmt/format.h>

#include "encodings/members.hpp"
#include "model/analysis/boxes.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"
#include "verify/decide.hpp"

namespace recount::verify {

namespace {

// The reachable set is finite just if the sum of all counts has a maximum there.
std::shared_ptr<const Boundedness> reason_for_boundedness(const Model& model, const Query& query, Progress* progress,
                                                          const Budget& budget) {
    if (std::optional<Weights> sum = smt::bounding_sum(model, budget))
        return std::make_shared<const Boundedness>(Boundedness{std::move(*sum)});
    if (query.is_about_protocol()) return nullptr;
    const Question growth{
        Goal::maximum, {runs_between(counted_starts(model, query), constant_set(true))}, {}, model.size_terms(true)};
    const portfolio::Lane lane =
        decide(model, growth, {.engine = Engine::native, .progress = progress}, budget).counted;
    if (!lane.result && (budget.spent() || budget.was_short_of_memory())) throw LimitReached(lane.reason);
    if (!lane.result || lane.result->answer.maximum == unbounded) return nullptr;
    return std::make_shared<const Boundedness>(
        Boundedness{{},
                    operands(*growth.subqueries.front().ends).front(),
                    lane.result->attempt->evidence(lane.result->answer, budget).subqueries.front()});
}

/// A question that does not depend on rates, and that holds if the property does, with the words for what it asks.
/// Empty if a set is too long to print.
std::string question_without_rates(const Model& model, const Query& query) {
    using enum Property::Kind;
    const Property property = asked_property(query);
    std::string start = spell(model, *query.left);
    if (counted_starts(model, query) != query.left && fewest_agents(model, *query.left) == 0)
        start = fmt::format("({}) & {} >= 1", start, spell_size(model));
    const auto words = [](std::string_view asked, const std::string& text) {
        constexpr std::size_t longest = 200;
        return text.size() > longest ? "" : fmt::format("; to ask whether {}, check '{}'", asked, text);
    };
    switch (property.kind) {
        case eventually:
            return words("each start can reach the goal",
                         fmt::format("{} subset pre*({})", start, spell(model, *property.set)));
        case leads_to:
            return words("the right side can be reached wherever the left side holds",
                         fmt::format("post*({}) & ({}) subset pre*({})", start, spell(model, *property.set),
                                     spell(model, *property.consequence)));
        case always_eventually:
        case eventually_always:
            return words("the goal always stays reachable",
                         fmt::format("post*({}) subset pre*({})", start, spell(model, *property.set)));
        default:
            const SetPtr hopeless = question_of(model, query, false).subqueries.front().target;
            return words("no run rules the property out", fmt::format("{} avoids {}", start, spell(model, *hopeless)));
    }
}

/// A weaker question can only refute. For a cut-off, it has to refute every size.
bool settles_without_boundedness(const Query& query, const Answer& answer) {
    return !answer.empty && (query.kind != QueryKind::cutoff || cutoff_of(answer).good_sizes.empty());
}

/// A weaker question lacks the runs that keep leaving the set of an `eventually always`. So its smallest witness need
/// not be the query's, and is no longer called that, unless the start has no fewer agents.
void doubt_minimality(const Model& model, const Query& query, Witness& witness) {
    using enum Property::Kind;
    const Property::Kind kind = asked_property(query).kind;
    if (query.kind == QueryKind::cutoff || kind == eventually || kind == leads_to || kind == always_eventually) return;
    if (model.size_of(witness.run.start) > fewest_agents(model, *counted_starts(model, query))) witness.minimal = false;
}

}  // namespace

PosedQuestion::PosedQuestion(const Model& model, const Query& query, Question own, const Settings& settings,
                             const Budget& budget)
    : model_(model), query_(query), question_(std::move(own)) {
    if (!needs_boundedness(model, query)) return;
    const double seconds = settings.seconds.value_or(tuning::undecidable_seconds);
    const Budget allowance(&budget, tuning::boundedness_time * seconds);
    try {
        question_.boundedness = reason_for_boundedness(model, query, settings.progress, allowance);
    } catch (const LimitReached& limit) {
        budget.poll();
        const bool is_late = allowance.elapsed() >= tuning::boundedness_time * seconds;
        limit_ = is_late ? fmt::format("it used up its share of the time limit of {:g} s", seconds) : limit.what();
    }
    if (question_.boundedness) return;
    if (query.is_about_protocol()) throw LimitReached(reason_of_rates());
    question_ = question_of(model, query, false);
    is_weaker_ = true;
}

void PosedQuestion::relate_to_query(portfolio::Outcome& outcome, const std::function<std::string()>& why_open) const {
    if (!is_weaker_) return;
    for (portfolio::Lane* lane : {&outcome.counted, &outcome.timed}) {
        if (lane->result && lane->result->answer.witness)
            doubt_minimality(model_, query_, *lane->result->answer.witness);
    }
    const portfolio::Result* best = outcome.best(model_);
    if (best == nullptr) throw LimitReached(why_open() + "; besides, " + reason_of_rates());
    if (!settles_without_boundedness(query_, best->answer)) throw LimitReached(reason_of_rates());
}

std::string PosedQuestion::reason_of_rates() const {
    const std::string cause =
        limit_.empty() ? "the system may grow for ever"
                       : fmt::format("the search for a bound on the system's growth was given up ({})", limit_);
    return cause + ", so the probability may depend on the rates of the rules" +
           (query_.is_about_protocol() ? "" : question_without_rates(model_, query_));
}

}  // namespace recount::verify
