// Z3's confirmation can fail: whenever damaged evidence would show something false, an obligation has a model.

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

#include "encodings/confirm/answer_proof.hpp"
#include "encodings/confirm/bounds.hpp"
#include "encodings/members.hpp"
#include "engine/conserved.hpp"
#include "model/analysis/classes.hpp"
#include "oracle/configuration_graph.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

/// What cvc5 answers to the obligations, a word each.
std::vector<std::string> answers_of_cvc5(const Transcript& transcript) {
    const std::string path = ::testing::TempDir() + "obligations-" + std::to_string(getpid());
    std::ofstream(path) << transcript.script("a test");
    EXPECT_EQ(std::system(("cvc5 --lang smt2 --incremental " + path + " > " + path + ".out").c_str()), 0);
    std::ifstream output(path + ".out");
    std::vector<std::string> words{std::istream_iterator<std::string>(output), {}};
    std::remove(path.c_str());
    std::remove((path + ".out").c_str());
    return words;
}

void expect_only_the_last_has_a_model(const Transcript& transcript) {
    const std::vector<std::string> words = answers_of_cvc5(transcript);
    ASSERT_FALSE(words.empty());
    EXPECT_EQ(words.back(), "sat");
    EXPECT_EQ(std::ranges::count(words, "unsat") + 1, std::ssize(words));
}

/// What the native engine says and offers about the first check of a model.
struct Solved {
    explicit Solved(const std::string& text)
        : document(parse(text)), question(question_of(document.model, document.checks[0].query)) {
        Solver solver(document.model, question);
        answer = solver.solve(budget);
        evidence = solver.certify(budget);
    }

    /// The claims that are left out; nothing if `claimed` is refuted.
    [[nodiscard]] std::optional<Claims> judge(const Answer& claimed, Transcript* transcript = nullptr) const {
        try {
            return smt::prove_answer(document.model, question, claimed, evidence, budget, transcript);
        } catch (const Refuted& fault) {
            refutation = fault.what();
            return std::nullopt;
        }
    }

    Budget budget;
    Document document;
    Question question;
    Answer answer;
    AnswerEvidence evidence;
    mutable std::string refutation;
};

/// A random model with a check on which the engine is sure to end.
std::string decidable_case(RandomModels& random, const std::function<std::string()>& query) {
    for (;;) {
        std::string text = random.any_model(3);
        text += "check: " + query();
        const Document document = parse(text);
        if (is_decidable(document.model, question_of(document.model, document.checks[0].query))) return text;
    }
}

TEST(Damage, TheAnswerIsProvedAndItsOppositeRefuted) {
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        RandomModels random(seed);
        const std::string text = decidable_case(random, [&] { return random.any_query(); });
        const Solved solved(text);
        EXPECT_EQ(solved.judge(solved.answer), Claims{}) << text << '\n' << solved.refutation;
        const Configuration nobody = solved.document.model.empty_configuration();
        Answer opposite{true, {}, {}, solved.answer.population};
        if (solved.question.goal == Goal::finiteness) {
            opposite = {false, {is_finite(solved.answer.sizes) ? any_count : Interval{0, 100}}};
        } else if (solved.answer.empty) {
            opposite = {false, {any_count}, Witness{{nobody, {}, nobody}}, solved.answer.population};
        }
        EXPECT_FALSE(solved.judge(opposite)) << text;
    }
}

TEST(Damage, WrongNumbersMakeAnObligationSatisfiable) {
    const std::string three = "q1 -> q1 : !a\nq1 -> q2 : ?a\nq2 -> q1 : !b\nq2 -> q3 : ?b\ncheck: ";
    const auto expect_refuted = [](const std::string& text, const std::function<void(Answer&)>& damage) {
        SCOPED_TRACE(text);
        const Solved solved(text);
        EXPECT_EQ(solved.judge(solved.answer), Claims{}) << solved.refutation;
        Answer damaged = solved.answer;
        damage(damaged);
        Transcript transcript;
        EXPECT_FALSE(solved.judge(damaged, &transcript));
        expect_only_the_last_has_a_model(transcript);
    };
    const auto add_an_agent = [](Answer& answer) {
        ++answer.witness->run.start.agents[0];
        ++answer.witness->run.end.agents[0];
    };
    expect_refuted(three + "cutoff {q1: *} to q3 >= 1", [](Answer& answer) { ++answer.sizes.back().high; });
    expect_refuted(three + "cutoff {q1: *} to q3 >= 1", [](Answer& answer) { --answer.sizes.back().high; });
    expect_refuted(three + "cutoff {q1: 1..7} to q3 >= 1", [](Answer& answer) { ++answer.population.back().high; });
    expect_refuted(three + "{q1: *} reaches q3 >= 1", add_an_agent);
    expect_refuted(three + "max q3 from {q1: 0..5}", [](Answer& answer) { ++*answer.maximum; });
    expect_refuted("a -> b if b <= 1\ncheck: max b from {a: *}", add_an_agent);
    expect_refuted("a -> b if b <= 1\ncheck: max b from {a: *}", [](Answer& answer) {
        answer = {false, {}, Witness{{{{1, 0}, {}}, {{RuleId{0}}}, {{0, 1}, {}}}}, {}, 1};
    });
}

