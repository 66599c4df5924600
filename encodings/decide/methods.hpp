// Z3 as an engine of its own. Nothing here knows what the native engine found. Each method returns null if it does not
// apply to the task, or if --smt-method has chosen another.
#pragma once

#include "portfolio/method.hpp"

namespace recount::smt {

/// The state equation, with traps and siphons.
std::unique_ptr<portfolio::Attempt> flow(const portfolio::Task& task);
/// Spacer, on Horn clauses.
std::unique_ptr<portfolio::Attempt> chc(const portfolio::Task& task);
/// A path in the paper's symbolic graph.
std::unique_ptr<portfolio::Attempt> symbolic(const portfolio::Task& task);
/// A run of a bounded number of steps.
std::unique_ptr<portfolio::Attempt> unrolling(const portfolio::Task& task);
/// All configurations of one size after another.
std::unique_ptr<portfolio::Attempt> enumeration(const portfolio::Task& task);
/// A maximum, by asking the other methods whether a larger value is reached.
std::unique_ptr<portfolio::Attempt> bisection(const portfolio::Task& task);

/// Explores sizes 0, 1, 2 and so on, up to `most_agents` or until the budget is spent. For emptiness it stops at the
/// first member.
Exploration explore(const Model& model, const Question& question, Count most_agents, const Budget& budget);

/// The bytes that Z3 has in use, in the whole process.
std::size_t z3_memory();
std::string z3_version();

}  // namespace recount::smt
