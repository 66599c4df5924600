// Certificates of random checks are damaged. What the checker still accepts must be true by explicit search.

#include <gtest/gtest.h>

#include "certificate/reader.hpp"
#include "certificate/writer.hpp"
#include "oracle/cross_check.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_locks.hpp"
#include "oracle/random_models.hpp"
#include "oracle/solver.hpp"
#include "verify/certificate.hpp"

namespace recount::testing {
namespace {

/// The claims that the checker leaves out, if it accepts the others.
std::optional<Claims> acceptance(certificate::Certificate certificate) {
    try {
        return verify::run_checker(certificate, Budget());
    } catch (const Refuted&) {
        return std::nullopt;
    }
}

/// A random check that the engine has answered.
struct CertifiedCheck {
    explicit CertifiedCheck(std::uint64_t seed) : random(seed), document(parse(random.any_model(4))) {
        do {
            text = random.one_in(2) ? random.query() : random.property_query();
            result.check.query = parse_query(document, text);
            question = question_of(document.model, result.check.query);
        } while (!is_decidable(document.model, question) && ++tries < 50);
        if (tries == 50) return;
        const Budget budget;
        Solver solver(document.model, question);
        verify::record(solver.solve(budget), result);
        evidence = solver.certify(budget);
    }

    [[nodiscard]] certificate::Certificate certificate() const {
        return verify::certificate_of(document.model, result, *evidence);
    }

    RandomModels random;
    Document document;
    std::string text;
    int tries = 0;
    Question question;
    CheckResult result;
    std::optional<AnswerEvidence> evidence;
};

bool is_false_at_small_sizes(const Model& model, const CheckResult& result, bool fewest) {
    const Query& query = result.check.query;
    const Count agents = result.witness ? model.size_of(result.witness->run.start) : unbounded;
    for (Count size = 0; size <= 4 && query.kind != QueryKind::finite; ++size) {
        const ExplicitSearch search(model, size);
        if (size == agents && search.fault(query, *result.witness)) return true;
        if (result.cutoff) {
            if (search.has_witness(query) == restricted(result.cutoff->bad_sizes, {size, size}).empty()) return true;
        } else if (result.maximum) {
            const Count most = search.maximum(query).value_or(-1);
            if (most > *result.maximum || (fewest && size < agents && most == *result.maximum)) return true;
        } else if ((!result.witness || (fewest && size < agents)) && search.has_witness(query)) {
            return true;
        }
    }
    return false;
}

/// The same evidence is offered for a model with one rule changed, as if the engine had got that rule wrong.
Model with_damaged_rule(Model model, RandomModels& random) {
    const auto state = [&] {
        return static_cast<StateId>(random.number(0, static_cast<int>(model.states.size()) - 1));
    };
    const auto position = static_cast<std::size_t>(random.number(0, static_cast<int>(model.rules.size()) - 1));
    if (random.one_in(3)) model.rules.push_back(model.rules[position]);
    Rule& rule = model.rules[position];
    const int choice = random.number(0, rule.is_reception() ? 1 : 5);
    if (choice == 0) rule.from = state();
    if (choice == 1) rule.to = state();
    if (choice == 2) rule.guard = rule.guard ? nullptr : count_in(state(), {1, unbounded});
    if (choice == 3) rule.guard = constant_set(false);
    if (choice == 4) rule.writes.clear();
    if (choice == 5 && rule.is_broadcast())
        rule.signal = rule.signal == Signal::lossy ? Signal::reliable : Signal::lossy;
    return model;
}

TEST(DamagedCertificates, EvidenceForAnotherModelProvesNothingFalse) {
    int refused = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        CertifiedCheck check(seed);
        // The oracle would see the deadlocks of the undamaged model.
        if (!check.evidence || check.text.find("deadlock") != std::string::npos) continue;
        ASSERT_TRUE(acceptance(check.certificate())) << seed;
        for (int round = 0; round < 4 && !check.document.model.rules.empty(); ++round) {
            const Model model = with_damaged_rule(check.document.model, check.random);
            const auto unproved = acceptance(verify::certificate_of(model, check.result, *check.evidence));
            refused += unproved ? 0 : 1;
            if (!unproved) continue;
            const bool fewest = check.result.witness && check.result.witness->minimal && unproved->empty();
            ASSERT_FALSE(is_false_at_small_sizes(model, check.result, fewest)) << seed << ": " << check.text;
        }
    }
    EXPECT_GT(refused, 40);
}

/// A lock that is not decided in time is left out, so a busy machine needs more patience.
int refusals_for_damaged_locks(double patience) {
    int refused = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        RandomModels random(seed);
        const std::string text = random_lock(random);
        if (text.find("deadlock") != std::string::npos) continue;
        const Document document = parse(text);
        CheckResult result{document.checks.at(0)};
        const Question question = question_of(document.model, result.check.query);
        Solver solver(document.model, question, {"capped", "by size"});
        const Budget budget(nullptr, 0.3 * patience);
        try {
            verify::record(solver.solve(budget), result);
        } catch (const LimitReached&) {
            continue;
        }
        const AnswerEvidence evidence = solver.certify(Budget());
        for (int round = 0; round < 4 && solver.lane.statistics.method == "capped"; ++round) {
            const Model model = with_damaged_rule(document.model, random);
            const bool accepted = acceptance(verify::certificate_of(model, result, evidence)).has_value();
            refused += accepted ? 0 : 1;
            EXPECT_FALSE(accepted && is_false_at_small_sizes(model, result, false)) << text;
        }
    }
    return refused;
}

