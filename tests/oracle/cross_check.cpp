#include "oracle/cross_check.hpp"

#include "encodings/confirm/answer_proof.hpp"
#include "engine/conserved.hpp"
#include "language/reader.hpp"
#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "oracle/judge.hpp"
#include "oracle/promises.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"
#include "oracle/symbolic_search.hpp"
#include "verify/boundedness.hpp"
#include "verify/certificate.hpp"
#include "verify/comparison.hpp"
#include "verify/verify.hpp"

namespace recount::testing {
namespace {

/// For work that has to end. The limit only keeps a fault from hanging the tests.
constexpr double ample_seconds = 300;
/// For work that need not end, and of which no test expects that it does. Each is multiplied by the patience.
constexpr double seconds_for_proof = 10;
constexpr double seconds_for_z3 = 1;
constexpr double few_seconds = 0.05;

/// Puts the name of whoever is at fault before a difference.
void blaming(const std::string& who, const std::function<void()>& job) {
    try {
        job();
    } catch (const std::exception& error) {
        throw Refuted(who + ": " + error.what());
    }
}

/// The question that a whole check would put.
Question question_to_put(const Model& model, const Query& query, double seconds) {
    try {
        const Question own = engine::simplified_question(model, query);
        return verify::PosedQuestion(model, query, own, {.seconds = seconds}, Budget()).question();
    } catch (const LimitReached&) {
        return question_of(model, query, false);
    }
}

class Comparison {
public:
    Comparison(const Document& document, const Opinions& opinions, Tally& tally)
        : document_(document),
          model_(document.model),
          check_(document.checks.at(0)),
          question_(question_to_put(model_, check_.query, opinions.patience * seconds_for_z3)),
          may_grow_(needs_boundedness(model_, check_.query) && !question_.boundedness),
          opinions_(opinions),
          tally_(tally),
          judge_(model_, check_.query, opinions.most_agents, may_grow_ ? Growth::unknown : Growth::bounded),
          linear_(has_linear_guard(model_) || std::ranges::any_of(question_.subqueries, [](const Subquery& subquery) {
                      return subquery.ends->has_linear;
                  })) {}

    void run() {
        tally_.inconclusive += judge_.is_conclusive() ? 0 : 1;
        tally_.growing += judge_.has_seen_growth() ? 1 : 0;
        if (question_.boundedness) blaming("boundedness", [&] { judge_.boundedness(*question_.boundedness); });
        const bool decidable = is_decidable(model_, question_);
        demand(decidable || !is_surely_decided(model_, check_.query), "it is not called decidable, against the manual");
        const bool settled = native("the native engine", {}, decidable);
        ++(settled ? tally_.settled : tally_.unsettled);
        const bool unrefuted =
            !judge_.has_seen_witness() || question_.goal == Goal::maximum || question_.goal == Goal::finiteness;
        tally_.unrefuted += unrefuted ? 1 : 0;
        tally_.unrefuted_settled += unrefuted && settled ? 1 : 0;
        const bool either_way = decidable && is_copyable(model_) && !linear_;
        if (settled) native("the forward method", {"forward"}, either_way);
        if (settled && question_.goal != Goal::maximum && question_.subqueries.front().moves)
            native("the backward method", {"backward"}, either_way && !rests_on_its_start());
        if (question_.goal == Goal::emptiness && (judge_.has_seen_witness() || !is_conservative(model_)))
            native("the search by size", {"by size"}, false);
        if (question_.goal == Goal::emptiness && !judge_.has_seen_witness())
            native("the search for supersets", {"superset"}, false);
        if (!is_conservative(model_)) native("the plain search", {"plain search"}, false);
        native("the capped sets", {"capped"}, false);
        if (question_.goal == Goal::maximum) native("pumping", {"pumping"}, false);
        if (first_ && first_->maximum == unbounded) exceed_maximum();
        if (settled && opinions_.proof && check_.query.kind == QueryKind::finite) describe();
        if (opinions_.smt) smt_alone();
        if (opinions_.graph) graph();
        if (opinions_.interrupt_after) interrupted();
    }

private:
    /// Whether the runs are confined to a set, so that the question may be decidable only because its start is finite.
    /// Going backward, the iteration does not know that start.
    [[nodiscard]] bool rests_on_its_start() const {
        const Subquery& subquery = question_.subqueries.front();
        return subquery.within && most_agents(model_, *subquery.first_set()) != unbounded;
    }

