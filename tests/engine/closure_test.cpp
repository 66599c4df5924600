#include <gtest/gtest.h>

#include "engine/diagrams/members.hpp"
#include "engine/order/order.hpp"
#include "engine/witness/retrace.hpp"
#include "model/analysis/membership.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

using engine::CountingSet;

/// A random model with diagrams in a random order, in a store that collects garbage often. Without a kind, it has any
/// kinds of rule.
struct RandomDiagrams {
    RandomDiagrams(std::optional<ModelKind> kind, std::uint64_t seed, int most_states = 5)
        : random(seed),
          text(kind ? random.model(*kind, most_states) : random.any_model(most_states)),
          document(parse(text)),
          layout(document.model, store, shuffled()) {}

    std::vector<Coordinate> shuffled() {
        std::vector<Coordinate> order = engine::plain_order(document.model);
        for (std::size_t i = 1; i < order.size(); ++i)
            std::swap(order[i], order[random.number(0, static_cast<int>(i))]);
        return order;
    }

    SetPtr set(const std::string& expression) { return kept.emplace_back(parse_set(document, expression)); }

    /// The sets are computed for the sizes up to `ceiling`.
    void expect_as_explicit_search(const std::vector<SetPtr>& sets, Count most_agents, Count ceiling = unbounded) {
        const engine::Scope scope = engine::SetEvaluator::of_isolated(layout.of_size({0, ceiling}));
        for (Count size = 0; size <= most_agents; ++size) {
            const ExplicitSearch search(document.model, size);
            for (std::size_t i = 0; i < sets.size(); ++i) {
                std::vector<bool> members;
                for (const Configuration& each : search.configurations()) {
                    members.push_back(contains(evaluator.evaluate(*sets[i], scope).value, layout.point_of(each)));
                }
                ASSERT_EQ(members, search.members(*sets[i])) << text << "set " << i << " with " << size << " agents";
            }
        }
    }

    std::vector<engine::Event> events(Direction direction) {
        return compile(evaluator.conditions(), document.model.rule_ids(), direction, layout.constant(true), {});
    }

    RandomModels random;
    std::string text;
    Document document;
    sets::Store store{{}, 256};
    engine::Layout layout;
    std::vector<SetPtr> kept;
    engine::SetEvaluator evaluator{layout};
};

void compare_closures(std::optional<ModelKind> kind, std::uint64_t models, Count most_agents,
                      Count ceiling = unbounded) {
    for (std::uint64_t seed = 0; seed < models; ++seed) {
        RandomDiagrams sample(kind, seed);
        const SetPtr cube = sample.set(sample.random.cube());
        const SetPtr condition = sample.set(sample.random.condition());
        sample.expect_as_explicit_search({post_star(cube), pre_star(cube), pre_star(condition)}, most_agents, ceiling);
    }
}

TEST(Closures, OfBroadcastNetworksMatchExplicitSearch) { compare_closures(ModelKind::rbn, 700, 6); }
TEST(Closures, OfRegisterSystemsMatchExplicitSearch) { compare_closures(ModelKind::asms, 300, 6); }
TEST(Closures, OfObservationModelsMatchExplicitSearch) { compare_closures(ModelKind::io, 300, 6); }
TEST(Closures, OfEveryKindOfRuleMatchExplicitSearch) { compare_closures({}, 700, 4, 4); }

TEST(Closures, NestFreely) {
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        RandomDiagrams sample(static_cast<ModelKind>(seed % 3), seed);
        sample.expect_as_explicit_search({sample.set(sample.random.set(4))}, 4);
    }
}

TEST(Closures, KeepToTheSetThatTheyAreConfinedTo) {
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        RandomDiagrams sample({}, seed);
        const SetPtr start = sample.set(sample.random.set(0));
        const SetPtr within = negation(sample.set(sample.random.set(sample.random.number(0, 1))));
        sample.expect_as_explicit_search({post_star(start, within), pre_star(start, within)}, 4, 4);
    }
}

TEST(Closures, WithBroadcastsAcrossManyStatesMatchExplicitSearch) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        RandomDiagrams sample(ModelKind::rbn, seed, 13);
        sample.expect_as_explicit_search({sample.set("post*({q0: *, q1: 1})"), sample.set("pre*(q0 >= 2 & q1 >= 1)")},
                                         3);
    }
}

// Where plain iteration reaches a fixed point at all, that is the exact set for all sizes, whatever the rules.
TEST(Closures, BySaturationAndByIterationAreTheSameDiagram) {
    int compared = 0;
    for (std::uint64_t seed = 0; seed < 800; ++seed) {
        const bool classic = seed % 4 < 3;
        RandomDiagrams sample(classic ? std::optional(static_cast<ModelKind>(seed % 4)) : std::nullopt, seed);
        const CountingSet start = sample.evaluator.evaluate(*sample.set(sample.random.cube())).value;
        const auto events = sample.events(seed % 8 < 4 ? Direction::forward : Direction::backward);
        CountingSet set = start;
        CountingSet before = ~start;
        for (int round = 0; set != before && round < (classic ? 1000 : 4); ++round) {
            before = set;
            for (const engine::Event& event : events) set = set | event(set);
        }
        if (set != before && !classic) continue;
        ++compared;
        EXPECT_TRUE(engine::FixedPoint(sample.layout, events, {})(start) == set) << sample.text;
    }
    EXPECT_GT(compared, 700);
}

TEST(Witnesses, ByRetracingAreRuns) {
    int compared = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        RandomDiagrams sample({}, seed);
        const Model& model = sample.document.model;
        const Direction direction = seed % 2 == 0 ? Direction::forward : Direction::backward;
        const SetPtr origin = sample.set(sample.random.cube());
        const CountingSet all = sample.layout.constant(true);
        const CountingSet start = sample.evaluator.evaluate(*origin).value & sample.layout.of_size({0, 5});
        const CountingSet closure =
            engine::FixedPoint(sample.layout, sample.events(direction), {.finite = true})(start);
        if (closure == start) continue;
        ++compared;
        const CountingSet large = (closure - start) & sample.layout.of_size({sample.random.number(0, 5), 5});
        const Configuration found = smallest_member(sample.layout, large.empty() ? closure - start : large);
        const recount::Run run = run_by_retracing(sample.evaluator, {direction, start, all, all}, found);
        EXPECT_FALSE(replay(model, run)) << sample.text;
        EXPECT_TRUE(contains(*origin, direction == Direction::forward ? run.start : run.end)) << sample.text;
    }
    EXPECT_GT(compared, 250);
}

}  // namespace
}  // namespace recount::testing
