// Work backwards from the target, as IC3 does. While some configuration meets all conditions so far, and is in the
// target or steps out of a condition that is needed, exclude it by a new clause. It cannot be reachable, since the
// reachable set is closed and meets every condition; so the clause is made as strong as that set allows, and is never
// taken back. Z3's unsatisfiable cores tell which conditions each one rests on, and only those are kept.

#include "encodings/explain/invariant.hpp"

#include <fmt/format.h>

#include <set>

#include "encodings/confirm/closedness.hpp"
#include "encodings/decide/flow/conserved_sums.hpp"
#include "encodings/session.hpp"
#include "encodings/steps.hpp"
#include "model/analysis/membership.hpp"
#include "support/limits.hpp"

namespace recount::smt {
namespace {

// A conserved sum keeps the bounds that it has in the source, and one that is conserved modulo m keeps its remainders.

/// The least value of `term` in the models of a solver that has some; `-unbounded` if it is below all constants.
Count least_value(Session& session, z3::solver& solver, const z3::expr& term, const z3::model& some) {
    const z3::expr raised = term + session.context().int_val(limits::constant);
    if (session.solve(solver, raised < 0)) return -unbounded;
    if (!session.solve(solver, term <= session.context().int_val(limits::constant))) return limits::constant;
    return count_of(session.least_model(solver, raised, some), term);
}

/// Conditions on weighted sums that no rule changes, which are true of every member of `source`.
std::vector<SetPtr> constant_sums(Session& session, const Model& model, const SetExpr& source) {
    const Terms start(session, model, "x");
    z3::solver solver = session.new_solver();
    session.add(solver, start.valid(model) && start.in(source));
    if (!session.satisfiable(solver)) return {constant_set(false)};
    const z3::model some = solver.get_model();
    std::vector<SetPtr> conditions;
    for (const flows::Fact& fact : flows::conserved_sums(flows::Net(model, session.budget()), session.budget())) {
        const flows::Atom& atom = fact.atoms.front();
        Weights weights;
        for (const auto& [place, factor] : atom.now) weights.push_back({static_cast<StateId>(place), factor});
        const z3::expr sum = atom.modulus == 0 ? start.sum(weights)
                                               : z3::mod(start.sum(weights), session.context().int_val(atom.modulus));
        const Interval range{least_value(session, solver, sum, some), -least_value(session, solver, -sum, some)};
        const SetPtr condition =
            atom.modulus == 0 ? linear_condition(weights, range) : make_set(Linear{weights, range, atom.modulus});
        conditions.push_back(condition);
    }
    return conditions;
}

class InvariantSearch {
public:
    InvariantSearch(Session& session, const Model& model, const Subquery& subquery)
        : session_(session),
          model_(model),
          solver_(session.new_solver()),
          point_(session, model, "x"),
          step_(model, point_, model.rule_ids(), "", Firings::one) {
        session.add(solver_, point_.valid(model) && step_.possible);
        add({}, session.context().bool_val(true), point_.in(*subquery.target));
        for (const SetPtr& sum : constant_sums(session, model, *subquery.source)) add(Tie{{}, sum});
    }

    void strengthen(const std::function<Evidence()>& reachable) {
        for (std::vector<std::size_t> open{target}; !open.empty();) {
            const std::size_t next = open.back();
            if (support_.contains(next)) {
                open.pop_back();
            } else if (const std::optional<Ids> needed = support_of(next, everything_)) {
                support_[next] = *needed;
                open.insert(open.end(), needed->begin(), needed->end());
            } else {
                const Configuration outsider = small_counterexample(next);
                if (!excluder_) {
                    const Evidence diagram = reachable();
                    ties_ = invariants::ties_of(model_, diagram, session_.budget());
                    excluder_.emplace(model_, diagram, session_.budget());
                }
                exclude(outsider);
            }
        }
    }

    /// Tries to do without each condition, and first without those that are hard to read.
    void prune() {
        const Ids needed = needed_ids();
        std::vector<std::size_t> order(needed.begin(), needed.end());
        std::ranges::stable_sort(order, std::greater{}, [&](std::size_t id) { return parts_of(conditions_[id]); });
        for (const std::size_t id : order) {
            if (Ids kept = needed_ids(); id != target && kept.erase(id) > 0) try_with_only(std::move(kept));
        }
    }

    Invariant result() {
        Invariant invariant;
        for (const std::size_t id : needed_ids()) {
            if (const auto* tie = std::get_if<Tie>(&conditions_[id].form)) invariant.ties.push_back(*tie);
            if (const auto* clause = std::get_if<Exclusion>(&conditions_[id].form))
                invariant.exclusions.push_back(*clause);
        }
        if (const std::optional<Exclusion> vacancy = excluder_ ? excluder_->vacancy() : std::nullopt) {
            add(*vacancy);
            Ids assumed = needed_ids();
            assumed.insert(conditions_.size() - 1);
            if (support_of(conditions_.size() - 1, assumed)) invariant.vacancy = vacancy;
        }
        return invariant;
    }

private:
    using Ids = std::set<std::size_t>;
    using Form = std::variant<std::monostate, Tie, Exclusion>;

    struct Condition {
        Form form;
        z3::expr assumed;  ///< A switch that makes it hold before the step.
        z3::expr broken;   ///< One that makes it fail afterwards.
    };

    /// The first condition assumes nothing, and is broken in the target.
    static constexpr std::size_t target = 0;

