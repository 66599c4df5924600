#include "formats/export_cases.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <deque>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "language/reader.hpp"
#include "model/printing.hpp"
#include "oracle/candidates.hpp"
#include "oracle/random_models.hpp"
#include "oracle/single_steps.hpp"
#include "reference/generator.hpp"

namespace recount::testing {
namespace {

/// Moves most guards into named sets. Some of those use an earlier one, and some rules share one.
std::string with_named_guards(const std::string& model, RandomModels& random) {
    std::string text;
    int named = 0;
    std::istringstream lines(model);
    for (std::string line; std::getline(lines, line); text += line + '\n') {
        const std::size_t keyword = line.find(" if ");
        if (keyword == std::string::npos || random.one_in(4)) continue;
        const std::size_t begin = keyword + 4;
        const std::size_t length = std::min(line.find(" do "), line.size()) - begin;
        std::string guard = line.substr(begin, length);
        if (named > 0 && random.one_in(3)) {
            const std::string earlier = fmt::format("G{}", random.number(0, named - 1));
            guard =
                random.one_in(2) ? earlier : fmt::format("{} {} ({})", earlier, random.one_in(2) ? '|' : '&', guard);
        }
        text += fmt::format("set G{} = {}\n", named, guard);
        line.replace(begin, length, fmt::format("G{}", named++));
    }
    return text;
}

Features features_for(Forms forms, RandomModels& random) {
    Features features = random.general_features();
    features.variables = features.variables || random.one_in(3);
    features.lower_bounds = features.lower_bounds || random.one_in(2);
    if (forms == Forms::all) return features;
    // Most of what can go wrong in a net lies in the steps that come between those of a broadcast.
    features.lossy = !random.one_in(3);
    features.variables = features.variables || random.one_in(2);
    features.reliable = features.upper_bounds = features.linear_guards = features.linear_sets = false;
    return features;
}

std::string random_check_text(const Features& features, Forms forms, RandomModels& random) {
    std::string start = random.one_in(2) ? random.finite_cube() : random.one_in(3) ? "{q0: *}" : random.cube();
    if (forms == Forms::all && random.one_in(4)) start = concatenated({"(", start, " | ", random.cube(), ")"});
    if (forms == Forms::all && random.one_in(4)) start += " & " + random.linear_condition();
    if (features.parameter) start += " & N <= 2";
    const std::string part = forms == Forms::all ? random.set(0) : random.condition();
    const std::string target = random.one_in(2) ? "Part" : concatenated({"Part & ", random.condition()});
    const char* verb = random.one_in(4) ? "ensures always !" : random.one_in(2) ? "reaches " : "avoids ";
    return fmt::format("set Start = {}\nset Part = {}\nset Goal = {}\ncheck Start {}Goal\n", start, part, target, verb);
}

ExportCase case_of_the_soak(Forms forms, RandomModels& random) {
    const Features features = features_for(forms, random);
    std::string text = random.general_model(features, 4);
    if (features.lossy && features.variables && random.one_in(2)) {
        // An agent that waits for what a broadcast writes comes too late to hear that broadcast. Chance seldom makes
        // such a trap, so it is added.
        text += "states late heard\nq0 -> q1 : !z do x := 3\nq0 -> late if x = 3\nlate -> heard : ?z\n";
    }
    text = with_named_guards(text, random);
    if (forms == Forms::all && features.resets && random.one_in(2)) {
        // A reset must not take time, or depth of search, for each unit of its counter.
        const std::size_t line = text.find("shared c: 0..");
        text.replace(line, text.find('\n', line) - line, "shared c: 0.. = 20000");
    }
    text += random_check_text(features, forms, random);
    return {text, parse(text)};
}

/// The file's own checks seldom suit an export. The new one goes from one configuration to one of the file's sets.
std::optional<ExportCase> case_of_the_reference(std::uint64_t seed, RandomModels& random) {
    const reference::File file = reference::random_file(seed);
    Document document;
    try {
        document = language::read_language({"random.rbn", file.text()}, file.overrides);
    } catch (const InputError&) {
        return std::nullopt;  // The generator makes faulty files on purpose.
    }
    const Model& model = document.model;
    const auto below = [&](std::size_t count) { return random.number(0, static_cast<int>(count) - 1); };
    Configuration start = model.empty_configuration();
    for (int agents = random.number(2, 5); agents > 0; --agents) ++start.agents[below(model.agent_states())];
    for (const StateId id : model.counter_ids()) start.agents[id] = random.number(0, 3);
    for (const VariableId id : model.variable_names.ids())
        start.shared[id] = static_cast<ValueId>(below(model.domain(id).size));
    std::vector<SetPtr> targets = document.sets;
    for (const Check& check : document.checks) targets.insert(targets.end(), {check.query.left, check.query.right});
    std::erase_if(targets, [](const SetPtr& set) { return !set || set->has_closure; });
    if (targets.empty()) return std::nullopt;
    const Query query{QueryKind::avoids, make_set(cube_of(start)), targets[below(targets.size())]};
    document.checks = {{"exported", spell(model, query), query}};
    return ExportCase{file.text() + "# -q " + document.checks.front().text, std::move(document)};
}

/// As the manual says: only if agents can arrive out of nothing.
bool ensures_counts_empty_starts(const Model& model) {
    return std::ranges::any_of(model.rules, [](const Rule& rule) { return !rule.from && rule.to; });
}

/// Fills in the starts, and chooses a size if there are many. Returns false if the oracle cannot list them all.
bool list_starts(ExportCase& each, RandomModels& random) {
    constexpr Count most_agents = 6;
    constexpr std::size_t most_of_one_size = 40;
    const Model& model = each.document.model;
    const Query& query = each.document.checks.front().query;
    Interval sizes{0, largest_candidate(model, query.left)};
    if (sizes.high > most_agents) {
        each.size = random.number(2, 4);
        sizes = {*each.size, *each.size};
    }
    for (Count size = sizes.low; size <= sizes.high; ++size) {
        const Candidates found = candidates(model, query.left, size, most_of_one_size);
        if (!found.complete) return false;
        Configurations starts = members_among({found.configurations.begin(), found.configurations.end()}, *query.left);
        if (size == 0 && query.property && !ensures_counts_empty_starts(model)) {
            each.skips_a_start = !starts.empty();
        } else {
            each.starts.merge(starts);
        }
    }
    return !each.starts.empty();
}

std::optional<ExportCase> export_case(std::uint64_t seed, Forms forms) {
    constexpr std::size_t most_reached = 120;
    constexpr std::size_t least_moves = 3;
    RandomModels random(seed);
    std::optional<ExportCase> found =
        seed % 2 == 0 ? case_of_the_soak(forms, random) : case_of_the_reference(seed, random);
    if (!found) return std::nullopt;
    const Query& query = found->document.checks.front().query;
    found->target = query.property ? negation(query.property->set) : query.right;
    if (found->target->has_closure || !list_starts(*found, random)) return std::nullopt;
    const std::optional<Configurations> reached = all_reached(found->document.model, found->starts, most_reached);
    if (!reached || reached->size() < found->starts.size() + least_moves) return std::nullopt;
    found->reached = *reached;
    found->text =
        fmt::format("# seed {}{}\n{}", seed, found->size ? fmt::format(", --size {}", *found->size) : "", found->text);
    return found;
}

}  // namespace

std::vector<ExportCase> export_cases(std::size_t usual, Forms forms) {
    const char* rounds = std::getenv("RECOUNT_EXPORT_ROUNDS");
    const std::size_t wanted = usual * (rounds == nullptr ? 1 : std::stoul(rounds));
    std::vector<ExportCase> cases;
    for (std::uint64_t seed = 0; cases.size() < wanted; ++seed) {
        if (std::optional<ExportCase> found = export_case(seed, forms)) cases.push_back(std::move(*found));
    }
    return cases;
}

std::optional<Configurations> all_reached(const Model& model, const Configurations& starts, std::size_t most) {
    Configurations reached = starts;
    // Breadth first, so that a system that grows passes `most` while its counts are still small.
    for (std::deque<Configuration> open(starts.begin(), starts.end()); !open.empty(); open.pop_front()) {
        for (const Rule& rule : model.rules) {
            for (const Configuration& next : outcomes(model, rule, open.front())) {
                if (reached.insert(next).second) open.push_back(next);
            }
        }
        if (reached.size() > most) return std::nullopt;
    }
    return reached;
}

Configurations members_among(const Configurations& configurations, const SetExpr& set) {
    Configurations members;
    for (const Configuration& each : configurations) {
        if (is_member(set, each)) members.insert(each);
    }
    return members;
}

std::vector<Count> coordinates_of(const Configuration& configuration) {
    std::vector<Count> numbers = configuration.agents;
    numbers.insert(numbers.end(), configuration.shared.begin(), configuration.shared.end());
    return numbers;
}

std::string output_of_tool(const std::string& command, const std::string& input) {
    const auto directory = std::filesystem::temp_directory_path() / fmt::format("recount-export-{}", getpid());
    std::filesystem::create_directories(directory);
    std::ofstream(directory / "input") << input;
    const int status = std::system(fmt::format("cd '{}' && ({}) > output 2>&1", directory.string(), command).c_str());
    std::ostringstream output;
    output << std::ifstream(directory / "output").rdbuf();
    std::filesystem::remove_all(directory);
    return output.str() + (status == 0 ? "" : fmt::format("error: status {}\n", status));
}

}  // namespace recount::testing
