#pragma once

// The sentences that the text and the HTML page share. They are printable, and have no full stops.

#include "model/result.hpp"

namespace recount::report {

/// "1 to 2, 5, 9 or more".
std::string in_words(const Sizes& sizes);
/// "p -> q", or "2*p -> q" for two agents.
std::string in_words(const Model& model, const Move& move);
/// Who proved a result and what they left out, or why nobody did. `scope` says for which numbers of agents.
std::string in_words(const Confirmation& confirmation, std::string_view scope = "");
/// The same for a check, with who decided it if that was not the native engine.
std::string assurance(const Model& model, const CheckResult& result);

/// The query as it was written, without its middle if it is long.
std::string echo(const Check& check);
/// What a result says besides its verdict, its witness and its invariant, a line each.
std::vector<std::string> remarks(const Model& model, const CheckResult& result);

/// One condition a line. The lines together are a set in the input syntax.
std::vector<std::string> invariant_lines(const CheckResult& result);

}  // namespace recount::report