    static std::size_t parts_of(const Condition& condition) {
        if (const auto* tie = std::get_if<Tie>(&condition.form)) return tie->premises.size();
        const auto* exclusion = std::get_if<Exclusion>(&condition.form);
        return exclusion != nullptr ? exclusion->sums.size() + exclusion->values.size() : 0;
    }

    void add(Form form, const z3::expr& before, const z3::expr& failure) {
        const auto named = [&](const char* role) {
            return session_.context().bool_const(fmt::format("{}{}", role, conditions_.size()).c_str());
        };
        const Condition condition{std::move(form), named("assumed"), named("broken")};
        session_.add(solver_, z3::implies(condition.assumed, before) && z3::implies(condition.broken, failure));
        everything_.insert(conditions_.size());
        conditions_.push_back(condition);
    }

    void add(const Tie& tie) { add(tie, point_.in(*tie.clause()), !step_.after.in(*tie.clause())); }
    void add(const Exclusion& exclusion) {
        const SetPtr clause = exclusion.clause();
        add(exclusion, point_.in(*clause), !step_.after.in(*clause));
    }

    /// Clauses are easier to read than ties, so a tie is taken only if the diagram has the outsider.
    void exclude(const Configuration& outsider) {
        const std::vector<Exclusion> exclusions = excluder_->excluding(outsider);
        if (exclusions.empty() && ties_.empty())
            throw Refuted("a diagram that should be closed and miss the target is not so");
        const auto tie =
            std::ranges::find_if(ties_, [&](const Tie& each) { return !contains(*each.clause(), outsider); });
        if ((exclusions.empty() && tie == ties_.end()) || conditions_.size() > limits::invariant_candidates)
            throw LimitReached("no short one was found");
        if (exclusions.empty()) add(*tie);
        for (const Exclusion& exclusion : exclusions) add(exclusion);
    }

    z3::expr_vector switches(std::size_t id, const Ids& assumed) {
        z3::expr_vector list(session_.context());
        list.push_back(conditions_[id].broken);
        for (const std::size_t other : assumed) list.push_back(conditions_[other].assumed);
        return list;
    }

    /// The conditions among `assumed` that are needed to show that no step breaks condition `id`. Nothing if all of
    /// them together do not show it.
    std::optional<Ids> support_of(std::size_t id, const Ids& assumed) {
        if (session_.satisfiable(solver_, switches(id, assumed))) return std::nullopt;
        std::set<unsigned> core;
        for (const z3::expr& used : solver_.unsat_core()) core.insert(used.id());
        Ids needed;
        for (const std::size_t other : assumed) {
            if (core.contains(conditions_[other].assumed.id())) needed.insert(other);
        }
        return needed;
    }

    /// Call when `support_of` has just failed. Agents that play no part would suggest clauses that play none.
    Configuration small_counterexample(std::size_t id) {
        Configuration found = point_.value(solver_.get_model());
        for (Count most = 1; most < model_.size_of(found); most = checked_add(most, 1 + most / 4)) {
            z3::expr_vector list = switches(id, everything_);
            list.push_back(point_.size(model_) <= session_.context().int_val(most));
            if (session_.satisfiable(solver_, list)) return point_.value(solver_.get_model());
        }
        return found;
    }

    [[nodiscard]] Ids needed_ids() const {
        Ids needed{target};
        for (std::vector<std::size_t> open{target}; !open.empty();) {
            const Ids& support = support_.at(open.back());
            open.pop_back();
            for (const std::size_t id : support) {
                if (needed.insert(id).second) open.push_back(id);
            }
        }
        return needed;
    }

    /// A condition that loses its support goes too. Nothing changes if the target does.
    void try_with_only(Ids kept) {
        std::map<std::size_t, Ids> support = support_;
        const auto is_unsupported = [&](std::size_t id) { return !std::ranges::includes(kept, support[id]); };
        for (auto id = std::ranges::find_if(kept, is_unsupported); id != kept.end();
             id = std::ranges::find_if(kept, is_unsupported)) {
            if (const std::optional<Ids> needed = support_of(*id, kept)) {
                support[*id] = *needed;
            } else if (*id == target) {
                return;
            } else {
                kept.erase(id);
            }
        }
        support_ = std::move(support);
    }

    Session& session_;
    const Model& model_;
    z3::solver solver_;
    Terms point_;
    AnyStep step_;
    std::optional<Excluder> excluder_;
    std::vector<Tie> ties_;  ///< With which the diagram is closed.
    std::vector<Condition> conditions_;
    Ids everything_;
    std::map<std::size_t, Ids> support_;
};

}  // namespace

Invariant find_invariant(const Model& model, const Subquery& subquery, const std::function<Evidence()>& reachable,
                         const Budget& budget) {
    if (model.states.size() + model.rules.size() > limits::smt_model) {
        throw LimitReached(fmt::format("the search takes at most {} states and rules", limits::smt_model));
    }
    return in_session(budget, nullptr, [&](Session& session) {
        InvariantSearch search(session, model, subquery);
        search.strengthen(reachable);
        search.prune();
        return search.result();
    });
}

void prove_invariant(const Model& model, const Subquery& subquery, const SetExpr& invariant, const Budget& budget,
                     Transcript* transcript) {
    in_session(budget, transcript, [&](Session& session) {
        session.explain_names(model);
        const Terms point(session, model, "x");
        session.assuming(point.valid(model), [&] {
            session.prove("the invariant holds the source", point.in(*subquery.source) && !point.in(invariant));
            prove_closed(model, point, "the invariant", invariant, Direction::forward);
            session.prove("the invariant misses the target", point.in(invariant) && point.in(*subquery.target));
        });
    });
}

}  // namespace recount::smt
