#include "cli/command_table.hpp"

#include <array>

#include "cli/run_commands.hpp"
#include "cli/verdict_commands.hpp"
#include "cli/writing_commands.hpp"

namespace recount::cli {
namespace {

constexpr auto option_table = std::to_array<Option>({
    {Flag::query, "query", 'q', "QUERY", "ask this in place of the file's own checks; may be repeated", "", true},
    {Flag::only, "only", 0, "NAME", "take only the check of this name; may be repeated", "", true},
    {Flag::properties, "properties", 0, "FILE", "take the checks from a property file of the Model Checking Contest",
     ""},
    {Flag::engine, "engine", 0, "both|native|smt", "who decides; with both, the verdict is also proved", "both"},
    {Flag::set_engine, "engine", 0, "both|native", "with both, the result is also proved", "both"},
    {Flag::smt_method, "smt-method", 0, "auto|bounded|symbolic|chc|flow", "how Z3 decides by itself", "auto"},
    {Flag::without, "without", 0, "METHOD", "switch off this deciding method; may be repeated", "", true},
    {Flag::with_only, "with-only", 0, "METHOD", "switch off all other deciding methods; may be repeated", "", true},
    {Flag::max_size, "max-size", 0, "N",
     "the most agents where Z3 goes through one size after another (default: 8, or all of a finite set)", ""},
    {Flag::timeout, "timeout", 0, "SECONDS", "time limit; each check has its own", ""},
    {Flag::memory, "memory", 0, "MIB", "memory limit (default: half of the machine's)", ""},
    {Flag::confirm_timeout, "confirm-timeout", 0, "SECONDS", "time for checking a verdict that is already known", "30"},
    {Flag::patience, "patience", 0, "SECONDS",
     "time for finding a smaller witness (default: what the verdict took, or 1)", ""},
    {Flag::require_proof, "require-proof", 0, "", "a verdict that is not proved counts as unknown", ""},
    {Flag::explain, "explain", 0, "", "with a safety check that holds, give an invariant that shows why", ""},
    {Flag::emit_smt, "emit-smt", 0, "DIR", "write the proof obligations there, as SMT-LIB 2", ""},
    {Flag::certificate, "certificate", 0, "DIR", "write a certificate there, for recount-check", ""},
    {Flag::report, "report", 0, "FILE", "also write the results as one HTML page", ""},
    {Flag::json, "json", 0, "", "print JSON", ""},
    {Flag::stats, "stats", 0, "", "add nodes, cache hits and the time of each phase and method", ""},
    {Flag::format, "format", 0, "rbn|pnml|spec|tina|peregrine",
     "the format of the input (default: told from its content)", ""},
    {Flag::define, "define", 'D', "NAME=VALUE", "give a constant of the model another value; may be repeated", "",
     true},
    {Flag::flat, "flat", 0, "", "for recount: expand every family of states, rules and sets", ""},
    {Flag::max_cubes, "max-cubes", 0, "N", "print at most so many cubes; 0 prints all", "20"},
    {Flag::index, "index", 0, "K", "the most agents that a node tracks exactly", ""},
    {Flag::from_set, "from", 0, "SET", "keep only what is reachable from the nodes inside this set", ""},
    {Flag::from_cube, "from", 0, "CUBE", "a finite cube; each run starts at a random member", ""},
    {Flag::to_set, "to", 0, "SET", "the target", ""},
    {Flag::runs, "runs", 0, "N", "the number of runs", "1000"},
    {Flag::steps, "max-steps", 0, "N", "the most steps in one run", "10000"},
    {Flag::seed, "seed", 0, "S", "the same seed gives the same runs", "1"},
    {Flag::to_format, "to", 0, "rbn|asms|dot|pnml|spec|promela|chc|recount",
     "what to write; recount is the model language, with the model as it is", ""},
    {Flag::size, "size", 0, "N", "for promela and pnml: start with exactly so many agents", ""},
    {Flag::output, "output", 'o', "FILE", "write there in place of standard output", ""},
    {Flag::help, "help", 'h', "", "show this help", ""},
});

}  // namespace

const Option& option(Flag flag) { return *std::ranges::find(option_table, flag, &Option::flag); }

const std::vector<Command>& commands() {
    using enum Flag;
    static const std::vector<Command> table{
        {"check",
         "FILE...",
         "Decide the checks of each file, for every number of agents.",
         "recount check three.rbn -q 'cutoff {q1: *} to q3 >= 1'",
         {},
         {query,   only,   properties,      engine,   smt_method,    without, with_only, max_size,
          timeout, memory, confirm_timeout, patience, require_proof, explain, emit_smt,  certificate,
          report,  json,   stats,           format,   define},
         run_check},
        {"eval",
         "FILE SET",
         "Print a set of configurations as cubes, with its sizes and count.",
         "recount eval three.rbn 'post*({q1: *})'",
         {},
         {max_cubes, set_engine, max_size, timeout, memory, confirm_timeout, require_proof, emit_smt, certificate, json,
          stats, format, define},
         run_eval},
        {"replay",
         "FILE WITNESS.json",
         "Check a saved witness, or those of a whole --json result, step by step.",
         "recount replay three.rbn result.json",
         {},
         {json, format, define},
         run_replay},
        {"graph",
         "FILE",
         "Print the symbolic graph, as DOT or JSON.",
         "recount graph three.rbn --index 0 --from '{q1: *}'",
         {index},
         {from_set, json, output, timeout, memory, format, define},
         run_graph},
        {"synth",
         "PREDICATE",
         "Print a protocol that computes the predicate.",
         "recount synth 'x >= 3 & y < 2'",
         {},
         {output, timeout, memory},
         run_synth},
        {"simulate",
         "FILE",
         "Estimate how often, and how fast, random runs reach a set.",
         "recount simulate three.rbn --from '{q1: 5}' --to 'q3 >= 1'",
         {from_cube, to_set},
         {runs, steps, seed, json, timeout, memory, format, define},
         run_simulate},
        {"export",
         "FILE",
         "Print the model as another kind of model, or for another tool.",
         "recount export three.rbn --to dot",
         {to_format},
         {query, only, properties, size, flat, output, format, define},
         run_export},
    };
    return table;
}

}  // namespace recount::cli