TEST(DamagedCertificates, CappedBoundsForAnotherLockProveNothingFalse) {
    EXPECT_TRUE(given_time([](double patience) { return refusals_for_damaged_locks(patience) > 40; }));
}

/// A cut-off, a maximum and a verdict each have only one true value.
std::vector<certificate::Claims> other_claims(const certificate::Claims& right) {
    std::vector<certificate::Claims> wrong;
    const auto next = [&]() -> certificate::Claims& { return wrong.emplace_back(right); };
    next().holds = !right.holds;
    if (right.run && !right.cutoff) {
        next().run.reset();
        next().run.reset();
        wrong.back().holds = !right.holds;
    }
    if (right.run) ++next().run->end.agents[0];
    if (right.maximum) next().maximum = *right.maximum == unbounded ? 3 : *right.maximum + 1;
    if (right.maximum)
        next() = {.holds = false, .maximum = *right.maximum == unbounded ? std::nullopt : std::optional(unbounded)};
    if (!right.cutoff) return wrong;
    ++next().cutoff->value;
    next().cutoff->positive = !right.holds;
    wrong.back().holds = !right.holds;
    next().cutoff->good = right.cutoff->good.empty() ? Sizes{{1000, 1000}} : Sizes{};
    for (Count first_good = 1; first_good < 5; ++first_good) {
        const Sizes bad = first_good > 1 ? Sizes{{1, first_good - 1}} : Sizes{};
        const Sizes good{{first_good, unbounded}};
        if (bad != right.cutoff->bad || good != right.cutoff->good) next() = {true, {{true, first_good, bad, good}}};
    }
    return wrong;
}

TEST(DamagedCertificates, NoOtherClaimIsAccepted) {
    for (std::uint64_t seed = 1000; seed < 1200; ++seed) {
        const CertifiedCheck check(seed);
        if (!check.evidence) continue;
        const std::string text = certificate::text_of(check.certificate());
        certificate::Certificate certificate = certificate::read_certificate(text);
        ASSERT_EQ(certificate::text_of(certificate), text);
        ASSERT_TRUE(acceptance(certificate)) << seed;
        for (const certificate::Claims& claims : other_claims(certificate.claims)) {
            certificate.claims = claims;
            ASSERT_FALSE(acceptance(certificate)) << seed << '\n' << certificate::text_of(certificate);
        }
    }
}

TEST(DamagedCertificates, ALargerRunDoesNotPassForTheSmallest) {
    const std::string rules = "a -> b if a >= 1\ncheck: ";
    const Document easy = parse(rules + "{a: *} avoids b >= 1");
    const Document hard = parse(rules + "{a: 5..} avoids b >= 1");
    const Question question = question_of(hard.model, hard.checks[0].query);
    const Budget budget;
    Solver solver(hard.model, question);
    const Answer answer = solver.solve(budget);
    const AnswerEvidence evidence = solver.certify(budget);
    ASSERT_TRUE(answer.witness && answer.witness->minimal);
    EXPECT_EQ(run_checker(hard.model, hard.checks[0].query, answer, evidence, budget), Claims{});
    EXPECT_EQ(run_checker(easy.model, easy.checks[0].query, answer, {{Evidence{}}}, budget), Claims{Claim::minimal});
    EXPECT_THROW(run_checker(easy.model, easy.checks[0].query, answer, {{Evidence{}}, {Evidence{}}}, budget), Refuted);
}

TEST(DamagedCertificates, NoOtherDescriptionIsAccepted) {
    const Document document = parse("shared x: 0..2\na -> b : !m do x := 1\na -> c : ?m");
    const SetPtr set = parse_set(document, "post*({a: 2..3})");
    const Budget budget;
    const Question question{Goal::description, {members_of(set)}};
    Solver solver(document.model, question);
    const SetDescription right = solver.solve(budget).description.value();
    const AnswerEvidence evidence = solver.certify(budget);
    const auto is_accepted = [&](const std::function<void(SetDescription&)>& change) {
        SetDescription description = right;
        change(description);
        return acceptance(verify::certificate_of(document.model, evaluated(set, description), evidence)).has_value();
    };
    EXPECT_EQ(right.count, "11");
    EXPECT_TRUE(is_accepted([](SetDescription&) {}));
    EXPECT_TRUE(is_accepted([](SetDescription& d) { d.cubes.pop_back(), d.truncated = true; }));
    EXPECT_FALSE(is_accepted([](SetDescription& d) { d.cubes.pop_back(); }));
    EXPECT_FALSE(is_accepted([](SetDescription& d) { d.cubes = {Cube{}}, d.truncated = true; }));
    EXPECT_FALSE(is_accepted([](SetDescription& d) { d.count = "12"; }));
    EXPECT_FALSE(is_accepted([](SetDescription& d) { d.count.reset(); }));
    EXPECT_FALSE(is_accepted([](SetDescription& d) { d.sizes = {{2, 4}}; }));
}

}  // namespace
}  // namespace recount::testing
