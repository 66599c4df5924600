#include <gtest/gtest.h>

#include <deque>

#include "formats/exports.hpp"
#include "formats/petri.hpp"
#include "language/writer.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "oracle/explicit_search.hpp"
#include "oracle/random_models.hpp"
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

std::set<std::vector<Count>> reachable_markings(const formats::PetriNet& net, const std::vector<Count>& start) {
    std::set<std::vector<Count>> seen{start};
    for (std::deque<std::vector<Count>> open{start}; !open.empty(); open.pop_front()) {
        for (const formats::Transition& transition : net.transitions) {
            std::vector<Count> next = open.front();
            for (const auto& [place, weight] : transition.takes) next[place] -= weight;
            if (std::ranges::min(next) < 0) continue;
            for (const auto& [place, weight] : transition.gives) next[place] += weight;
            if (seen.insert(next).second) open.push_back(next);
        }
    }
    return seen;
}

TEST(NetExports, TheNetReachesWhatTheModelReaches) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        RandomModels random(seed);
        const Features features{
            .variables = random.one_in(2), .lower_bounds = true, .meetings = true, .lossy = random.one_in(2)};
        const Document document = parse(seed % 2 == 0 ? random.model(random.kind(), 4) : random.model(features, 4));
        const Model& model = document.model;
        const formats::PetriNet net(document);
        const auto marking_of = [&](const Configuration& configuration) {
            std::vector<Count> marking = configuration.agents;
            marking.resize(net.places.size());
            if (net.idle) marking[*net.idle] = 1;
            for (const VariableId id : model.variable_names.ids())
                marking[net.place_of(id, configuration.shared[id])] = 1;
            return marking;
        };
        const ExplicitSearch search(model, 3);
        const std::vector<Configuration>& all = search.configurations();
        const Configuration& start = all[random.number(0, static_cast<int>(all.size()) - 1)];
        const auto markings = reachable_markings(net, marking_of(start));
        std::vector<bool> reached;
        for (const Configuration& each : all) reached.push_back(markings.contains(marking_of(each)));
        EXPECT_EQ(reached, search.members(*post_star(make_set(cube_of(start))))) << seed;
    }
}

}  // namespace
}  // namespace recount::testing
