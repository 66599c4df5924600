// Evidence for false claims, made by hand or taken from another model. The checker and Z3 must each refuse it, and for
// the fault that it has.

#include <gtest/gtest.h>

#include "encodings/confirm/answer_proof.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

struct Forgery {
    explicit Forgery(const std::string& text)
        : document(parse(text)), question(question_of(document.model, document.checks.at(0).query)) {}

    /// Takes the true answer of this method, with its evidence.
    void solve_by(const std::string& method) {
        const Budget budget(nullptr, 60);
        answer = solver.emplace(document.model, question, std::vector{method}).solve(budget);
        evidence = solver->certify(budget).subqueries.at(0);
        EXPECT_EQ(refusal_of_checker() + refusal_of_z3(), "");
    }

    /// The evidence is then offered for a model with these rules.
    void replace_rules(const std::string& text) { document.model.rules = parse(text).model.rules; }

    /// Claims that every configuration reaches `a = 0`, by these links and descents.
    void claim_descent(std::vector<Link> links, std::vector<Descent> descents) {
        evidence.levels = {{false, 0}, {false, 1}};
        evidence.nodes = {{0, {{0, everything}, {1, NodeId{0}}}}};
        const SetId closure = evidence.add(operands(*question.subqueries.at(0).target).at(0));
        evidence.closures = {
            {closure, {}, {{goal, everything, everything, {{goal, std::move(links), 0, std::move(descents)}}}}}};
    }

    [[nodiscard]] std::string refusal_of_checker() const {
        return refusal([&] { run_checker(document.model, document.checks[0].query, answer, {{evidence}}, Budget()); });
    }
    [[nodiscard]] std::string refusal_of_z3() const {
        return refusal([&] { smt::prove_answer(document.model, question, answer, {{evidence}}, Budget(), nullptr); });
    }
    void expect_refusal(const std::string& fault) const {
        EXPECT_NE(refusal_of_checker().find(fault), std::string::npos) << refusal_of_checker();
        EXPECT_NE(refusal_of_z3(), "") << fault;
    }

    static std::string refusal(const std::function<void()>& job) try {
        job();
        return "";
    } catch (const Refuted& fault) {
        return fault.what();
    }

    static constexpr NodeId everything{1};
    static constexpr NodeId goal{2};
    Document document;
    Question question;
    std::optional<Solver> solver;
    Answer answer;
    Evidence evidence;
};

constexpr const char* emptying = "\ncheck {a: *} ensures always eventually a = 0";
constexpr NodeId all_points = Forgery::everything;

Link by_rule(std::uint32_t rule, Link::Premise premise, NodeId grown = all_points) {
    return {StepKind{StepKind::Form::whole, RuleId{rule}}, premise, grown, grown};
}

Descent on_count(std::uint32_t state, std::uint32_t links, Count weight = 1) {
    return {{{StateId{state}, weight}}, all_points, 0, links};
}

TEST(Forgeries, ATrueDescentByHandIsAccepted) {
    Forgery proof(std::string("states a b\na -> b") + emptying);
    proof.claim_descent({by_rule(0, Link::Premise::assumed)}, {on_count(0, 1)});
    EXPECT_EQ(proof.refusal_of_checker() + proof.refusal_of_z3(), "");
}

TEST(Forgeries, ACircularDescent) {
    Forgery forgery(std::string("states a b\na -> a") + emptying);
    forgery.claim_descent({by_rule(0, Link::Premise::assumed)}, {on_count(0, 1)});
    forgery.expect_refusal("a descent argues in a circle");
    forgery.claim_descent({by_rule(0, Link::Premise::assumed)}, {});
    forgery.expect_refusal("holds more than its step gives");
}

// The last agent of a never leaves. It can be joined by another, which then leaves.
TEST(Forgeries, ADescentOnACountThatARuleRaises) {
    Forgery forgery(std::string("states a b\na -> b if a >= 1\nb -> a") +
                    "\ncheck {a: 1.., b: 1} ensures always eventually a = 0");
    forgery.claim_descent({by_rule(0, Link::Premise::assumed, NodeId{3}), by_rule(1, Link::Premise::before, NodeId{5})},
                          {on_count(0, 2)});
    // Node 3 is a != 1, and node 5 is a != 1 | b >= 1. Node 6 is the part of node 5 that the start reaches.
    forgery.evidence.nodes.push_back({0, {{0, all_points}, {1, NodeId{0}}, {2, all_points}}});
    forgery.evidence.nodes.push_back({1, {{0, NodeId{0}}, {1, all_points}}});
    forgery.evidence.nodes.push_back({0, {{0, all_points}, {1, NodeId{4}}, {2, all_points}}});
    forgery.evidence.nodes.push_back({0, {{0, NodeId{0}}, {1, NodeId{4}}, {2, all_points}}});
    LowerBound& bound = forgery.evidence.closures[0].lower[0];
    bound.to = bound.derivations[0].descents[0].set = NodeId{5};
    forgery.evidence.closures.push_back(
        {forgery.evidence.add(operands(*forgery.question.subqueries[0].ends).at(0)), {NodeId{6}}});
    forgery.expect_refusal("a step of a descent can raise its rank");
}

TEST(Forgeries, ADescentWhoseReceiversRaiseItsRank) {
    Forgery forgery(std::string("states a b\na -> b : !!m\nb -> a : ?m") + emptying);
    forgery.claim_descent({by_rule(0, Link::Premise::assumed)}, {on_count(0, 1)});
    forgery.expect_refusal("a step of a descent can raise its rank");
}

