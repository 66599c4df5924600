// Random transitions, read from text, against what the text means for a vector of counters.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <set>

#include "formats/load.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "model/run.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

constexpr int counters = 3;
using Marking = std::vector<Count>;

/// Within the bounds, each counter is poured into one other, into itself or away, and the constants are added.
struct CounterRule {
    std::vector<Interval> bounds;
    std::vector<int> poured_into;
    Marking constants = Marking(counters);

    CounterRule(RandomModels& random, bool transfers) {
        const bool leaks = random.one_in(2);
        for (int i = 0; i < counters; ++i) {
            const Count low = random.one_in(2) ? random.number(0, 2) : 0;
            bounds.push_back({low, random.one_in(3) ? low + random.number(0, 1) : unbounded});
            poured_into.push_back(transfers ? random.number(0, leaks ? counters : counters - 1) : i);
        }
        for (int moves = random.number(0, 3); moves > 0; --moves) {
            constants[random.number(0, counters - 1)] -= leaks ? random.number(0, 1) : 1;
            constants[random.number(0, counters - 1)] += leaks ? random.number(0, 1) : 1;
        }
    }

    [[nodiscard]] std::set<Marking> next(const Marking& from) const {
        Marking to = constants;
        for (int i = 0; i < counters; ++i) {
            if (!bounds[i].contains(from[i])) return {};
            if (poured_into[i] < counters) to[poured_into[i]] += from[i];
        }
        return std::ranges::min(to) < 0 ? std::set<Marking>{} : std::set{to};
    }

    [[nodiscard]] std::string as_spec() const {
        std::vector<std::string> guards;
        std::vector<std::string> updates;
        for (int i = 0; i < counters; ++i) {
            guards.push_back(bounds[i].bounded() ? fmt::format("p{} in [{}, {}]", i, bounds[i].low, bounds[i].high)
                                                 : fmt::format("p{} >= {}", i, bounds[i].low));
            updates.push_back(fmt::format("p{}' = 0", i));
            for (int from = 0; from < counters; ++from) {
                if (poured_into[from] == i) updates.back() += fmt::format(" + p{}", from);
            }
            updates.back() += fmt::format(" {:+}", constants[i]);
        }
        return fmt::format("vars p0 p1 p2 rules {} -> {}; init p0 = 1", fmt::join(guards, ", "),
                           fmt::join(updates, ", "));
    }

    [[nodiscard]] std::string as_tina() const {
        std::string text = "pl p0 (1) pl p1 pl p2\n";
        for (int i = 0; i < counters; ++i) {
            text += fmt::format("tr t p{0}?{1} p{0}*{2} -> p{0}*{3}\n", i, bounds[i].low,
                                std::max<Count>(-constants[i], 0), std::max<Count>(constants[i], 0));
            if (bounds[i].bounded()) text += fmt::format("pl p{} -> t?-{}\n", i, bounds[i].high + 1);
        }
        return text;
    }
};

/// A transition of PNML. It takes, then empties some places, then gives, and must respect the capacities.
struct ResetTransition {
    struct Place {
        Count takes, gives, capacity;
        bool reset;
    };
    std::vector<Place> places;

    explicit ResetTransition(RandomModels& random) {
        const auto some = [&](int most) { return random.one_in(2) ? random.number(1, most) : 0; };
        for (int i = 0; i < counters; ++i) places.push_back({some(2), some(3), some(3), random.one_in(2)});
    }

    [[nodiscard]] bool fits(const Marking& marking) const {
        return std::ranges::equal(
            places, marking, [](Place place, Count count) { return place.capacity == 0 || count <= place.capacity; });
    }

    [[nodiscard]] std::set<Marking> next(Marking marking) const {
        for (int i = 0; i < counters; ++i) {
            if (marking[i] < places[i].takes) return {};
            marking[i] = (places[i].reset ? 0 : marking[i] - places[i].takes) + places[i].gives;
        }
        return fits(marking) ? std::set{marking} : std::set<Marking>{};
    }

    [[nodiscard]] std::string as_pnml() const {
        std::string text = R"(<pnml><net id="n"><transition id="t"/>)";
        for (int i = 0; i < counters; ++i) {
            if (places[i].reset) text += fmt::format(R"(<arc source="p{}" target="t" type="reset"/>)", i);
            text += fmt::format(R"(<place id="p{0}" capacity="{1}"/><arc source="p{0}" target="t" weight="{2}"/>)"
                                R"(<arc source="t" target="p{0}" weight="{3}"/>)",
                                i, places[i].capacity, places[i].takes, places[i].gives);
        }
        return text + "</net></pnml>";
    }
};

/// Those with up to three tokens in each place. In a model that keeps its agents, the empty one never has a step.
std::vector<Marking> small_markings(const Model& model) {
    std::vector<Marking> markings;
    for (int code = is_conservative(model) ? 1 : 0; code < 64; ++code)
        markings.push_back({code % 4, code / 4 % 4, code / 16});
    return markings;
}

/// All who can hear a transfer do so, and in only one way.
std::set<Marking> steps_of_net(const Model& model, const Marking& from) {
    std::set<Marking> found;
    const Stepper stepper(model);
    for (const RuleId id : model.rule_ids()) {
        Step step{id};
        for (const Rule& heard : model.rules) {
            if (!heard.is_reception()) continue;
            step.receivers.push_back(
                {heard.from, heard.to, from[*heard.from] - model.rules[id].movers_in(*heard.from)});
        }
        if (Configuration now{from}; !stepper.take(step, now)) found.insert(now.agents);
    }
    return found;
}

void expect_same_steps(const CounterRule& written, const std::string& text) {
    const Model model = formats::read_document({"net", text}).model;
    for (const Marking& from : small_markings(model))
        ASSERT_EQ(steps_of_net(model, from), written.next(from)) << text << fmt::format("\nfrom {}", from);
}

TEST(Transitions, HaveTheStepsOfTheirNet) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        RandomModels random(seed);
        const CounterRule rule(random, false);
        expect_same_steps(rule, rule.as_spec());
        expect_same_steps(rule, rule.as_tina());
    }
}

TEST(Transitions, WithTransfersAndResetsHaveTheStepsOfTheirNet) {
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        RandomModels random(seed);
        const CounterRule rule(random, true);
        expect_same_steps(rule, rule.as_spec());
    }
}

TEST(Transitions, WithResetArcsHaveTheStepsOfTheirNetAndAreFireableJustThen) {
    const Source property("property",
                          "<property-set><property><id>p</id><formula><exists-path><finally><is-fireable><transition>t"
                          "</transition></is-fireable></finally></exists-path></formula></property></property-set>");
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
        RandomModels random(seed);
        const ResetTransition written(random);
        const Document document = formats::read_document({"net", written.as_pnml()}, {}, {}, property);
        for (const Marking& from : small_markings(document.model)) {
            if (!written.fits(from)) continue;
            SCOPED_TRACE(fmt::format("{} from {}", written.as_pnml(), from));
            ASSERT_EQ(steps_of_net(document.model, from), written.next(from));
            ASSERT_EQ(contains(*document.checks.at(0).query.right, {from}), !written.next(from).empty());
        }
    }
}

}  // namespace
}  // namespace recount::testing
