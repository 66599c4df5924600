#include <gtest/gtest.h>

#include "formats/export_cases.hpp"
#include "formats/exports.hpp"
#include "language/writer.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "oracle/random_models.hpp"
#include "oracle/single_steps.hpp"
#include "oracle/solver.hpp"

namespace recount::testing {
namespace {

bool check_holds(const Document& document) {
    const Query& query = document.checks.at(0).query;
    const Budget budget;
    return holds(query.kind, Solver(document.model, question_of(document.model, query)).solve(budget));
}

std::set<std::string> spelled_rules(const Model& model) {
    std::set<std::string> rules;
    for (Rule rule : model.rules) {
        // A net cannot tell which of two tokens that both stay is the one that looks.
        const std::optional<StateId> seen = observed_state(rule);
        if (rule.from == rule.to && seen && *seen < rule.from) rule = observing_rule(*seen, *seen, *rule.from);
        rules.insert(spell(model, rule));
    }
    return rules;
}

TEST(NetExports, AnObservationModelSurvivesTheRoundTrip) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        RandomModels random(seed);
        std::string text = random.model(ModelKind::io, 5);
        text += "check: " + random.cube_query();
        const Document document = parse(text);
        std::vector<Diagnostic> warnings;
        const Document spec = parse(formats::write_spec(document, warnings));
        EXPECT_EQ(spelled_rules(spec.model), spelled_rules(document.model)) << text;
        EXPECT_EQ(check_holds(spec), check_holds(document) == (document.checks[0].query.kind == QueryKind::avoids))
            << text;
        EXPECT_EQ(spelled_rules(parse(formats::write_pnml(document, {})).model), spelled_rules(document.model)) << text;
    }
}

/// A net that was exported and read back. Its places are the counts of the model, then the control token if there is a
/// broadcast, then the values of the shared variables, and then the helpers of the broadcasts.
class NetReadBack {
public:
    NetReadBack(const Model& model, const std::string& text)
        : model_(model), net_(parse(text)), has_control_token_(std::ranges::any_of(model.rules, [](const Rule& rule) {
              return rule.as_written().is_broadcast();
          })) {}

    [[nodiscard]] const Document& document() const { return net_; }

    [[nodiscard]] Configuration initial_marking() const {
        Configuration marking = net_.model.empty_configuration();
        for (const Bound& bound : std::get<Cube>(unnamed(*net_.find_set("Initial")).form).bounds)
            marking.agents[bound.state] = bound.range.low;
        return marking;
    }

    /// Whether a transition can add a token to the place in the initial marking, and change nothing else.
    [[nodiscard]] bool feeds(std::size_t place) const {
        const Configuration before = initial_marking();
        Configuration after = before;
        ++after.agents[place];
        return std::ranges::any_of(net_.model.rules,
                                   [&](const Rule& rule) { return unheard_outcome(rule, before) == after; });
    }

    [[nodiscard]] Configuration marking_of(const Configuration& configuration) const {
        std::vector<Count> tokens = configuration.agents;
        if (has_control_token_) tokens.push_back(1);
        for (const VariableId id : model_.variable_names.ids()) {
            for (std::uint32_t value = 0; value < model_.domain(id).size; ++value)
                tokens.push_back(value == configuration.shared[id] ? 1 : 0);
        }
        tokens.resize(net_.model.states.size());
        return {tokens};
    }

    /// Nothing for a marking in the middle of a broadcast.
    [[nodiscard]] std::optional<Configuration> configuration_of(const Configuration& marking) const {
        auto place = marking.agents.begin() + std::ssize(model_.states.names());
        Configuration configuration{{marking.agents.begin(), place}};
        if (has_control_token_) ++place;
        for (const SharedVariable& variable : model_.variables) {
            const auto end = place + variable.domain->size;
            configuration.shared.push_back(static_cast<ValueId>(std::find(place, end, 1) - place));
            place = end;
        }
        return marking_of(configuration) == marking ? std::optional(configuration) : std::nullopt;
    }

    [[nodiscard]] Configurations reached_markings(const Configurations& starts) const {
        // The helpers multiply the markings, but a net that is bounded like its model stays far below this.
        constexpr std::size_t most = 100'000;
        Configurations markings;
        for (const Configuration& start : starts) markings.insert(marking_of(start));
        return all_reached(net_.model, markings, most).value();
    }

    [[nodiscard]] Configurations configurations_among(const Configurations& markings) const {
        Configurations found;
        for (const Configuration& marking : markings) {
            if (const auto configuration = configuration_of(marking)) found.insert(*configuration);
        }
        return found;
    }

private:
    const Model& model_;
    Document net_;
    bool has_control_token_;
};