TEST(Forgeries, ADescentThatIsIllFormed) {
    Forgery forgery(std::string("states a b\na -> b if a >= 1") + emptying);
    forgery.claim_descent({by_rule(0, Link::Premise::assumed, NodeId{3})}, {on_count(0, 1)});
    forgery.evidence.nodes.push_back({0, {{0, all_points}, {1, NodeId{0}}, {2, all_points}}});
    forgery.expect_refusal("a descent assumes more than it shows");
    Descent& descent = forgery.evidence.closures[0].lower[0].derivations[0].descents[0];
    descent.past = 2;
    forgery.expect_refusal("the descents do not fit the links");
    descent = on_count(1, 1, -1);
    forgery.expect_refusal("a rank is ill-formed");
}

// Each count of a is one step from the next higher one, which says nothing of the way down to 0.
TEST(Forgeries, AnInductionThatClimbsForEver) {
    for (const std::string rule : {"a -> ()", "() -> a"}) {
        Forgery forgery("states a b\n" + rule + "\ncheck {a: *} avoids !pre*(a = 0)");
        forgery.claim_descent({by_rule(0, Link::Premise::grown)}, {});
        if (rule == "() -> a") {
            forgery.expect_refusal("a derivation argues in a circle");
        } else {
            EXPECT_EQ(forgery.refusal_of_checker() + forgery.refusal_of_z3(), "");
        }
    }
}

constexpr const char* resources = "states idle busy free held\nidle, free -> busy, held\nbusy, held -> idle, free\n";

TEST(Forgeries, ASumThatIsNotConserved) {
    Forgery forgery(std::string(resources) + "check {idle: *, free: *} avoids busy >= 1 & held = 0");
    forgery.solve_by("capped");
    // No single step leaves the diagram, so only the equation is at fault.
    for (const char* leak : {"held -> free if held >= 2", "idle -> idle : !m if held >= 2\nidle -> busy : ?m"}) {
        forgery.replace_rules(std::string(resources) + leak);
        forgery.document.model.letters.intern("m");
        forgery.expect_refusal("a sum is not conserved");
    }
}

TEST(Forgeries, AnInvariantWithAWrongPart) {
    Forgery forgery(std::string(resources) + "check {idle: *, free: *} avoids busy >= 1 & held = 0");
    forgery.solve_by("capped");
    ReachInvariant::Case& only = forgery.evidence.invariant.value().cases.at(0);
    const ReachInvariant::Case right = only;
    ++only.equations.at(0).value;
    forgery.expect_refusal("the start is not shown to meet an equation");
    only = right;
    only.where = NodeId{0};
    forgery.expect_refusal("the cases do not cover the invariant");
    // Z3 has no use for the cuts.
    only = right;
    only.cuts.at(0).set = all_points;
    EXPECT_NE(forgery.refusal_of_checker().find("a cut may meet its equation"), std::string::npos);
    only.cuts.at(0).equation = {{}, 1};
    EXPECT_NE(forgery.refusal_of_checker().find("is not one of its case"), std::string::npos);
}

TEST(Forgeries, AnInequalityThatDoesNotHold) {
    const std::string rules = "states a b c\na, b -> c, c\n";
    Forgery forgery(rules + "check {a: *, b: *} & a > b avoids a = 0");
    forgery.solve_by("capped");
    Equation& inequality = forgery.evidence.invariant.value().inequalities.at(0).equation;
    ++inequality.value;
    forgery.expect_refusal("the start is not shown to satisfy an inequality");
    --inequality.value;
    forgery.replace_rules(rules + "a -> c if a >= 3");
    forgery.expect_refusal("a rule lowers the sum of an inequality");
}

// What is shown of the reachable configurations says nothing of a set that has others too.
TEST(Forgeries, ARelativeBoundOutsideItsInvariant) {
    Forgery forgery(std::string(resources) + "check {idle: *, free: *} avoids busy >= 1 & held = 0");
    forgery.solve_by("capped");
    forgery.evidence.invariant = {forgery.evidence.add(constant_set(false)), NodeId{0}};
    forgery.expect_refusal("a post* has a relative bound that it cannot have");
}

TEST(Forgeries, ALassoThatCannotGoOnForEver) {
    const std::string lock = "states a cs done\nshared lock: 0..1\na -> cs if lock = 0 do lock := 1\n";
    Forgery forgery(lock + "cs -> done do lock := 0\ncheck max done from {a: *}");
    forgery.solve_by("pumping");
    Lasso& lasso = forgery.evidence.lasso.value();
    const Lasso right = lasso;
    lasso.supply = {0, 0, 0};
    forgery.expect_refusal("a loop uses up more than its supply");
    lasso.supply = {1, 0, 1};
    forgery.expect_refusal("depends on the number of rounds");
    lasso = right;
    lasso.loop.clear();
    forgery.expect_refusal("the loop does not raise the sum");
    lasso = right;
    forgery.replace_rules(lock + "cs -> done if done < 100 do lock := 0");
    forgery.expect_refusal("depends on the number of rounds");
    forgery.replace_rules(lock + "cs -> done");
    forgery.expect_refusal("the loop changes a shared variable");
}

}  // namespace
}  // namespace recount::testing
