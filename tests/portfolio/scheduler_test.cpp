// The scheduler, on methods that only pretend to work. Where the order of events matters, one method waits for another,
// so that no test depends on the clock.
#include "portfolio/scheduler.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "oracle/tuning.hpp"
#include "portfolio/slices.hpp"

namespace recount::testing {
namespace {

using portfolio::Clock;
using portfolio::Method;
using FakeRun = std::function<bool(const portfolio::Task&, const Budget&, portfolio::Facts&)>;

Answer witness_with(Count agents, bool minimal) {
    return {false, {}, Witness{{{{agents}}, {}, {{agents}}}, 0, minimal}};
}

class FakeAttempt : public portfolio::Attempt {
public:
    FakeAttempt(portfolio::Task task, FakeRun run, Answer answer)
        : task_(std::move(task)), run_(std::move(run)), answer_(std::move(answer)) {
        proof.emplace();
    }
    bool run(const Budget& budget) override { return run_(task_, budget, facts); }
    Answer answer(const Budget& /*budget*/) override { return answer_; }
    AnswerEvidence evidence(const Answer& /*answer*/, const Budget& /*budget*/) override { return {}; }

private:
    portfolio::Task task_;
    FakeRun run_;
    Answer answer_;
};

Method fake(const char* name, Clock clock, const FakeRun& run, const Answer& answer = {}, double weight = 1) {
    return {name, clock, weight,
            [=](const portfolio::Task& task) { return std::make_unique<FakeAttempt>(task, run, answer); }};
}

/// Succeeds after so much work, and so many real milliseconds.
FakeRun working(std::uint64_t work, int milliseconds = 0) {
    return [=](const portfolio::Task& /*task*/, const Budget& budget, portfolio::Facts& /*facts*/) {
        std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
        for (std::uint64_t done = 0; done < work; done += 1000) budget.spend(1000);
        return true;
    };
}

/// Succeeds once the flag is raised; without one, it runs until it is stopped.
FakeRun waiting_for(const std::atomic<bool>* flag) {
    return [=](const portfolio::Task& /*task*/, const Budget& budget, portfolio::Facts& facts) {
        facts.explored.up_to = 7;
        for (; flag == nullptr || !flag->load(); budget.poll())
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return true;
    };
}

FakeRun raising(std::atomic<bool>& flag) {
    return [&flag](const auto&... /*unused*/) { return flag.store(true), true; };
}

FakeRun giving_up(const char* reason) {
    return [=](const auto&... /*unused*/) -> bool { throw LimitReached(reason); };
}

class Portfolio : public ::testing::Test {
protected:
    portfolio::Outcome run(const std::vector<Method>& methods, const portfolio::Policy& policy = {},
                           double seconds = 60) {
        return portfolio::schedule(methods, {model_, question_, nullptr, 60}, policy, Budget(nullptr, seconds));
    }
    std::string winner(const std::vector<Method>& methods, const portfolio::Policy& policy = {}) {
        portfolio::Outcome outcome = run(methods, policy);
        return outcome.best(Model{}) != nullptr ? outcome.best(Model{})->method : "nobody";
    }

private:
    Tuning tuning_{"timed_delay", 0};
    Model model_;
    Question question_{Goal::emptiness, {members_of(constant_set(true))}};
};
using ThreadsOfThePortfolio = Portfolio;

TEST_F(ThreadsOfThePortfolio, TheLeastWorkWinsWhateverTheClockSays) {
    for (int round = 0; round < 20; ++round) {
        EXPECT_EQ(
            winner({fake("quick", Clock::work, working(2'000'000)),
                    fake("frugal", Clock::work, working(1'999'000, round % 4)),
                    fake("tied", Clock::work, working(1'999'000)), fake("endless", Clock::work, working(UINT64_MAX))}),
            "frugal");
    }
}

TEST_F(Portfolio, AHandicapCountsOnlyAfterTheFreeStart) {
    const auto against = [&](std::uint64_t work) {
        return winner(
            {fake("plain", Clock::work, working(2 * work)), fake("handicapped", Clock::work, working(work), {}, 8)});
    };
    EXPECT_EQ(against(30'000'000), "handicapped");
    EXPECT_EQ(against(100'000'000), "plain");
}

TEST_F(Portfolio, AFirstMethodSparesTheOthersTheirStart) {
    const Method never{"never", Clock::work, 1,
                       [](const portfolio::Task& /*task*/) -> std::unique_ptr<portfolio::Attempt> {
                           throw std::logic_error("started");
                       }};
    EXPECT_EQ(winner({never, fake("linear", Clock::first, working(50'000))}), "linear");
    EXPECT_THROW(winner({never, fake("linear", Clock::first, giving_up("no"))}), std::logic_error);
}

TEST_F(Portfolio, AMethodThatDoesNotApplyOrGivesUpLeavesTheOthers) {
    const Method unfit{"unfit", Clock::work, 1, [](const portfolio::Task& /*task*/) { return nullptr; }};
    const Method weak = fake("weak", Clock::work, giving_up("too wide"));
    EXPECT_EQ(winner({unfit, weak, fake("slow", Clock::work, working(900'000))}), "slow");
    EXPECT_EQ(winner({unfit, weak, fake("timed", Clock::time, working(0))}), "timed");
    portfolio::Outcome outcome =
        run({unfit, weak, fake("one", Clock::time, giving_up("a")), fake("two", Clock::time, giving_up("b"))});
    EXPECT_EQ(outcome.best(Model{}), nullptr);
    EXPECT_EQ(outcome.counted.reason + '|' + outcome.timed.reason, "too wide|a; b");
}

TEST_F(ThreadsOfThePortfolio, ALimitKeepsWhatIsSettled) {
    const portfolio::Outcome outcome = run({fake("endless", Clock::work, waiting_for(nullptr))}, {}, 0.02);
    EXPECT_EQ(outcome.counted.reason, "the time limit of 0.02 s was reached");
    EXPECT_EQ(outcome.counted.facts.explored.up_to, 7);
    EXPECT_EQ(outcome.counted.statistics.methods.at(0).method, "endless");
}

TEST_F(ThreadsOfThePortfolio, TheCountedAnswerIsTakenWhenBothLanesHaveOne) {
    std::atomic<bool> answered = false;
    portfolio::Outcome outcome =
        run({fake("native", Clock::work, waiting_for(&answered)), fake("z3", Clock::time, raising(answered))},
            {true, true});
    EXPECT_TRUE(outcome.timed.result.has_value());
    EXPECT_EQ(outcome.best(Model{})->method, "native");
}

TEST_F(ThreadsOfThePortfolio, EitherLaneCallsOffTheOther) {
    EXPECT_EQ(winner({fake("native", Clock::work, waiting_for(nullptr)), fake("z3", Clock::time, working(0))}), "z3");
    EXPECT_EQ(winner({fake("native", Clock::work, working(0, 20)), fake("z3", Clock::time, waiting_for(nullptr))}),
              "native");
}

TEST_F(ThreadsOfThePortfolio, ASmallerWitnessBeatsOneThatIsInDoubt) {
    std::atomic<bool> answered = false;
    EXPECT_EQ(winner({fake("native", Clock::first, waiting_for(&answered), witness_with(9, false)),
                      fake("z3", Clock::time, raising(answered), witness_with(3, true))},
                     {.decidable = true}),
              "z3");
}

TEST_F(Portfolio, AWitnessThatIsInDoubtStartsASecondRace) {
    const Method run_finder = fake("run", Clock::first, working(0), witness_with(9, false));
    EXPECT_EQ(run({run_finder, fake("exact", Clock::work, working(9000), witness_with(3, true))})
                  .best(Model{})
                  ->answer.witness->run.start.agents.front(),
              3);
    EXPECT_EQ(winner({run_finder, fake("exact", Clock::work, giving_up("too wide"))}), "run");
    EXPECT_THROW(winner({run_finder, fake("wrong", Clock::work, working(0))}), Refuted);
}

TEST(Dovetailing, AJobThatUsesUpItsSliceGetsAnotherAndOneThatGivesUpDoesNot) {
    std::string log;
    const auto slow = [&](const Budget& slice) {
        log += 's';
        while (std::ranges::count(log, 's') < 3) slice.poll();
        return true;
    };
    const auto weak = [&](const Budget& /*slice*/) { return log += 'w', false; };
    EXPECT_EQ(portfolio::dovetail({{weak}, {slow}}, {0.001, [&](double /*seconds*/) { log += '.'; }}, Budget()), 1U);
    EXPECT_EQ(log, "w.s.s.s");
}

}  // namespace
}  // namespace recount::testing