    /// Whether the answer to the question is also one to the query.
    [[nodiscard]] bool settles(const Answer& answer) const {
        return !may_grow_ || is_settled_whatever_the_rates(check_.query, answer);
    }

    [[nodiscard]] double patiently(double seconds) const { return opinions_.patience * seconds; }

    void weigh(const Answer& answer) {
        judge_.answer(answer);
        if (answer.witness) verify::replay_witness(model_, question_, *answer.witness);
        if (!first_) first_ = answer;
        verify::compare_answers(model_, *first_, answer);
        const bool has_sizes = question_.goal == Goal::sizes ||
                               (question_.goal == Goal::finiteness && (answer.finite || is_conservative(model_)));
        demand(question_.goal != Goal::finiteness || answer.finite == first_->finite,
               "its verdict is not that of the first answer");
        demand(!has_sizes || answer.sizes == first_->sizes, "its sizes are not those of the first answer");
    }

    /// Returns whether there was an answer.
    bool native(const std::string& who, const std::vector<std::string>& methods, bool must_end) {
        const Budget budget(nullptr,
                            must_end ? ample_seconds : patiently(methods.empty() ? opinions_.seconds : few_seconds));
        Solver solver(model_, question_, methods, ample_seconds);
        std::optional<Answer> answer;
        blaming(who, [&] {
            try {
                answer = solver.solve(budget);
            } catch (const LimitReached& limit) {
                demand(!must_end, std::string("it gives up a decidable question: ") + limit.what());
                return judge_.exploration(solver.lane.facts.explored, solver.lane.facts.witness);
            }
            weigh(*answer);
            demand(!must_end || !answer->witness || answer->witness->minimal, "its witness is not minimal");
        });
        if (answer && opinions_.proof) prove(who + " by " + solver.lane.statistics.method, solver, *answer);
        return answer.has_value();
    }

    void prove(const std::string& who, Solver& solver, Answer answer) {
        if (answer.witness && !judge_.may_be_called_smallest(model_.size_of(answer.witness->run.start)))
            answer.witness->minimal = false;
        const Budget budget(nullptr, ample_seconds);
        AnswerEvidence evidence{std::vector<Evidence>(question_.subqueries.size())};
        // As in a whole check, such a run may be proved without the claim that it is the smallest.
        const bool is_optional = linear_ && answer.witness && is_proved_by_witness(check_.query);
        blaming("the evidence of " + who, [&] {
            try {
                evidence = solver.certify(Budget(&budget, is_optional ? patiently(seconds_for_proof) : ample_seconds));
            } catch (const LimitReached&) {
                if (!is_optional) throw;
            }
        });
        if (!settles(answer)) return blaming("the checker, on " + who, [&] { expect_refusal(answer, evidence); });
        blaming("the checker, on " + who, [&] {
            try {
                const Claims left_out =
                    run_checker(model_, check_.query, answer, evidence,
                                Budget(&budget, linear_ ? patiently(seconds_for_proof) : ample_seconds),
                                question_.boundedness.get());
                // Where no method on diagrams need end, there may be no evidence that a run is the smallest.
                const bool excused = !is_conservative(model_) && !is_decidable(model_, question_);
                if (!left_out.empty() && !excused) throw LimitReached("it leaves out that the witness is minimal");
                ++tally_.proved;
            } catch (const LimitReached&) {
                if (!linear_) throw;
                ++tally_.beyond_checker;
            }
        });
        if (!opinions_.obligations) return;
        blaming("Z3's proof, on " + who, [&] {
            try {
                smt::prove_answer(model_, question_, answer, evidence, Budget(nullptr, patiently(seconds_for_z3)),
                                  nullptr);
                ++tally_.proved_by_z3;
            } catch (const LimitReached&) {
                ++tally_.beyond_z3;
            }
        });
    }

