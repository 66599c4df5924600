#pragma once

// The answers about names. Each works on a half-typed file.

#include "lsp/kinds.hpp"
#include "lsp/snapshot.hpp"

namespace recount::lsp {

/// The most symbols or completions in one answer. More would help nobody, and would make the editor slow.
inline constexpr std::size_t most_items = 2000;

/// With `expanded` the file is read, to give a constant's value and a rule's instances. That can take long.
Json hover(const Snapshot& file, const Json& position, bool markdown, bool expanded);
Json definition(const Snapshot& file, const Json& position);
Json completion(const Snapshot& file, const Json& position, const KnownKinds& kinds);
/// `nested` chooses the protocol's DocumentSymbol over the older SymbolInformation.
Json document_symbols(const Snapshot& file, bool nested, const KnownKinds& kinds);
/// Each check, as its `name`, the `range` of its statement, and the `place` of its name.
Json checks_of(const Snapshot& file);

}  // namespace recount::lsp