TEST(Damage, EvidenceForOtherRulesMakesAnObligationSatisfiable) {
    const std::string rules = "s -> t : !m\na -> b : ?m\nb -> c : ?m\n";
    Solved safe(rules + "check: {s: 1, a: *} avoids c >= 1");
    safe.document.model.rules[0].to = safe.document.model.rules[0].from;
    Transcript dropped;
    EXPECT_FALSE(safe.judge(safe.answer, &dropped));
    expect_only_the_last_has_a_model(dropped);

    // The engine believes in a -> c, as it would if an agent could hear twice.
    Solved hasty(rules + "a -> c : ?m\ncheck: {s: 1, a: 1..} subset pre*(a + b = 0)");
    Transcript whole;
    EXPECT_TRUE(hasty.judge(hasty.answer, &whole)) << hasty.refutation;
    for (const std::string& word : answers_of_cvc5(whole)) EXPECT_EQ(word, "unsat");
    hasty.document.model.rules.pop_back();
    Transcript twice;
    EXPECT_FALSE(hasty.judge(hasty.answer, &twice));
    expect_only_the_last_has_a_model(twice);
}

template <class Range>
auto& any_member(Range& range, RandomModels& random) {
    return range[static_cast<std::size_t>(random.number(0, static_cast<int>(range.size()) - 1))];
}

void damage_evidence(Evidence& evidence, Model& model, RandomModels& random) {
    if (random.one_in(2) || evidence.nodes.empty()) {
        Rule& rule = any_member(model.rules, random);
        (random.one_in(2) ? rule.from : rule.to) =
            static_cast<StateId>(random.number(0, static_cast<int>(model.states.size()) - 1));
    } else {
        const int id = random.number(2, static_cast<int>(evidence.node_count()) - 1);
        any_member(evidence.nodes[id - 2].edges, random).child = static_cast<NodeId>(random.number(0, id - 1));
    }
    for (LowerBound& bound : evidence.closures.at(0).lower) {
        for (Derivation& derivation : bound.derivations) {
            for (Link& link : derivation.links) {
                if (random.one_in(4)) link.premise = Link::Premise::closed;
            }
        }
    }
}

TEST(Damage, WhateverBoundIsStillProvedIsTrue) {
    const Budget budget;
    int refuted = 0;
    int proved = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        RandomModels random(seed);
        Document document = parse(random.any_model(4));
        Model& model = document.model;
        const SetPtr operand = parse_set(document, is_copyable(model) ? random.cube() : random.finite_cube());
        const SetPtr set = random.one_in(2) ? post_star(operand) : pre_star(operand);
        const Question question{Goal::description, {members_of(set)}};
        Solver solver(model, question);
        const Answer answer = solver.solve(budget);
        Evidence evidence = solver.certify(budget).subqueries.at(0);
        if (seed % 4 == 0) smt::prove_answer(model, question, answer, {{evidence}}, budget, nullptr);
        if (evidence.closures.empty()) continue;
        damage_evidence(evidence, model, random);
        const bool upper = seed % 3 == 0;
        try {
            const SetPtr bound = smt::in_session(budget, nullptr, [&](smt::Session& session) {
                smt::Bounds bounds(session, model, evidence);
                return upper ? bounds.above(set) : bounds.below(set);
            });
            const SetPtr wrong = upper ? all_of({set, negation(bound)}) : all_of({bound, negation(set)});
            for (Count size = 0; size <= 4; ++size) {
                EXPECT_EQ(std::ranges::count(ConfigurationGraph(model, size).members(wrong), true), 0) << seed;
            }
            ++proved;
        } catch (const Refuted&) {
            ++refuted;
        }
    }
    EXPECT_GT(refuted, 20);
    EXPECT_GT(proved, 20);
}