    void expect_refusal(const Answer& answer, const AnswerEvidence& evidence) const {
        if (!holds(check_.query.kind, answer)) return;
        try {
            run_checker(model_, check_.query, answer, evidence, Budget(nullptr, ample_seconds));
        } catch (const Refuted& refusal) {
            if (std::string_view(refusal.what()).find("may grow for ever") == std::string_view::npos) throw;
            return;
        }
        throw Refuted("it accepts probability 1 without a reason why the system is bounded");
    }

    /// Small sizes cannot show that a sum is unbounded, but it must at least pass all that they have.
    void exceed_maximum() {
        const SetPtr more = make_set(Sum{question_.objective, {judge_.largest_seen() + 3, unbounded}});
        const Question question{Goal::emptiness, {runs_between(check_.query.left, more)}};
        const Budget budget(nullptr, few_seconds);
        try {
            demand(!Solver(model_, question).solve(budget).empty, "an unbounded sum has a bound");
        } catch (const LimitReached&) {
            return;
        }
    }

    void describe() {
        verify::Settings settings;
        settings.engine = verify::Engine::native;
        settings.require_proof = true;
        settings.confirm_seconds = ample_seconds;
        settings.seconds = is_copyable(model_) && !linear_ ? ample_seconds : seconds_for_z3;
        const CheckResult result = verify::evaluate(model_, check_.query.left, 0, settings, Budget());
        blaming("eval", [&] {
            demand(result.confirmation.level != Confirmation::Level::refuted, "it is refuted: " + result.reason);
            demand(result.description || !is_copyable(model_) || linear_, "it gives up: " + result.reason);
            if (result.description) judge_.description(*result.description);
        });
    }

    void smt_alone() {
        const std::string method = smt_methods.at(opinions_.variant % smt_methods.size());
        const bool may_decide = question_.goal == Goal::emptiness || question_.goal == Goal::maximum;
        const verify::Settings settings{
            .smt_method = method,
            .most_agents = may_decide && (question_.subqueries.front().is_plain() || method == "flow")
                               ? std::nullopt
                               : std::optional<Count>(2)};
        ++tally_.smt_asked;
        blaming("Z3 alone, method " + method, [&] {
            const portfolio::Lane lane =
                z3_alone(model_, question_, settings, Budget(nullptr, patiently(seconds_for_z3)));
            tally_.smt_decided += lane.result ? 1 : 0;
            tally_.smt_informative += lane.result || lane.facts.explored.up_to >= 1 ? 1 : 0;
            if (!lane.result) return judge_.exploration(lane.facts.explored, lane.facts.witness);
            weigh(lane.result->answer);
            if (settles(lane.result->answer)) check_z3s_evidence(*lane.result);
        });
    }

    /// Z3 need not leave evidence, and its refutations may take too long. But the checker must not refuse what it gets.
    void check_z3s_evidence(const portfolio::Result& found) try {
        Answer answer = found.answer;
        if (answer.witness && !judge_.may_be_called_smallest(model_.size_of(answer.witness->run.start)))
            answer.witness->minimal = false;
        const Budget budget(nullptr, patiently(seconds_for_proof));
        run_checker(model_, check_.query, answer, found.attempt->evidence(answer, budget), budget,
                    question_.boundedness.get());
        ++tally_.smt_certified;
    } catch (const LimitReached&) {
        ++tally_.smt_uncertified;
    }

    void graph() {
        const Subquery& subquery = question_.subqueries.front();
        if (!class_of(model_) || !question_.is_plain() || !subquery.moves) return;
        const auto source = as_boxes(model_, *subquery.source, 1);
        const auto target = as_boxes(model_, *subquery.target, 1);
        if (!source || !target || source->empty() || target->empty()) return;
        try {
            const std::optional<Run> run = run_by_symbolic_graph(model_, source->front(), target->front());
            blaming("the symbolic graph", [&] { weigh(run ? Answer{false, {}, Witness{*run}} : Answer{}); });
        } catch (const LimitReached&) {
            return;
        }
        ++tally_.graph;
    }

