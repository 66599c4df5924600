#pragma once

// The limits on input. docs/limits.md states them for users.

#include <cstddef>
#include <cstdint>

namespace recount::limits {

// A line of text can stand for millions of rules, which a fuzzer would take for a hang.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::size_t million = 2'000;
#else
inline constexpr std::size_t million = 1'000'000;
#endif

inline constexpr std::size_t file_bytes = std::size_t{512} << 20;
inline constexpr std::size_t states = 6 * million;
inline constexpr std::size_t rules = 12 * million;
/// Diagrams are walked recursively, one level a state. Larger models are left to the shortcuts.
inline constexpr std::size_t diagram_states = 1'000'000;
/// States and rules together. Z3 cannot be interrupted while it takes in one step of a larger model.
inline constexpr std::size_t smt_model = 20'000;
/// States times rules. Every Horn clause names every state.
inline constexpr std::size_t horn_arguments = 200'000;
inline constexpr std::size_t exported_horn_arguments = 5'000'000;
inline constexpr std::size_t register_values = million / 10;
inline constexpr std::size_t shared_variables = million / 10;
/// The instances of all quantifiers in one text.
inline constexpr std::size_t quantified = 5 * million;
/// The tokens of all instances of rules, and likewise of quantifiers. They measure the time that expanding takes.
inline constexpr std::size_t instance_tokens = 2'000 * million;
/// The states, values, movers and assignments that all expanded sets and rules list. They measure its memory.
inline constexpr std::size_t expanded_terms = 200 * million;
/// The memory of a term, and the number of terms that an operand of an intersection or a union counts as.
inline constexpr std::size_t bytes_of_a_term = 16;
inline constexpr std::size_t terms_of_a_part = 10;
/// The bytes in the names of the members of families, and in the values that declarations list.
inline constexpr std::size_t name_bytes = 1'000 * million;
/// The cases into which the quotients in one comparison split it.
inline constexpr std::size_t quotient_cases = 10'000;
inline constexpr std::size_t nesting = 1'000;
/// The most warnings from one text. A generated file may repeat a mistake on every line.
inline constexpr std::size_t warnings = 100;
/// For --explain: the conditions that are tried, and those that are printed.
inline constexpr std::size_t invariant_candidates = 1'000;
inline constexpr std::size_t invariant_lines = 60;
inline constexpr std::size_t graph_nodes = 100'000;
inline constexpr std::size_t graph_edges = 1'000'000;
inline constexpr std::size_t synthesised_rules = 1'000'000;
inline constexpr std::int64_t constant = 1'000'000'000'000'000'000;
/// The movers and conditions that are repeated where one transition of a net becomes several rules.
inline constexpr std::size_t repeated_net_terms = 5 * million;
/// The states, values, movers, conditions and arcs that an export for another tool lists.
inline constexpr std::size_t exported_terms = 10 * million;
/// The places, transitions and arcs of a PNML export, each of which takes several hundred bytes while it is written.
inline constexpr std::size_t exported_pnml_elements = 3 * million;

}  // namespace recount::limits
