#pragma once

// The exports for other tools, and what they share. Each export begins with a comment that says what it preserves.

#include <optional>

#include "model/analysis/boxes.hpp"
#include "model/query.hpp"

namespace recount::formats {

/// With a `size`, the initial marking has that many agents.
std::string write_pnml(const Document& document, std::optional<Count> size);
/// Without a `size`, the initial set must be finite, and all of it is explored.
std::string write_promela(const Document& document, std::optional<Count> size);
/// Adds to `warnings` what mist may misread.
std::string write_spec(const Document& document, std::vector<Diagnostic>& warnings);

/// The check that another tool is asked: the first `reaches` or `avoids` without post* or pre*. An `ensures always`
/// counts as the `avoids` that says the same.
std::optional<Check> reachability_check(const Document& document);
/// The same, but throws InputError if there is none.
Check required_reachability_check(const Document& document);

/// The members of `box` with exactly `size` agents lie in the result, which is a single point if just one state of
/// `box` is open.
Box narrowed_to_size(Box box, Count size);

}  // namespace recount::formats
