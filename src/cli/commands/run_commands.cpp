#include "cli/command_table.hpp"

#include <climits>

#include "cli/inputs.hpp"
#include "cli/settings.hpp"
#include "constructions/simulation.hpp"
#include "formats/load.hpp"
#include "formats/witness_reader.hpp"
#include "report/json.hpp"
#include "report/text.hpp"

namespace recount::cli {
namespace {

/// The cube of --from. It has a bit for each value of each shared variable, so it may not fit in the budget.
Box start_box(const Model& model, const SetExpr& from, const Budget& budget) {
    constexpr std::size_t copies = 2;  // While the set is being read.
    std::size_t values = 0;
    for (const SharedVariable& variable : model.variables) values += variable.domain->size;
    budget.poll(copies * values / CHAR_BIT);
    std::optional<std::vector<Box>> boxes = as_boxes(model, from, 1);
    if (boxes && boxes->size() == 1 && std::ranges::all_of(boxes->front().agents, &Interval::bounded))
        return std::move(boxes->front());
    const bool has_parameters = std::ranges::any_of(model.counters, &Counter::is_parameter);
    throw InputError(std::string("--from takes one finite cube, such as {a: 10} or {a: 2..5, b: 1}") +
                     (has_parameters ? "; give each parameter a value, in the cube or with -D" : ""));
}

}  // namespace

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
    const SetPtr from = given_set(document, {"<from>", arguments.all(Flag::from_cube).front()}, terminal);
    const SetPtr to = given_set(document, {"<to>", arguments.all(Flag::to_set).front()}, terminal);
    const auto number = [&](Flag flag, Count least) {
        return static_cast<std::uint64_t>(arguments.number(flag, least).value_or(least));
    };
    Estimate estimate;
    within_limits(document.model, arguments, terminal, [&](const Budget& budget) {
        const constructions::Experiment experiment{start_box(document.model, *from, budget), to, number(Flag::runs, 1),
                                                   number(Flag::steps, 0), number(Flag::seed, 0)};
        estimate = constructions::simulate(document.model, experiment, budget);
    });
    terminal.print(arguments.has(Flag::json) ? report::as_json(estimate) : report::as_text(estimate));
    return estimate.reason.empty() ? Exit::success : Exit::unknown;
}

}  // namespace recount::cli
