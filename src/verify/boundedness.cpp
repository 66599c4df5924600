#include "verify/boundedness.hpp"

#include <fmt/format.h>

#include "encodings/members.hpp"
#include "model/analysis/boxes.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"
#include "verify/decide.hpp"

namespace recount::verify {

// The reachable set is finite just if the sum of all counts has a maximum there.
std::shared_ptr<const Boundedness> find_boundedness(const Model& model, const Query& query, const Settings& settings,
                                                    const Budget& budget) try {
    const Budget allowance(&budget, tuning::boundedness_time * settings.seconds.value_or(tuning::undecidable_seconds));
    if (std::optional<Weights> sum = smt::bounding_sum(model, allowance))
        return std::make_shared<const Boundedness>(Boundedness{std::move(*sum)});
    if (query.is_about_protocol()) return nullptr;
    const Question growth{
        Goal::maximum, {runs_between(counted_starts(model, query), constant_set(true))}, {}, model.size_terms(true)};
    const std::optional<portfolio::Result> found =
        decide(model, growth, {.engine = Engine::native, .progress = settings.progress}, allowance).counted.result;
    if (!found || found->answer.maximum == unbounded) return nullptr;
    return std::make_shared<const Boundedness>(
        Boundedness{{},
                    operands(*growth.subqueries.front().ends).front(),
                    found->attempt->evidence(found->answer, budget).subqueries.front()});
} catch (const LimitReached&) {
    budget.poll();
    return nullptr;
}

bool settles_without_boundedness(const Query& query, const Answer& answer) {
    return !answer.empty && (query.kind != QueryKind::cutoff || cutoff_of(answer).good_sizes.empty());
}

void doubt_minimality(const Model& model, const Query& query, Witness& witness) {
    using enum Property::Kind;
    const Property::Kind kind = asked_property(query).kind;
    if (query.kind == QueryKind::cutoff || kind == eventually || kind == leads_to || kind == always_eventually) return;
    if (model.size_of(witness.run.start) > fewest_agents(model, *counted_starts(model, query))) witness.minimal = false;
}

std::string reason_of_rates(const Model& model, const Query& query) {
    constexpr const char* reason =
        "the system may grow for ever, so the probability may depend on the rates of the rules";
    if (query.is_about_protocol()) return reason;
    const Property property = asked_property(query);
    const auto name = [&](const SetPtr& set, const char* otherwise) {
        constexpr std::size_t longest = 60;
        const std::string text = set ? spell(model, *set) : "";
        return text.empty() || text.size() > longest ? otherwise : text;
    };
    return fmt::format("{}; to ask whether the goal always stays reachable, check 'post*({}) subset pre*({})'", reason,
                       name(query.left, "START"),
                       name(property.consequence ? property.consequence : property.set, "GOAL"));
}

}  // namespace recount::verify
