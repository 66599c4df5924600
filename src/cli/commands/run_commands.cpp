#include "cli/command_table.hpp"

#include "cli/inputs.hpp"
#include "cli/settings.hpp"
#include "constructions/simulation.hpp"
#include "formats/load.hpp"
#include "formats/witness_reader.hpp"
#include "report/json.hpp"
#include "report/text.hpp"

namespace recount::cli {

Exit run_replay(const Arguments& arguments, Terminal& terminal) {
    const Document document = open_document(arguments.operands()[0], arguments, terminal);
    std::vector<ReplayedRun> runs;
    for (const formats::SavedRun& saved :
         formats::read_witnesses(document.model, document.file, formats::load_source(arguments.operands()[1]))) {
        runs.push_back({saved.name, saved.run.steps.size(), saved.fault(document.model)});
    }
    terminal.print(arguments.has(Flag::json) ? report::as_json(runs) : report::as_text(runs));
    return std::ranges::any_of(runs, [](const auto& run) { return run.fault.has_value(); }) ? Exit::fails
                                                                                            : Exit::success;
}

Exit run_simulate(const Arguments& arguments, Terminal& terminal) {
    const Document document = open_document(arguments.operands()[0], arguments, terminal);
    const auto boxes =
        as_boxes(document.model, *given_set(document, {"<from>", arguments.all(Flag::from_cube).front()}, terminal), 1);
    if (!boxes || boxes->size() != 1 || !std::ranges::all_of(boxes->front().agents, &Interval::bounded)) {
        const bool has_parameters = std::ranges::any_of(document.model.counters, &Counter::is_parameter);
        throw InputError(std::string("--from takes one finite cube, such as {a: 10} or {a: 2..5, b: 1}") +
                         (has_parameters ? "; give each parameter a value, in the cube or with -D" : ""));
    }
    const auto number = [&](Flag flag, Count least) {
        return static_cast<std::uint64_t>(arguments.number(flag, least).value_or(least));
    };
    const constructions::Experiment experiment{
        boxes->front(), given_set(document, {"<to>", arguments.all(Flag::to_set).front()}, terminal),
        number(Flag::runs, 1), number(Flag::steps, 0), number(Flag::seed, 0)};
    Estimate estimate;
    within_limits(document.model, arguments, terminal, [&](const Budget& budget) {
        estimate = constructions::simulate(document.model, experiment, budget);
    });
    terminal.print(arguments.has(Flag::json) ? report::as_json(estimate) : report::as_text(estimate));
    return estimate.reason.empty() ? Exit::success : Exit::unknown;
}

}  // namespace recount::cli