/// The text of an export, or nothing if it is refused for a reason that the manual gives.
std::optional<std::string> unless_refused(const std::function<std::string()>& write) try {
    return write();
} catch (const InputError& error) {
    const std::string message = error.what();
    const auto is_given = [&](const char* reason) { return message.find(reason) != std::string::npos; };
    const auto reasons = {"cannot carry", "to be a cube", "one conjunction", "no single member"};
    EXPECT_TRUE(std::ranges::any_of(reasons, is_given)) << message;
    return std::nullopt;
}

/// These configurations, and those with one more or one less in some count.
Configurations with_neighbours(const Configurations& configurations) {
    Configurations all = configurations;
    for (Configuration each : configurations) {
        for (Count& count : each.agents) {
            ++count;
            all.insert(each);
            count -= 2;
            if (count >= 0) all.insert(each);
            ++count;
        }
    }
    return all;
}

TEST(RandomExports, TheNetForMistHasTheStartTheRunsAndTheTargetOfTheModel) {
    const std::vector<ExportCase> cases = export_cases(150, Forms::of_nets);
    std::size_t exported = 0;
    for (const ExportCase& each : cases) {
        SCOPED_TRACE(each.text);
        std::vector<Diagnostic> warnings;
        const auto text = unless_refused([&] { return formats::write_spec(each.document, warnings); });
        if (!text) continue;
        ++exported;
        const NetReadBack net(each.document.model, *text);
        const Configurations markings = net.reached_markings(each.starts);
        EXPECT_EQ(net.configurations_among(markings), each.reached);
        const Query& asked = net.document().checks.at(0).query;
        EXPECT_EQ(members_among(markings, *asked.right).empty(), members_among(each.reached, *each.target).empty());
        for (const Configuration& probe : with_neighbours(each.reached)) {
            const Configuration marking = net.marking_of(probe);
            ASSERT_EQ(is_member(*asked.right, marking), is_member(*each.target, probe)) << *text;
            // For `ensures always`, an export may keep or drop a start without agents that cannot reach the target.
            if (each.document.model.size_of(probe) == 0 && each.document.checks.at(0).query.property) continue;
            ASSERT_EQ(is_member(*asked.left, marking), is_member(*each.document.checks.at(0).query.left, probe));
        }
    }
    EXPECT_GT(exported, cases.size() / 3);
}

TEST(RandomExports, ThePnmlNetStartsInTheModelAndReachesWhatItDoes) {
    const std::vector<ExportCase> cases = export_cases(150, Forms::of_nets);
    std::size_t exported = 0;
    for (const ExportCase& each : cases) {
        SCOPED_TRACE(each.text);
        const Model& model = each.document.model;
        const auto text = unless_refused([&] { return formats::write_pnml(each.document, each.size); });
        if (!text) continue;
        ++exported;
        const NetReadBack net(model, *text);
        const Configuration start = net.configuration_of(net.initial_marking()).value();
        if (!each.starts.contains(start) && each.skips_a_start && model.size_of(start) == 0) continue;
        ASSERT_TRUE(each.starts.contains(start)) << *text;
        EXPECT_EQ(net.configurations_among(net.reached_markings({start})), all_reached(model, {start}, SIZE_MAX));
    }
    EXPECT_GT(exported, cases.size() / 3);
}

TEST(RandomExports, APnmlNetThatSaysSoCoversEveryStart) {
    const std::vector<ExportCase> cases = export_cases(150, Forms::of_nets);
    std::size_t fed = 0;
    for (const ExportCase& each : cases) {
        const auto text = unless_refused([&] { return formats::write_pnml(each.document, {}); });
        if (!text || text->find("The initial marking covers what") == std::string::npos) continue;
        const NetReadBack net(each.document.model, *text);
        for (const Configuration& start : each.starts) {
            const std::vector<Count> wanted = net.marking_of(start).agents;
            Configuration covering = net.initial_marking();
            for (std::size_t place = 0; place < wanted.size(); ++place) {
                if (wanted[place] <= covering.agents[place]) continue;
                ASSERT_TRUE(net.feeds(place)) << each.text;
                covering.agents[place] = wanted[place];
                ++fed;
            }
            const Query& query = each.document.checks.at(0).query;
            EXPECT_TRUE(is_member(*query.left, net.configuration_of(covering).value())) << each.text;
        }
    }
    EXPECT_GT(fed, cases.size() / 10);
}

TEST(RandomExports, TheFlatModelReachesWhatTheModelDoes) {
    for (const ExportCase& each : export_cases(100, Forms::all)) {
        SCOPED_TRACE(each.text);
        const Document flat = parse(language::write_language(each.document, {}));
        EXPECT_EQ(all_reached(flat.model, each.starts, each.reached.size()), each.reached);
        const Query& query = flat.checks.at(0).query;
        const SetPtr target = query.property ? negation(query.property->set) : query.right;
        EXPECT_EQ(members_among(each.reached, *target), members_among(each.reached, *each.target));
        EXPECT_EQ(members_among(each.starts, *query.left), each.starts);
    }
}

}  // namespace
}  // namespace recount::testing
