#include "encodings/decide/horn.hpp"

#include <fmt/format.h>

#include <functional>

#include "encodings/decide/affine.hpp"
#include "encodings/decide/formula_reader.hpp"
#include "encodings/decide/searches.hpp"
#include "encodings/steps.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"
#include "support/system/child_process.hpp"

namespace recount::smt {
namespace {

using Predicate = std::function<z3::expr(const z3::expr_vector&)>;

/// If the invariant holds of `tail`, and `condition` is true, then it holds of `head`. A fact has no tail, and the
/// query no head.
struct HornClause {
    std::string claim;
    std::optional<z3::expr_vector> tail;
    z3::expr condition;
    std::optional<z3::expr_vector> head;

    [[nodiscard]] z3::expr premise(const Predicate& holds) const {
        return tail ? holds(*tail) && condition : condition;
    }
    [[nodiscard]] z3::expr conclusion(const Predicate& holds) const {
        return head ? holds(*head) : condition.ctx().bool_val(false);
    }
    /// Every coordinate is among them, since the condition bounds it.
    [[nodiscard]] z3::expr_vector variables() const { return constants_of(condition); }
};

/// The arguments in each tail and head are distinct variables. `known`, if not null, holds wherever a run gets.
std::vector<HornClause> horn_clauses(const Model& model, const Subquery& subquery, const Terms& here,
                                     const SetPtr& known = {}) {
    const z3::expr valid = known ? here.valid(model) && here.in(*known) : here.valid(model);
    const z3::expr_vector before = here.coordinates();
    const z3::expr_vector fresh = Terms(here.session(), model, "y").coordinates();
    const SetPtr source = subquery.within ? all_of({subquery.source, subquery.within}) : subquery.source;
    std::vector<HornClause> clauses{{"the invariant holds the source", {}, valid && here.in(*source), before}};
    for (const std::vector<RuleId>& rules : rules_by_step(model, here.session().budget())) {
        const AnyStep step(model, here, rules, "", Firings::many, subquery.within);
        z3::expr_vector parts(here.context());
        for (const z3::expr& part : {valid, step.possible, step.uses.front().count > 0}) parts.push_back(part);
        z3::expr_vector head(here.context());
        for (const z3::expr& term : step.after.coordinates()) {
            const int place = static_cast<int>(head.size());
            const bool changed = !z3::eq(term, before[place]);
            if (changed) parts.push_back(fresh[place] == term);
            head.push_back(changed ? fresh[place] : term);
        }
        clauses.push_back(
            {"the invariant is closed under " + spell(model, model.rules[rules.front()]), before, all(parts), head});
    }
    clauses.push_back({"the invariant misses the target", before, valid && here.in(*subquery.target), {}});
    return clauses;
}

z3::func_decl unknown_invariant(const Terms& here) {
    z3::sort_vector domain(here.context());
    for (const z3::expr& argument : here.coordinates()) domain.push_back(argument.get_sort());
    return here.context().function("invariant", domain, here.context().bool_sort());
}

/// Spacer's invariant as a formula over `here`; nothing if it says that there is none.
std::optional<z3::expr> ask_spacer(const Terms& here, const std::vector<HornClause>& clauses) {
    z3::context& context = here.context();
    z3::solver spacer(context, "HORN");
    z3::params settings(context);
    settings.set("ctrl_c", false);
    // These rewrite the predicate, and the invariant then comes back with quantifiers or not at all.
    for (const char* rewriting : {"xform.slice", "xform.inline_linear", "xform.inline_eager"}) {
        settings.set(rewriting, false);
    }
    spacer.set(settings);
    const Predicate unknown = unknown_invariant(here);
    // Spacer in Z3 4.8.12 can abort the process when it is interrupted, so it gets a process of its own.
    const std::string reply = in_child_process(here.session().budget(), [&]() -> std::string {
        for (const HornClause& clause : clauses) {
            spacer.add(
                z3::forall(clause.variables(), z3::implies(clause.premise(unknown), clause.conclusion(unknown))));
        }
        const z3::check_result result = spacer.check();
        if (result != z3::sat) return result == z3::unsat ? "unsat" : "unknown";
        return "(assert " + spacer.get_model().eval(unknown(here.coordinates())).to_string() + ')';
    });
    if (reply == "unknown") throw LimitReached("Spacer gave up");
    if (reply == "unsat") return std::nullopt;
    z3::func_decl_vector names(context);
    for (const z3::expr& variable : here.coordinates()) names.push_back(variable.decl());
    return all(context.parse_string(reply.c_str(), z3::sort_vector(context), names));
}

// Z3's own printer would annotate the quantifier, and move shared terms out around the implication.
std::string spell_clause(const HornClause& clause) {
    const auto listed = [](const z3::expr_vector& variables, const char* before, const char* after) {
        std::string text;
        for (const z3::expr& variable : variables) text += before + variable.decl().name().str() + after;
        return text;
    };
    const auto atom = [&](const z3::expr_vector& arguments) { return "(invariant" + listed(arguments, " ", "") + ')'; };
    const std::string condition = clause.condition.to_string();
    return fmt::format("; {}\n(assert (forall ({})\n  (=> {}\n      {})))\n", printable(clause.claim),
                       listed(clause.variables(), " (", " Int)").substr(1),
                       clause.tail ? fmt::format("(and {}\n{})", atom(*clause.tail), condition) : condition,
                       clause.head ? atom(*clause.head) : "false");
}

}  // namespace

Finding search_for_invariant(Session& session, const Model& model, const Subquery& subquery) {
    const Terms here(session, model, "x");
    session.explain_names(model);
    // Spacer seldom finds the equations that tie a counter to the agents which it counts.
    const SetPtr known = model.counters.empty() ? nullptr : affine_invariant(session, model, *subquery.source);
    const std::vector<HornClause> clauses = horn_clauses(model, subquery, here, known);
    std::optional<z3::expr> invariant = ask_spacer(here, clauses);
    if (!invariant) return {};
    const Predicate found = [&](const z3::expr_vector& list) {
        return invariant->substitute(here.coordinates(), list);
    };
    try {
        for (const HornClause& clause : clauses) {
            session.prove(clause.claim, clause.premise(found) && !clause.conclusion(found));
        }
    } catch (const Refuted&) {
        throw LimitReached("the invariant that Spacer gave does not hold");
    }
    Finding finding{.unreachable = true};
    if (const SetPtr set = set_of_formula(model, here, *invariant)) {
        Evidence& evidence = finding.evidence.emplace_back();
        evidence.linear_invariant = evidence.add(known ? all_of({known, set}) : set);
    }
    return finding;
}

std::string write_horn_clauses(const Model& model, const Check& check) {
    if ((model.states.size() + model.variables.size()) * model.rules.size() > limits::exported_horn_arguments) {
        throw InputError(
            check.where,
            fmt::format("every Horn clause names every state, and states times rules is above the limit of {}",
                        limits::exported_horn_arguments));
    }
    const Budget unlimited;
    return in_session(unlimited, nullptr, [&](Session& session) {
        const Terms here(session, model, "x");
        std::string text =
            fmt::format("; {}\n; sat: the target is avoided, for every number of agents. unsat: it is reached.\n",
                        printable(check.text));
        for (const std::string& line : legend(model)) text += "; " + printable(line) + '\n';
        text += fmt::format("(set-logic HORN)\n{}\n", unknown_invariant(here).to_string());
        for (const HornClause& clause : horn_clauses(model, runs_between(check.query.left, check.query.right), here)) {
            text += spell_clause(clause);
        }
        return text + "(check-sat)\n";
    });
}

}  // namespace recount::smt
