#include "lint/check_warnings.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "lint/occupancy.hpp"
#include "lint/sides.hpp"
#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"
#include "verify/decide.hpp"

namespace recount::lint {
namespace {

constexpr const char* no_start = "the initial set is empty, so this check is about no run at all";

/// The states that a set constrains; nullopt stands for all. A cube constrains every state, and whoever writes `true`,
/// `size` or a closure means them all.
using Mentioned = std::optional<std::set<StateId>>;

Mentioned mentioned(const SetExpr& set, std::map<const SetExpr*, Mentioned>& known) {
    if (const auto found = known.find(&set); found != known.end()) return found->second;
    const auto* junction = set.as<Junction>();
    const auto* named = set.as<Named>();
    if (set.as<Cube>() != nullptr || set.has_closure || (named != nullptr && named->built_in) ||
        (junction != nullptr && junction->operands.empty())) {
        return {};
    }
    std::set<StateId> states;
    if (const auto* sum = set.as<Sum>()) {
        for (const Term& term : sum->terms) states.insert(term.state);
    }
    if (const auto* linear = set.as<Linear>()) {
        for (const Term& term : linear->terms) states.insert(term.state);
    }
    std::size_t complete = 0;
    const std::vector<SetPtr> parts = operands(set);
    for (const SetPtr& part : parts) {
        const Mentioned inner = mentioned(*part, known);
        if (inner) states.insert(inner->begin(), inner->end());
        complete += inner ? 0 : 1;
    }
    const bool all = complete > 0 && (complete == parts.size() || (junction != nullptr && junction->intersection));
    return known[&set] = all ? Mentioned{} : Mentioned{std::move(states)};
}

/// Also false if no engine decides it within `tuning::lint_seconds`.
bool is_empty(const Model& model, const Subquery& subquery, const Budget& outer) {
    const Budget budget(&outer, tuning::lint_seconds);
    const Question question{subquery.moves || subquery.target->has_linear ? Goal::emptiness : Goal::finiteness,
                            {subquery}};
    // Questions about all values of a parameter are mostly beyond the native engine.
    const bool has_parameter = std::ranges::any_of(model.counters, &Counter::is_parameter);
    portfolio::Outcome outcome = verify::decide(
        model, question, {.engine = has_parameter ? verify::Engine::both : verify::Engine::native}, budget);
    const portfolio::Result* result = outcome.best(model);
    return result != nullptr && result->answer.empty;
}

bool is_empty(const Model& model, const SetPtr& set, const Budget& outer) {
    const auto boxes = as_boxes(model, *set, 8);
    return boxes ? boxes->empty() : is_empty(model, members_of(set), outer);
}

bool is_never_reached(const Model& model, const Query& query, const SetPtr& set, const Budget& outer) {
    const SetPtr& start = query.left;
    try {
        const Budget whole;
        const Budget budget(whole, tuning::lint_work);
        Occupancy occupancy(model, start, budget);
        occupancy.close();
        if (!occupancy.may_be(*set, true)) return true;
    } catch (const LimitReached&) {
        return false;
    }
    return is_empty(model, runs_between(counted_starts(model, query), set), outer);
}

std::vector<Diagnostic> free_state_warnings(const Model& model, const Check& check) {
    // `idle = size` expands to "the other states sum to 0", and leaves idle free on purpose.
    if (const auto* sum = unnamed(*check.query.left).as<Sum>(); sum != nullptr && sum->range.high == 0) return {};
    std::map<const SetExpr*, Mentioned> known;
    const Mentioned states = mentioned(*check.query.left, known);
    if (!states) return {};
    std::vector<StateId> ids = model.states.ids();
    std::erase_if(ids, [&](StateId id) {
        return states->contains(id) || (model.is_counter(id) && model.counter(id).is_parameter);
    });
    if (ids.empty()) return {};
    const StateId free = ids.front();
    const std::size_t others = ids.size() - 1;
    if (model.is_counter(free))
        return {{check.where, fmt::format("the initial condition leaves the counter {} free to have any value; in a "
                                          "cube, {{...}}, it has its initial one",
                                          spell(model, free))}};
    return {{check.where,
             fmt::format("the initial condition leaves {}{} free to hold any number of agents; in a cube, {{...}}, "
                         "the states that are not listed are empty",
                         spell(model, free),
                         others == 0 ? "" : " and " + plural(static_cast<Count>(others), "other state"))}};
}

std::vector<Diagnostic> start_warnings(const Model& model, const Check& check, const Budget& outer, bool& has_runs) {
    const Query& query = check.query;
    const SetPtr starts = query.property || query.kind == QueryKind::cutoff ? counted_starts(model, query) : query.left;
    if (is_empty(model, starts, outer)) {
        if (starts == query.left || is_empty(model, query.left, outer)) return {{check.where, no_start}};
        return {{check.where, "the initial set has no agents, so this check is about no run at all"}};
    }
    has_runs = true;
    return free_state_warnings(model, check);
}

/// The implicit conditions of a cube that runs from `start` may violate: unlisted variables keep their initial values,
/// and unlisted states are empty. With `gathering`, a cube that allows any number of agents is taken to mean that all
/// gather in its states, so the empty states are not reported.
std::vector<std::string> unsaid(const Model& model, const SetExpr& set, const SetPtr& start, bool gathering,
                                const Occupancy& occupancy) {
    std::vector<std::string> parts;
    for (const VariableId variable : set.written->unlisted) {
        const SetPtr initial = value_is(variable, model.variables[variable].initial);
        if (occupancy.may_be(*initial, false)) parts.push_back(spell(model, *initial));
    }
    for (const StateId counter : set.written->unlisted_counters) {
        const SetPtr initial = count_in(counter, model.counter(counter).usual());
        if (occupancy.may_be(*initial, false)) parts.push_back(spell(model, *initial));
    }
    const Cube& cube = *set.as<Cube>();
    if ((is_conservative(model) && most_agents(model, *start) <= fewest_agents(model, set)) ||
        (gathering && most_agents(model, set) == unbounded))
        return parts;
    for (const StateId state : model.states.ids()) {
        if (!occupancy.may_occupy(state) || std::ranges::binary_search(cube.bounds, state, {}, &Bound::state)) continue;
        parts.push_back(spell(model, *count_in(state, {0, 0})));
    }
    return parts;
}

std::string example(const Model& model, const Cube& cube) {
    const auto needed = std::ranges::find_if(cube.bounds, [](const Bound& bound) { return bound.range.low > 0; });
    return needed == cube.bounds.end() ? "a >= 1"
                                       : spell(model, *count_in(needed->state, {needed->range.low, unbounded}));
}

}  // namespace

bool CheckLint::is_new(const SetPtr& set, const std::string& message) {
    const auto [first, last] = reported_.equal_range(message);
    if (std::any_of(first, last, [&](const auto& entry) { return std::is_eq(compare(entry.second, set)); }))
        return false;
    reported_.emplace(message, set);
    return true;
}

std::vector<Diagnostic> CheckLint::before(const Check& check, const Budget& outer) {
    const Query& query = check.query;
    if (!query.has_initial_set()) {
        const SetPtr start = runs_of(query).start;
        const bool is_vacuous = start && !start->has_closure && is_empty(model_, start, outer);
        if (is_vacuous && is_new(start, no_start)) return {{check.where, no_start}};
        return {};
    }
    bool has_runs = false;
    std::vector<Diagnostic> warnings = start_warnings(model_, check, outer, has_runs);
    std::erase_if(warnings, [&](const Diagnostic& warning) { return !is_new(query.left, warning.message); });
    if (!has_runs || !query.property || !query.property->consequence) return warnings;
    const std::string unreached = "the left side of 'leads to' is never reached, so this check holds for no reason";
    const SetPtr& cause = query.property->set;
    if (is_never_reached(model_, query, cause, outer) && is_new(all_of({query.left, cause}), unreached)) {
        warnings.push_back({check.where, unreached});
    }
    return warnings;
}

std::vector<Diagnostic> CheckLint::after(const CheckResult& result) {
    const Query& query = result.check.query;
    const Runs runs = runs_of(query);
    if (!runs.start || result.witness || result.verdict == Verdict::unknown) return {};

    std::vector<Diagnostic> warnings;
    try {
        const Budget whole;
        const Budget budget(whole, tuning::lint_work);
        std::vector<const SetExpr*> cubes;
        for (const Literal target : runs.targets) {
            holds_of_atoms(target, [&](const SetExpr& atom, bool inside) {
                if (inside && atom.as<Cube>() != nullptr && atom.written) cubes.push_back(&atom);
                return true;
            });
        }
        std::erase_if(cubes, [&](const SetExpr* cube) { return cubes_.contains(cube); });
        if (cubes.empty()) return {};
        Occupancy occupancy(model_, runs.start, budget);
        occupancy.close();
        for (const SetExpr* cube : cubes) {
            std::vector<std::string> parts =
                unsaid(model_, *cube, runs.start, query.kind == QueryKind::reaches, occupancy);
            if (parts.empty()) continue;
            constexpr std::size_t most_shown = 6;
            if (parts.size() > most_shown) {
                parts.resize(most_shown);
                parts.emplace_back("and more");
            }
            warnings.push_back(
                {result.check.where,
                 fmt::format("a cube fixes the variables and empties the states that it does not list, so {} "
                             "also asks for {}; to test only some counts, write a condition such as {}, or else "
                             "list these too",
                             spell(model_, *cube), fmt::join(parts, ", "), example(model_, *cube->as<Cube>()))});
            cubes_.insert(cubes.begin(), cubes.end());
            break;
        }
    } catch (const LimitReached&) {
        // The warnings found so far remain valid.
    }
    return warnings;
}

}  // namespace recount::lint