// Each of these derivations is right link by link, and false as a whole.
TEST(Damage, CircularReasonsAreRefuted) {
    const Document document = parse("shared flag: 0..1\nstates a, b\na -> b\nb -> a\na -> a do flag := 1");
    const SetPtr nothing = pre_star(constant_set(false));
    const SetPtr some = pre_star(count_in(StateId{1}, {5, unbounded}));
    const auto node = [](std::uint32_t id) { return NodeId{id}; };
    const auto firing = [](std::uint32_t rule) { return StepKind{StepKind::Form::whole, RuleId{rule}}; };
    Evidence evidence;
    evidence.levels = {{false, 0}, {false, 1}, {true, 0}};
    evidence.nodes.push_back({1, {{0, node(0)}, {1, node(1)}}});  // 2: b >= 1
    evidence.nodes.push_back({0, {{0, node(0)}, {1, node(1)}}});  // 3: a >= 1
    evidence.nodes.push_back({0, {{0, node(2)}, {1, node(1)}}});  // 4: a + b >= 1
    evidence.nodes.push_back({1, {{0, node(0)}, {5, node(1)}}});  // 5: b >= 5
    const auto expect_refuted = [&](const SetPtr& set, const LowerBound& bound) {
        evidence.closures = {{evidence.add(set), {}, {bound}}};
        const auto ask = [&](smt::Session& session) { smt::Bounds(session, document.model, evidence).below(set); };
        EXPECT_THROW(smt::in_session(Budget(), nullptr, ask), Refuted);
    };
    // A write moves nobody, so it is no induction.
    expect_refuted(nothing,
                   {node(0), node(3), node(1), {{node(0), {{firing(2), Link::Premise::grown, node(3), node(3)}}}}});
    // The steps from `grown` to `closed` undo the move.
    const Derivation back{node(3), {{firing(1), Link::Premise::before, node(4), node(4)}}};
    expect_refuted(
        nothing,
        {node(0), node(4), node(1), {back, {node(0), {{firing(0), Link::Premise::closed, node(3), node(4)}}}}});
    // Runs leave the region on their way to `from`.
    evidence.nodes.push_back({1, {{0, node(1)}, {1, node(0)}}});  // 6: b = 0
    expect_refuted(some,
                   {node(2), node(4), node(6), {{node(2), {{firing(0), Link::Premise::before, node(4), node(4)}}}}});
}

void damage_run(Run& run, const Model& model, RandomModels& random) {
    Step& step = any_member(run.steps, random);
    switch (random.number(0, 3)) {
        case 0:
            std::swap(step, run.steps.front());
            break;
        case 1:
            step.rule = static_cast<RuleId>(random.number(0, static_cast<int>(model.rules.size()) - 1));
            break;
        case 2:
            step.times += random.number(1, 3);
            break;
        default:
            if (!step.receivers.empty()) step.receivers.front().count += random.one_in(2) ? 1 : -1;
    }
    run.end = run.start;
    for (const Step& each : run.steps) apply(model, each, run.end);
}

TEST(Damage, Z3AndExplicitSearchJudgeDamagedRunsAlike) {
    int refuted = 0;
    int proved = 0;
    for (std::uint64_t seed = 0; refuted < 30 || proved < 30; ++seed) {
        RandomModels random(seed);
        const Document document = parse(random.any_model(3) + "check: {q0: 5} reaches q1 >= 2");
        const Question question = question_of(document.model, document.checks[0].query);
        const Budget budget;
        std::optional<Witness> witness = Solver(document.model, question).solve(budget).witness;
        if (!witness) continue;
        damage_run(witness->run, document.model, random);
        const Question any_run{Goal::emptiness, {runs_between(constant_set(true), constant_set(true))}};
        const auto prove = [&] { smt::prove_run_and_goal(document.model, any_run, witness, budget, nullptr); };
        if (visited_by(document.model, witness->run)) {
            EXPECT_NO_THROW(prove()) << seed;
            ++proved;
        } else {
            EXPECT_THROW(prove(), Refuted) << seed;
            ++refuted;
        }
    }
}

TEST(Damage, AGapInTheMiddleOfManyFiringsIsFound) {
    const auto is_accepted = [](const std::string& guard, const std::string& region) {
        const Document document = parse("a -> b if " + guard);
        const Subquery subquery = runs_between(constant_set(true), constant_set(true), parse_set(document, region));
        const Witness witness{{{{1000000, 0}, {}}, {{RuleId{0}, 1000000}}, {{0, 1000000}, {}}}};
        try {
            smt::prove_run_and_goal(document.model, {Goal::emptiness, {subquery}}, witness, Budget(), nullptr);
            return true;
        } catch (const Refuted&) {
            return false;
        }
    };
    EXPECT_TRUE(is_accepted("b != 1000000", "b != 1000001"));
    EXPECT_FALSE(is_accepted("b != 777", "true"));
    EXPECT_FALSE(is_accepted("b != 999999", "true"));
    EXPECT_FALSE(is_accepted("b >= 0", "a != b"));
}

TEST(ConservedSums, AChangedGoalIsNotTakenOnTrust) {
    const Document document = parse("a -> b\nb -> a\nc -> c\ncheck {a: 2000} ensures always eventually {a: 2000}");
    const Question right = engine::simplified_question(document.model, document.checks[0].query);
    const Budget budget;
    Solver solver(document.model, right);
    const Answer answer = solver.solve(budget);
    const AnswerEvidence evidence = solver.certify(budget);
    const auto prove = [&](const std::function<void(ChangedGoal&)>& damage) {
        Question question = right;
        damage(question.changed_goal.value());
        smt::prove_answer(document.model, question, answer, evidence, budget, nullptr);
    };
    EXPECT_NO_THROW(prove([](ChangedGoal&) {}));
    EXPECT_THROW(prove([&](ChangedGoal& change) { change.goal = parse_set(document, "{a: 1999}"); }), Refuted);
    EXPECT_THROW(prove([&](ChangedGoal& change) { change.start = parse_set(document, "{a: 2001}"); }), Refuted);
    EXPECT_THROW(prove([](ChangedGoal& change) { change.conserved[0].terms.pop_back(); }), Refuted);
}

}  // namespace
}  // namespace recount::testing
