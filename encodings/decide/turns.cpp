// No method is best on all models, and none can tell how far it is from an answer. So they take turns, each round
// with three times the time of the last.

#include "encodings/decide/turns.hpp"

#include <fmt/format.h>

#include "encodings/confirm/run_proof.hpp"
#include "encodings/decide/flow/flow.hpp"
#include "encodings/decide/horn.hpp"
#include "encodings/decide/sweep.hpp"
#include "encodings/decide/symbolic.hpp"
#include "encodings/decide/unrolling.hpp"
#include "model/printing.hpp"

namespace recount::smt {
namespace {

class Turns {
public:
    Turns(const Model& model, const Question& question, const SearchSettings& settings, bool fewest)
        : model_(model), question_(question), settings_(settings), sweep_(model, question, settings.most_agents) {
        const auto wanted = [&](Method method) {
            return settings.method == method || settings.method == Method::automatic;
        };
        if (flows::suits(question) && wanted(Method::flow)) {
            // It is the only one that mostly ends by itself, so it should seldom be cut short.
            constexpr double longer = 15;
            add(
                "flow", [this, fewest](Session& session) { return flows::search(session, model_, question_, fewest); },
                longer);
            if (settings.method == Method::flow) return;
        }
        const Subquery& subquery = question.subqueries.front();
        const bool plain = is_plain(question);
        const bool runs = plain && subquery.moves;
        if (runs && wanted(Method::chc)) {
            add("chc", [this, &subquery](Session& session) {
                return is_avoided_by_horn_clauses(session, model_, subquery)
                           ? Finding{.unreachable = true}
                           : unroll(session, model_, subquery, SIZE_MAX);
            });
        }
        if (runs && wanted(Method::symbolic)) {
            add("symbolic",
                [this, &subquery](Session& session) { return search_symbolic_graph(session, model_, subquery); });
        }
        if (runs && !wanted(Method::bounded)) return;
        if (plain) {
            const Subquery limited =
                runs && settings.most_agents
                    ? narrowed(question, size_in(model, {0, *settings.most_agents}), constant_set(true))
                          .subqueries.front()
                    : subquery;
            add("bounded", [this, limited](Session& session) {
                return unroll(session, model_, limited, 2 * model_.states.size() + 2);
            });
        }
        turns_.push_back({"bounded", [this](Session& session) { return sweep(session); }});
    }

    Outcome run(const Budget& budget) {
        constexpr double first_slice = 0.2;
        std::optional<std::string> limit;
        for (double slice = first_slice; !limit && !std::ranges::all_of(turns_, &Turn::finished); slice *= 3) {
            for (Turn& turn : turns_) {
                if (turn.finished || limit) continue;
                const auto open = std::ranges::count(turns_, false, &Turn::finished);
                const bool alone = open == 1 && !settings_.between_turns;
                const Budget allowance(&budget, alone ? std::nullopt : std::optional(slice * turn.share));
                take(turn, allowance);
                if (outcome_.decision.answer) return outcome_;
                const bool last = open == 1 && turn.finished;
                if (settings_.between_turns && !last) settings_.between_turns(allowance.elapsed());
                limit = budget.spent();
            }
        }
        std::vector<std::string> reasons{limit.value_or("")};
        for (const Turn& turn : turns_) reasons.push_back(turn.reason);
        for (const std::string& reason : reasons) {
            std::string& joined = outcome_.decision.reason;
            if (joined.find(reason) == std::string::npos) joined += (joined.empty() ? "" : "; ") + reason;
        }
        outcome_.decision.explored = sweep_.explored();
        if (question_.goal == Goal::sizes) outcome_.decision.found = sweep_.witness();
        return outcome_;
    }

private:
    /// An answer with what it rests on, or why the method has no more to try.
    struct Attempt {
        std::optional<Answer> answer;
        std::string reason;
        Confirmation confirmation;
    };
    struct Turn {
        const char* method;
        std::function<Attempt(Session&)> job;
        double share = 1;
        bool finished = false;
        std::string reason;
    };

    static Confirmation proved(const std::string& theorem) {
        return {Confirmation::Level::proved,
                0,
                theorem.empty() ? "" : "it rests on a theorem that nothing checks: " + theorem,
                {"z3"}};
    }

    void add(const char* method, const std::function<Finding(Session&)>& job, double share = 1) {
        const auto attempt = [job](Session& session) -> Attempt {
            Finding finding = job(session);
            if (finding.run)
                return {Answer{false, {}, Witness{std::move(*finding.run), finding.subquery}}, "", proved("")};
            if (finding.unreachable) return {Answer{}, "", proved(finding.theorem)};
            return {{}, finding.reason};
        };
        turns_.push_back({method, attempt, share});
    }

    Attempt sweep(Session& session) {
        session.comment("This rests on Z3's exhaustive search of one size after another, which is not listed here.");
        const std::optional<Answer> answer = sweep_.resume(session);
        const Count up_to = sweep_.explored().up_to;
        if (!answer)
            return {{},
                    fmt::format("Z3 alone looked at up to {}, which does not settle this for all sizes",
                                plural(up_to, "agent"))};
        // A size at which a set with closures has a member is all that was looked at; nothing was checked for all
        // sizes.
        const bool one_size = !is_plain(question_) && question_.goal == Goal::emptiness && !answer->empty;
        return {answer, "", one_size ? Confirmation{Confirmation::Level::bounded, up_to} : proved("")};
    }

    /// What shows that a run ends in a set with closures is about its very end, so that is kept.
    void shorten(const Subquery& subquery, Witness& witness, const Budget& budget) const {
        if (!settings_.shorten || !subquery.moves || witness.lead_in ||
            (subquery.within && subquery.within->has_closure))
            return;
        const SetPtr target = subquery.target->has_closure ? make_set(cube_of(witness.run.end)) : subquery.target;
        witness.run =
            settings_.shorten(runs_between(subquery.source, target, subquery.within), std::move(witness.run), budget);
    }

    Attempt make_attempt(const Turn& turn, Session& session) const {
        Attempt attempt = turn.job(session);
        if (attempt.answer && attempt.answer->witness) {
            Witness& witness = *attempt.answer->witness;
            shorten(question_.subqueries[witness.subquery], witness, session.budget());
            prove_run(session, model_, question_.subqueries[witness.subquery], witness);
        }
        return attempt;
    }

    /// Only the obligations of a turn that answers are kept.
    void take(Turn& turn, const Budget& allowance) {
        Transcript obligations;
        try {
            const Attempt attempt = in_session(allowance, settings_.transcript != nullptr ? &obligations : nullptr,
                                               [&](Session& session) { return make_attempt(turn, session); });
            turn.finished = true;
            turn.reason = attempt.reason;
            if (attempt.answer) outcome_ = {{attempt.answer, attempt.confirmation, turn.method}, obligations};
        } catch (const LimitReached& limit) {
            turn.finished = !allowance.spent();
            if (turn.finished) turn.reason = limit.what();
        }
    }

    const Model& model_;
    const Question& question_;
    const SearchSettings& settings_;
    SizeSweep sweep_;
    std::vector<Turn> turns_;
    Outcome outcome_;
};

}  // namespace

Outcome take_turns(const Model& model, const Question& question, const SearchSettings& settings, bool fewest,
                   const Budget& budget) {
    return Turns(model, question, settings, fewest).run(budget);
}

}  // namespace recount::smt