    void interrupted() {
        verify::Settings settings;
        settings.seconds = patiently(*opinions_.interrupt_after);
        settings.explained = opinions_.variant % 2 == 1 ? &document_ : nullptr;
        settings.engine = opinions_.variant % 3 == 0 ? verify::Engine::smt : verify::Engine::both;
        const CheckResult result = verify::check(model_, check_, settings, Budget());
        blaming("an interrupted run", [&] {
            demand(result.confirmation.level != Confirmation::Level::refuted, "it is refuted: " + result.reason);
            // The check may have found a reason for boundedness that was missed here, or the other way round.
            std::optional<Judge> own;
            if (may_grow_ && !judge_.has_seen_growth()) own.emplace(model_, check_.query, opinions_.most_agents);
            const Judge& judge = own ? *own : judge_;
            judge.exploration(result.explored.value_or(Exploration{}), result.witness);
            if (result.verdict == Verdict::unknown) return demand(!result.reason.empty(), "it gives no reason");
            ++tally_.whole_verdicts;
            judge.verdict(result);
            demand(
                !first_ || !settles(*first_) || holds(check_.query.kind, *first_) == (result.verdict == Verdict::holds),
                "its verdict is wrong");
        });
        if (result.confirmation.level != Confirmation::Level::proved) ++tally_.interrupted;
    }

    const Document& document_;
    const Model& model_;
    const Check& check_;
    Question question_;
    bool may_grow_;
    const Opinions& opinions_;
    Tally& tally_;
    Judge judge_;
    bool linear_;
    std::optional<Answer> first_;
};

/// Fixing the parameters from outside has to mean the same as fixing them in the start.
void compare_with_fixed(const Document& free, const Document& fixed, const Opinions& opinions, Tally& tally) {
    Comparison(fixed, opinions, tally).run();
    Check pinned = free.checks.at(0);
    if (!pinned.query.has_initial_set()) return;
    for (const auto& [name, value] : opinions.fixed)
        pinned.query.left = all_of({pinned.query.left, count_in(free.model.find_state(name).value(), {value, value})});
    const Judge judge(free.model, pinned.query, opinions.most_agents);
    judge.same_as(Judge(fixed.model, fixed.checks.at(0).query, opinions.most_agents));
    const verify::Settings settings{.seconds = opinions.patience * seconds_for_z3};
    const CheckResult ours = verify::check(free.model, pinned, settings, Budget());
    const CheckResult theirs = verify::check(fixed.model, fixed.checks.at(0), settings, Budget());
    for (const CheckResult* result : {&ours, &theirs})
        demand(result->confirmation.level != Confirmation::Level::refuted, "it is refuted: " + result->reason);
    if (ours.verdict == Verdict::unknown || theirs.verdict == Verdict::unknown) return;
    ++tally.fixed;
    judge.verdict(ours);
    demand(ours.verdict == theirs.verdict && ours.maximum == theirs.maximum, "the start fixes them to another effect");
}

}  // namespace

std::optional<std::string> difference(const std::string& text, const Opinions& opinions, Tally& tally) {
    ++tally.cases;
    try {
        const Document document = parse(text);
        Comparison(document, opinions, tally).run();
        if (opinions.fixed.empty()) return std::nullopt;
        std::string who = "with";
        for (const auto& [name, value] : opinions.fixed) who += " -D " + name + '=' + std::to_string(value);
        blaming(who, [&] {
            compare_with_fixed(document, language::read_language({"test", text}, opinions.fixed), opinions, tally);
        });
    } catch (const std::exception& error) {
        return error.what();
    }
    return std::nullopt;
}

bool given_time(const std::function<bool(double)>& is_enough) {
    constexpr std::array patiences{1.0, 4.0, 16.0, 64.0};
    return std::ranges::any_of(patiences, is_enough);
}

std::string shrunk(std::string text, const Opinions& opinions) {
    constexpr double seconds_for_shrinking = 30;
    Tally unused;
    const Budget clock;
    for (std::size_t start = 0; start < text.size() && clock.elapsed() < seconds_for_shrinking;) {
        const std::size_t next = text.find('\n', start) + 1;
        const std::string line = text.substr(start, next - start);
        const std::string without = text.substr(0, start) + text.substr(next);
        const bool needless = line.find("->") != std::string::npos && difference(without, opinions, unused);
        if (needless) text = without;
        start = needless ? start : next;
    }
    return text;
}

}  // namespace recount::testing
