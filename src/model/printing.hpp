#pragma once

// Writes the parts of a model in the input syntax, so that whatever is printed can be pasted back.

#include <string>
#include <string_view>

#include "model/query.hpp"
#include "support/text.hpp"

namespace recount {

/// A member of one of the model's families stands as it is. Any other name is in quotes if it needs them.
std::string spell(const Model& model, StateId state);
/// `()` for no state.
std::string spell(const Model& model, std::optional<StateId> state);
std::string spell(const Model& model, LetterId letter);
std::string spell(const Model& model, VariableId variable);
std::string spell(const Model& model, VariableId variable, ValueId value);

/// `!a`, `!!a`, `?a`, `read d`, `write d`, `sees o` or nothing. With `quoted` false the name stands as it is, which is
/// the form in JSON.
std::string spell_action(const Model& model, const Rule& rule, bool quoted = true);
/// All that follows the targets and the colon: the action, `if` and `do`.
std::string spell_label(const Model& model, const Rule& rule);
std::string spell(const Model& model, const Rule& rule);
std::string spell(const Model& model, const Configuration& configuration);
std::string spell(const Model& model, const Weights& terms);
/// A cube in braces, or as a condition where that is shorter.
std::string spell_briefly(const Model& model, const Cube& cube);
/// A built-in set gets a spelling that none of the user's sets has.
std::string spell(const Model& model, const SetExpr& set);
std::string spell(const Model& model, const Query& query);
/// The word for the number of agents, in a spelling that none of the user's names has.
std::string spell_size(const Model& model);

}  // namespace recount
