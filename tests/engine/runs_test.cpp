#include <gtest/gtest.h>

#include "engine/explicit/shorten.hpp"
#include "engine/explicit/successors.hpp"
#include "engine/methods/methods.hpp"
#include "model/analysis/membership.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

/// The witness for the first check, if one is found within this much work.
std::optional<Witness> searched(const Document& document, std::uint64_t most_work) try {
    const Budget any_work;
    const Question question = question_of(document.model, document.checks.at(0).query);
    const auto search = engine::plain_search({document.model, question});
    return search->run(Budget(any_work, most_work)) ? search->answer(any_work).witness : std::nullopt;
} catch (const LimitReached&) {
    return std::nullopt;
}

Count firings_of(const recount::Run& run) {
    Count firings = 0;
    for (const Step& step : run.steps) firings += step.times;
    return firings;
}

/// Sometimes a rule fires again and again.
recount::Run random_walk(const Model& model, const Configuration& start, int steps, RandomModels& random,
                         const SetPtr& until) {
    const Budget budget;
    engine::Walker walker(model, budget);
    walker.go_to(start);
    recount::Run run{start, {}, start};
    for (int i = 0; i < steps && !contains(*until, walker.now()); ++i) {
        std::vector<Step> choices;
        engine::each_step(walker, true, [&](const Step& step) { choices.push_back(step); });
        if (choices.empty()) break;
        walker.take(run.steps.emplace_back(choices[random.number(0, static_cast<int>(choices.size()) - 1)]));
    }
    run.end = walker.now();
    return run;
}

TEST(PlainSteps, AreThoseOfTheOracleAndReplay) {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        RandomModels random(seed);
        const Model model = parse(random.any_model(3)).model;
        const Budget budget;
        engine::Walker walker(model, budget);
        const ConfigurationGraph graph(model, 4);
        for (const Configuration& from : graph.configurations()) {
            std::set<Configuration> wanted;
            for (const Rule& rule : model.rules) wanted.merge(outcomes(model, rule, from));
            std::set<Configuration> found;
            walker.go_to(from);
            ASSERT_TRUE(engine::each_step(walker, true, [&](const Step& step) {
                recount::Run run{from, {step}, from};
                apply(model, step, run.end);
                EXPECT_TRUE(!replay(model, run) && visited_by(model, run)) << seed;
                if (step.times == 1) found.insert(run.end);
            }));
            ASSERT_EQ(found, wanted) << seed;
        }
    }
}

TEST(PlainSearch, FindsTheFewestAgentsThatTheOracleDoes) {
    int found = 0;
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
        RandomModels random(seed);
        std::string text = random.any_model(4);
        for (const char* words : {"check ", " reaches "}) {
            text += words + (random.one_in(2) ? random.cube() : '(' + random.condition() + ')');
            if (random.one_in(3)) text += random.one_in(2) ? " & " + random.linear_condition() : " | " + random.cube();
        }
        const Document document = parse(text);
        const Query& query = document.checks[0].query;
        Count fewest = 0;
        while (fewest <= 4 && !ExplicitSearch(document.model, fewest).has_witness(query)) ++fewest;
        const std::optional<Witness> witness = searched(document, fewest <= 4 ? 10'000'000 : 100'000);
        ASSERT_TRUE(witness || fewest > 4) << text;
        if (!witness) continue;
        ++found;
        const Count agents = document.model.size_of(witness->run.start);
        EXPECT_TRUE(fewest > 4 ? agents > 4 : agents == fewest && witness->minimal) << text;
        EXPECT_FALSE(replay(document.model, witness->run)) << text;
        EXPECT_TRUE(contains(*query.left, witness->run.start) && contains(*query.right, witness->run.end)) << text;
    }
    EXPECT_GT(found, 200);
}

TEST(PlainSearch, FindsRunsThatNeedManyAgentsAndUsesNoMore) {
    const std::vector<std::pair<std::string, Count>> cases{
        {"states q[0..60]\nq[i] -> q[i + 1] : sees q[i] if i < 60\ncheck {q[0]: *} reaches q[60] >= 1", 61},
        {"states q[0..30]\nq[i] -> q[i] : !a[i]\nq[i] -> q[i + 1] : ?a[i] if i < 30\ncheck {q[0]: *} reaches q[30] >= "
         "500",
         530},
        {"states q[0..10], out\nq[i], q[i] -> q[i + 1], out if i < 10\ncheck {q[0]: *} reaches q[10] >= 1", 1024},
        {"a -> b\nb -> c if a = 0\ncheck {a: 1000000} reaches {c: *}", 1'000'000},
        {"a -> b\nb -> c\ncheck {a: 1000000} reaches b = 123456 & c = 7", 1'000'000},
        {"a -> b\nboss -> done : !!go if b >= 5000\nb -> c : ?go\ncheck {a: *, boss: 1} reaches c >= 1", 5001},
        {"shared free: 0..300 = 300\na -> b if free > 0 do free := free - 1\ncheck {a: *} reaches free = 0", 300},
    };
    for (const auto& [text, agents] : cases) {
        const Document document = parse(text);
        const std::optional<Witness> witness = searched(document, 100'000'000);
        ASSERT_TRUE(witness) << text;
        EXPECT_FALSE(replay(document.model, witness->run)) << text;
        EXPECT_TRUE(contains(*document.checks[0].query.right, witness->run.end)) << text;
        EXPECT_EQ(document.model.size_of(witness->run.start), agents) << text;
    }
}

