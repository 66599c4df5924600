#include "report/story.hpp"

#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "oracle/random_models.hpp"
#include "report/run_table.hpp"
#include "support/text.hpp"

namespace recount::testing {
namespace {

using report::Part;
using report::Scene;

/// Tries random steps, and keeps those that are possible.
Witness random_walk(const Model& model, RandomModels& random, int agents) {
    const auto any = [&](std::size_t count) { return static_cast<std::uint32_t>(random.number(0, int(count) - 1)); };
    recount::Run run{model.empty_configuration()};
    for (int i = 0; i < agents; ++i) ++run.start.agents[any(model.states.size())];
    run.end = run.start;
    const Stepper stepper(model);
    for (int i = 0; i < 60 && !model.rules.empty(); ++i) {
        Step step{RuleId{any(model.rules.size())}, random.number(1, 2)};
        for (const Rule& rule : model.rules) {
            if (rule.is_reception() && random.one_in(4)) step.receivers.push_back({rule.from, rule.to});
        }
        if (!stepper.take(step, run.end)) run.steps.push_back(step);
    }
    return {run};
}

TEST(Story, TheLanesAddUpToTheCountsAfterEveryFiring) {
    std::set<Part::Role> roles;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        RandomModels random(seed);
        const Model model = parse(random.any_model(5)).model;
        const Witness witness = random_walk(model, random, random.number(1, 6));
        const report::Story story = report::story_of(model, witness, 1000);
        std::vector<StateId> lanes;
        for (const Part& part : story.scenes.front().parts) lanes.push_back(*part.to);
        Configuration now = witness.run.start;
        for (const Scene& scene : story.scenes) {
            if (scene.kind == Scene::Kind::step) ASSERT_FALSE(Stepper(model).take(scene.step, now)) << seed;
            std::set<std::size_t> busy;
            for (const Part& part : scene.parts) {
                ASSERT_TRUE(busy.insert(part.agent).second) << seed;
                ASSERT_EQ(std::exchange(lanes.at(part.agent), *part.to), part.from) << seed;
                roles.insert(part.role);
            }
            for (const StateId state : model.states.ids()) {
                ASSERT_EQ(std::ranges::count(lanes, state), now.agents[state]) << seed;
            }
        }
        ASSERT_EQ(now, witness.run.end) << seed;
    }
    EXPECT_EQ(roles.size(), 4U);
}

TEST(Story, ItsTableFitsAnyWidth) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        RandomModels random(seed);
        const Model model = parse(random.any_model(8)).model;
        const report::Story story = report::story_of(model, random_walk(model, random, random.number(1, 24)), 6);
        const auto width = static_cast<std::size_t>(random.number(16, 90));
        for (const std::string& line : report::lines_of(report::run_table(model, story, "", width), width)) {
            ASSERT_LE(display_width(line), width) << seed << ": " << line;
        }
    }
}

TEST(Story, ALongRunKeepsItsEndsAndItsMark) {
    const Model model = parse("a -> b\nb -> a").model;
    Witness witness{{{{1, 0}}, {}, {{1, 0}}}, 0, true, Witness::LeadIn{0, 51}};
    for (std::uint32_t i = 0; i < 100; ++i) witness.run.steps.push_back({RuleId{i % 2}});
    std::vector<std::string> labels;
    for (const Scene& scene : report::story_of(model, witness, 2).scenes) {
        labels.push_back(scene.label.substr(0, 11) + (scene.marked ? "!" : ""));
    }
    EXPECT_EQ(labels, (std::vector<std::string>{"start", "1", "... 49 more", "51!", "... 48 more", "100", "end"}));
}

TEST(Story, WhatIsNoRunGetsNoLanes) {
    const Model model = parse("a -> b").model;
    EXPECT_EQ(report::story_of(model, {{{{0, 1}}, {Step{}}, {{0, 1}}}}, 10).lanes, 0U);
}

}  // namespace
}  // namespace recount::testing
