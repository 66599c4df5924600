// Spin prints every configuration that it reaches in an export. RECOUNT_SPIN_MODELS asks for more models.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "formats/exports.hpp"
#include "oracle/configuration_graph.hpp"
#include "oracle/random_models.hpp"

namespace recount::testing {
namespace {

std::set<std::string> printed_at_target(const Model& model, std::string promela) {
    std::string pattern = "at";
    std::string counters;
    for (std::size_t i = 0; i < model.states.size() + model.variables.size(); ++i) {
        pattern += " %d";
        counters +=
            i < model.states.size() ? fmt::format(", now.c{}", i) : fmt::format(", now.v{}", i - model.states.size());
    }
    const std::string assertion = "assert(false)";
    promela.replace(promela.find(assertion), assertion.size(),
                    fmt::format(R"(c_code {{ printf("{}\n"{}); }})", pattern, counters));
    const auto directory = std::filesystem::temp_directory_path() / fmt::format("recount-spin-{}", getpid());
    std::filesystem::create_directories(directory);
    std::ofstream(directory / "m.pml") << promela;
    const std::string command =
        fmt::format("cd '{}' && spin -o2 -a m.pml > out && cc -w -DSAFETY -o pan pan.c && ./pan -w16 -m100000 > out",
                    directory.string());
    EXPECT_EQ(std::system(command.c_str()), 0) << promela;
    std::set<std::string> lines;
    std::ifstream output(directory / "out");
    for (std::string line; std::getline(output, line);) {
        if (line.starts_with("at ")) lines.insert(line);
    }
    std::filesystem::remove_all(directory);
    return lines;
}

std::ptrdiff_t how_many(const std::vector<bool>& members) { return std::count(members.begin(), members.end(), true); }

TEST(Promela, ReachesWhatTheModelReaches) {
    const char* wanted = std::getenv("RECOUNT_SPIN_MODELS");
    constexpr Count size = 4;
    int left = wanted == nullptr ? 5 : std::stoi(wanted);
    for (std::uint64_t seed = 0; left > 0; ++seed) {
        RandomModels random(seed);
        std::string text =
            random.model(left % 2 == 1 ? Features{true, true, true, true, true, true} : random.features(), 4);
        text += "check: " + random.cube();
        const Document document = parse(text + " reaches " + (left % 3 == 0 ? random.linear_condition() : "true"));
        const ConfigurationGraph graph(document.model, size);
        const Query& query = document.checks.at(0).query;
        const auto members = graph.members(all_of({post_star(query.left), query.right}));
        // Most random models hardly move.
        if (how_many(members) < how_many(graph.members(query.left)) + 6) continue;
        std::set<std::string> expected;
        for (const Configuration& each : graph.configurations()) {
            std::vector<Count> numbers = each.agents;
            numbers.insert(numbers.end(), each.shared.begin(), each.shared.end());
            if (members[graph.index_of(each)]) expected.insert(fmt::format("at {}", fmt::join(numbers, " ")));
        }
        EXPECT_EQ(printed_at_target(document.model, formats::write_promela(document, size)), expected) << text;
        --left;
    }
}

}  // namespace
}  // namespace recount::testing