TEST(PlainSearch, EndsOnAFiniteStartThatHasNoRun) {
    const Document document = parse("a -> b : sees a\ncheck {a: 1..20} reaches a = 0");
    const Query& query = document.checks[0].query;
    EXPECT_FALSE(engine::plain_search({document.model, question_of(document.model, query)})->run(Budget()));
}

TEST(Shortening, GivesTheFewestFiringsThatTheOracleDoes) {
    int shorter = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        RandomModels random(seed);
        const std::string text = random.any_model(4);
        const Document document = parse(text);
        const Model& model = document.model;
        const ConfigurationGraph graph(model, random.number(2, 5));
        const auto& all = graph.configurations();
        const recount::Run walk = random_walk(model, all[random.number(0, static_cast<int>(all.size()) - 1)], 20,
                                              random, constant_set(false));
        const std::vector<Configuration> visited = visited_by(model, walk).value();
        const auto test_for = [&](const SetPtr& set) {
            return engine::MemberTest{set, [&graph, members = graph.members(set)](const Configuration& at) -> bool {
                                          return members[graph.index_of(at)];
                                      }};
        };
        SetPtr target;
        for (int tries = 0; tries < 5 && (!target || test_for(target).test(walk.start)); ++tries) {
            target = parse_set(document, random.set(random.number(0, 1)));
            if (!test_for(target).test(walk.end)) target = negation(target);
        }
        SetPtr within = parse_set(document, random.set(random.number(0, 1)));
        if (!std::ranges::all_of(visited, test_for(within).test)) within = nullptr;

        const recount::Run run = engine::shortened(model, walk, {test_for(target), test_for(within)}, Budget());
        const auto path = visited_by(model, run);
        ASSERT_TRUE(path && !replay(model, run) && run.start == walk.start) << seed;
        EXPECT_TRUE(test_for(target).test(run.end) && std::ranges::all_of(*path, test_for(within).test)) << seed;
        EXPECT_EQ(firings_of(run), graph.distance(graph.only(walk.start), graph.members(target), graph.members(within)))
            << seed;
        shorter += !run.steps.empty() && firings_of(run) < firings_of(walk) ? 1 : 0;
    }
    EXPECT_GT(shorter, 100);
}

TEST(Shortening, TakesWorkInProportionToALongRun) {
    const Document document = parse("states q[0..20000], idle\nq[i] -> q[i + 1] if i < 20000\nidle -> idle");
    recount::Run run{document.model.empty_configuration(), {}, {}};
    run.start.agents.front() = run.start.agents.back() = 1;
    run.end = run.start;
    std::swap(run.end.agents[0], run.end.agents[20'000]);
    for (std::uint32_t i = 0; i < 20'000; ++i) run.steps.insert(run.steps.end(), {{RuleId{i}}, {RuleId{20'000}}});
    const Budget budget;
    run = engine::shortened(document.model, run, {{parse_set(document, "q[19000] >= 1")}}, budget);
    EXPECT_EQ(run.steps.size(), 19'000U);
    EXPECT_LT(budget.work(), 10'000'000U);
}

TEST(Shortening, StopsInTheMiddleOfAStep) {
    const Document document = parse("a -> b\nb -> c");
    const recount::Run run{{{1'000'000'000, 0, 0}}, {{RuleId{0}, 1'000'000'000}}, {{0, 1'000'000'000, 0}}};
    const auto enough = [](const Configuration& at) { return at.agents[1] >= 123'456; };
    for (const char* target : {"b >= 123456", "post*(b >= 123456) & c = 0"}) {
        EXPECT_EQ(engine::shortened(document.model, run, {{parse_set(document, target), enough}}, Budget()).steps,
                  (std::vector<Step>{{RuleId{0}, 123'456}}));
    }
}

// Breadth-first search is out of the question here: each iterate has dozens of molecules.
TEST(Shortening, LeavesOfAWanderingCascadeOneStepForEachSite) {
    const Document document = parse(R"(states off, on, k[1..5, 0..2]
        off -> on
        on -> off
        k[1, s] -> k[1, s + 1] : sees on if s < 2
        k[d, s] -> k[d, s + 1] : sees k[d - 1, 2] if d > 1 & s < 2
        k[d, s] -> k[d, s - 1] if s > 0)");
    Configuration start = document.model.empty_configuration();
    const SetPtr cube = parse_set(document, "{off: 1, k[_, 0]: 30}");
    for (const Bound& bound : cube->as<Cube>()->bounds) start.agents[bound.state] = bound.range.low;
    const SetPtr target = parse_set(document, "k[5, 2] >= 30");
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        RandomModels random(seed);
        const recount::Run walk = random_walk(document.model, start, 50'000, random, target);
        const recount::Run run = engine::shortened(document.model, walk, {{target}}, Budget());
        EXPECT_FALSE(replay(document.model, run));
        EXPECT_EQ(run.steps.size(), 11U);
        EXPECT_EQ(firings_of(run), 9 + 2 * 30);
    }
}

}  // namespace
}  // namespace recount::testing
