#pragma once

// An invariant in the words of the file that it is about.

#include "invariants/exclusion.hpp"
#include "model/query.hpp"

namespace recount::invariants {

/// One condition a line, to be joined by `&`, with `implies`, patterns and `forall`. A file may have taken those words
/// for names of its own, so read the lines back before relying on them.
std::vector<std::string> worded(const Document& document, const Invariant& invariant);

/// The same without any word that a file could have taken.
std::vector<std::string> plainly_worded(const Model& model, const Invariant& invariant);

}  // namespace recount::invariants
