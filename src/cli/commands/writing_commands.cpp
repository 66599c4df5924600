#include "cli/command_table.hpp"

#include "cli/inputs.hpp"
#include "cli/outputs.hpp"
#include "cli/settings.hpp"
#include "constructions/reduction.hpp"
#include "constructions/symbolic_graph.hpp"
#include "constructions/synthesis.hpp"
#include "encodings/decide/horn.hpp"
#include "formats/export_size.hpp"
#include "formats/exports.hpp"
#include "language/reader.hpp"
#include "language/writer.hpp"
#include "model/printing.hpp"
#include "report/dot.hpp"
#include "report/json.hpp"

namespace recount::cli {
namespace {

/// Prints what `make` returns, or writes it to the file of --output. `format` is given if recount could read it back.
Exit deliver(const Arguments& arguments, Terminal& terminal, std::optional<formats::Format> format,
             const std::function<std::string()>& make) {
    std::optional<OutputFile> file;
    if (const auto path = arguments.text(Flag::output); path && path != "-")
        file = output_file(*path, arguments, format);
    const std::string text = make();
    file ? file->write(text) : terminal.print(text);
    return Exit::success;
}

/// Refuses an empty initial set, for which Spin would report success. Only the engine can decide emptiness for every
/// form of set.
void require_start(Model model, Check start, std::optional<Count> size) {
    constexpr double most_seconds = 10;
    model.rules.clear();  // The set has no post* or pre*, so the engine need not prepare any rule.
    const Interval sizes = size ? Interval{*size, *size} : any_count;
    start.query = {QueryKind::empty, all_of({start.query.left, size_in(model, sizes)})};
    const verify::Settings settings{.engine = verify::Engine::native, .seconds = most_seconds};
    if (verify::check(model, start, settings, Budget()).verdict != Verdict::holds) return;
    formats::refuse_empty_start(start, size);
}

std::string exported(Document document, const std::string& to, std::optional<Count> size, bool flat,
                     Terminal& terminal) {
    if (flat && to != "recount") throw InputError("--flat is for recount only; every other export is flat");
    if (size && to != "promela" && to != "pnml") throw InputError("--size is for promela and pnml only");
    if (to == "dot") return report::as_dot(document.model);
    if (to != "recount" && document.model.states.size() + document.model.variables.size() == 0)
        throw InputError({document.file}, "this export needs a state, a counter or a shared variable");
    if (to == "pnml") return formats::write_pnml(document, size);
    if (to == "spec") {
        std::vector<Diagnostic> warnings;
        std::string text = formats::write_spec(document, warnings);
        for (const Diagnostic& warning : warnings) terminal.warn(warning);
        return text;
    }
    if (to == "promela" || to == "chc") {
        const Check check = formats::required_reachability_check(document);
        formats::require_writable_rules(document, check);
        if (to == "chc") return smt::write_horn_clauses(document.model, check);
        std::string text = formats::write_promela(document, size);
        require_start(document.model, check, size);
        return text;
    }
    document.model.labels = {};  // A model file keeps the ids, so that the witnesses of the net fit it too.
    if (to == "recount") return flat ? language::write_language(document, {}) : language::write_with_families(document);
    const constructions::Reduction reduction =
        constructions::reduce(document, to == "rbn" ? ModelKind::rbn : ModelKind::asms);
    return language::write_language(reduction.document, reduction.notes);
}

}  // namespace

Exit run_graph(const Arguments& arguments, Terminal& terminal) {
    return deliver(arguments, terminal, {}, [&] {
        const Count index = arguments.number(Flag::index).value_or(0);
        const Document document = open_document(arguments.operands()[0], arguments, terminal);
        const SetPtr from = arguments.has(Flag::from_set)
                                ? given_set(document, {"<from>", arguments.all(Flag::from_set).front()}, terminal, true)
                                : constant_set(true);
        SymbolicGraph graph;
        within_limits(document.model, arguments, terminal, [&](const Budget& budget) {
            graph = constructions::symbolic_graph(document.model, index, *from, budget);
        });
        if (graph.nodes.empty()) {
            terminal.warn({{}, "no node of this index lies inside that set; a larger --index may have some"});
        }
        return arguments.has(Flag::json) ? report::as_json(document.model, graph)
                                         : report::as_dot(document.model, graph);
    });
}

Exit run_synth(const Arguments& arguments, Terminal& terminal) {
    return deliver(arguments, terminal, formats::Format::language, [&] {
        auto read = language::read_predicate(Source("<predicate>", arguments.operands()[0]));
        Document& document = read.first;
        within_limits(document.model, arguments, terminal, [&](const Budget& budget) {
            document.model = constructions::synthesise(document.model, read.second, budget);
        });
        document.checks.push_back({"correct", "", {QueryKind::computes, read.second}});
        return language::write_language(
            document, {"Computes " + spell(document.model, *read.second) + '.',
                       "The agents of each input count themselves on a ladder. Those on its first rung are judges:",
                       "they listen for the rungs of all ladders, and tell the others the output."});
    });
}

Exit run_export(const Arguments& arguments, Terminal& terminal) {
    const std::string to = choices(option(Flag::to_format))[arguments.choice(Flag::to_format)];
    return deliver(arguments, terminal, formats::find_format(to), [&] {
        return exported(open_document(arguments.operands()[0], arguments, terminal), to, arguments.number(Flag::size),
                        arguments.has(Flag::flat), terminal);
    });
}

}  // namespace recount::cli
