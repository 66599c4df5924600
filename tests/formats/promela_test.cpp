// Spin prints every configuration that it reaches in an export, and says which of them are in the target.
//
// Compiling Spin's search takes far longer than the search does, so many exports share one file. The preprocessor gives
// each its own variables, and the search begins by choosing one of them.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <map>
#include <span>
#include <sstream>

#include "formats/export_cases.hpp"
#include "formats/exports.hpp"

namespace recount::testing {
namespace {

/// The export as a process `crowd_NUMBER`. It prints "NUMBER target ..." where it would fail, and "NUMBER at ..."
/// always.
std::string as_printing_process(const ExportCase& each, std::size_t number) {
    const Model& model = each.document.model;
    std::vector<std::string> names;
    for (std::size_t id = 0; id < model.states.size(); ++id) names.push_back(fmt::format("c{}", id));
    for (std::size_t id = 0; id < model.variables.size(); ++id) names.push_back(fmt::format("v{}", id));
    const auto printing = [&](const char* word) {
        return fmt::format(R"(c_code {{ printf("{} {} {}\n", now.{}); }})", number, word,
                           fmt::join(std::vector<std::string>(names.size(), "%d"), " "), fmt::join(names, ", now."));
    };
    std::string promela = formats::write_promela(each.document, each.size);
    const std::string assertion = "assert(false)";
    promela.replace(promela.find(assertion), assertion.size(), printing("target") + "\n  :: " + printing("at"));

    for (std::size_t id = 0; id < model.states.size(); ++id) names.push_back(fmt::format("h{}", id));
    names.emplace_back("crowd");
    std::string before;
    std::string after = "#undef FITS\n";
    for (const std::string& name : names) {
        before += fmt::format("#define {0} {0}_{1}\n", name, number);
        after += fmt::format("#undef {}\n", name);
    }
    for (int id = 0; promela.find(fmt::format("SET{}", id)) != std::string::npos; ++id)
        after += fmt::format("#undef SET{}\n", id);
    return before + promela + after;
}

using PrintedLines = std::map<std::string, std::set<std::string>>;

/// The numbers that Spin has printed, under the two words before them.
PrintedLines searched_by_spin(std::span<const ExportCase> cases) {
    std::string promela = "#define active\n";
    std::string choices;
    for (std::size_t number = 0; number < cases.size(); ++number) {
        promela += as_printing_process(cases[number], number);
        choices += fmt::format(" :: run crowd_{}()", number);
    }
    promela += fmt::format("init {{ if{} fi }}\n", choices);
    // The depth is Spin's default, and -b makes it an error to exceed that.
    const std::string output =
        output_of_tool("spin -o2 -a input && cc -w -DSAFETY -DVECTORSZ=8192 -o pan pan.c && ./pan -b -n -w16", promela);
    EXPECT_NE(output.find("errors: 0"), std::string::npos)
        << output.substr(std::min(output.find("rror"), output.size()));
    PrintedLines printed;
    std::istringstream lines(output);
    for (std::string line; std::getline(lines, line);) {
        const std::size_t numbers = line.find(' ', line.find(' ') + 1);
        if (numbers != std::string::npos) printed[line.substr(0, numbers)].insert(line.substr(numbers + 1));
    }
    return printed;
}

std::set<std::string> as_printed(const Configurations& configurations) {
    std::set<std::string> lines;
    for (const Configuration& each : configurations) lines.insert(fmt::to_string(fmt::join(coordinates_of(each), " ")));
    return lines;
}

TEST(RandomExports, SpinReachesWhatTheModelDoes) {
    constexpr std::size_t batch = 30;
    const std::vector<ExportCase> cases = export_cases(5 * batch, Forms::all);
    for (std::size_t first = 0; first < cases.size(); first += batch) {
        PrintedLines printed = searched_by_spin(std::span(cases).subspan(first, batch));
        for (std::size_t number = 0; number < batch; ++number) {
            const ExportCase& each = cases[first + number];
            ASSERT_EQ(printed[fmt::format("{} target", number)], as_printed(members_among(each.reached, *each.target)))
                << each.text;
            // An export may keep a start without agents that the check skips, if that start cannot reach the target.
            if (each.skips_a_start) continue;
            ASSERT_EQ(printed[fmt::format("{} at", number)], as_printed(each.reached)) << each.text;
        }
    }
}

}  // namespace
}  // namespace recount::testing
