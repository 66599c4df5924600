#include "verify/decide.hpp"

#include "encodings/decide/methods.hpp"
#include "encodings/members.hpp"
#include "engine/explicit/shorten.hpp"
#include "engine/methods/methods.hpp"
#include "model/analysis/classes.hpp"
#include "portfolio/tunables.hpp"

namespace recount::verify {
namespace {

using portfolio::Clock;

bool is_allowed(const portfolio::Method& method, const Settings& settings) {
    const auto is_in = [&](const std::vector<std::string>& names) {
        return std::ranges::count(names, method.name) > 0;
    };
    return settings.engine != (method.clock == Clock::time ? Engine::native : Engine::smt) &&
           !is_in(settings.without) && (settings.with_only.empty() || is_in(settings.with_only));
}

/// Shortens a run of Z3's. If the target has closures, the run keeps its last configuration, since the proof that it
/// ends in the target is about just that one.
void shorten(const Model& model, const Question& question, Answer& answer, const Budget& budget) try {
    Witness& witness = *answer.witness;
    const Subquery subquery =
        (answer.maximum ? attaining(question, *answer.maximum) : question).subqueries[witness.subquery];
    if (!subquery.moves || witness.lead_in || (subquery.within && subquery.within->has_closure)) return;
    const SetPtr target = subquery.target->has_closure ? make_set(cube_of(witness.run.end)) : subquery.target;
    witness.run = engine::shortened(model, witness.run, {{target}, {subquery.within}}, Budget(&budget));
} catch (const LimitReached&) {
    // The long run is a witness too.
}

}  // namespace

const std::vector<portfolio::Method>& methods() {
    // `plain search` and `by size` mostly succeed early or never, so their later work counts 4 and 8 times. `flow`
    // mostly ends by itself, so its slices are long. `bisection` only asks other methods, and is never cut short.
    static const std::vector<portfolio::Method> table{
        {"shortcut", Clock::first, 1, engine::shortcut},
        {"forward", Clock::work, 1, engine::forward},
        {"backward", Clock::work, 1, engine::backward},
        {"superset", Clock::work, 1, engine::superset},
        {"capped", Clock::work, 1, engine::capped},
        {"pumping", Clock::work, 4, engine::pumping},
        {"plain search", Clock::work, 4, engine::plain_search},
        {"by size", Clock::work, 8, engine::by_size},
        {"flow", Clock::time, 15, smt::flow},
        {"chc", Clock::time, 1, smt::chc},
        {"symbolic", Clock::time, 1, smt::symbolic},
        {"bounded", Clock::time, 1, smt::unrolling},
        {"bounded", Clock::time, 1, smt::enumeration},
        {"bisection", Clock::time, 1e9, smt::bisection},
    };
    return table;
}

portfolio::Outcome decide(const Model& model, const Question& question, const Settings& settings,
                          const Budget& budget) {
    std::vector<portfolio::Method> allowed = methods();
    std::erase_if(allowed, [&](const portfolio::Method& method) { return !is_allowed(method, settings); });
    const bool native_too =
        std::ranges::any_of(allowed, [](const auto& method) { return method.clock != Clock::time; });
    const portfolio::Task task{model,
                               question,
                               settings.progress,
                               settings.patience,
                               settings.most_agents,
                               settings.smt_method,
                               settings.transcript != nullptr,
                               native_too,
                               smt::smallest_member,
                               &budget};
    // Where the native engine is sure to end, it is the surer way to a certificate, and the only one to the predicate
    // of a well-specified protocol.
    const bool prefers_native = settings.certificate != nullptr || question.subqueries.front().source->has_closure;
    const auto is_greedy = [most = smt::z3_memory() + static_cast<std::size_t>(tuning::timed_memory *
                                                                               static_cast<double>(settings.bytes))] {
        return smt::z3_memory() > most;
    };
    if (!native_too && settings.progress != nullptr) settings.progress->phase.store("Z3");

    // No diagram holds a guard that compares a count with a parameter. On a large net, the state equation takes
    // seconds, and is lost each time that its slice ends.
    const bool prefers_z3 =
        (has_linear_guard(model) && std::ranges::any_of(model.counters, &Counter::is_parameter)) ||
        (!is_conservative(model) && model.states.size() > tuning::sparse_places && question.is_plain());
    portfolio::Outcome outcome =
        schedule(allowed, task, {is_decidable(model, question), prefers_native, is_greedy, prefers_z3}, budget);
    if (auto& result = outcome.timed.result; result && result->answer.witness)
        shorten(model, question, result->answer, budget);
    return outcome;
}

}  // namespace recount::verify
