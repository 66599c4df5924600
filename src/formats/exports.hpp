#pragma once

// The exports for other tools, and what they share. Each export begins with a comment that says what it preserves.

#include <optional>

#include "model/analysis/boxes.hpp"
#include "model/query.hpp"

namespace recount::formats {

/// With a `size`, the initial marking has that many agents.
std::string write_pnml(const Document& document, std::optional<Count> size);
/// Without a `size`, the initial set must be finite, and all of it is explored. A `size` bounds no counter.
/// Call `require_writable_rules` first if the model may be large.
std::string write_promela(const Document& document, std::optional<Count> size);
/// Adds to `warnings` what mist may misread.
std::string write_spec(const Document& document, std::vector<Diagnostic>& warnings);

/// The first `reaches`, `avoids` or `ensures always` without post* or pre*. The last is rewritten as `avoids`.
std::optional<Check> reachability_check(const Document& document);
/// The same, but throws InputError if there is none.
Check required_reachability_check(const Document& document);

/// Throws the InputError for a check whose initial set has no member, or none of this size.
[[noreturn]] void refuse_empty_start(const Check& check, std::optional<Count> size);

/// Returns what `write` does. Counts that overflow while they are added up are a fault of the input, as they are when
/// a file is read.
template <class Write>
std::string refusing_overflow(const Document& document, const Write& write) try {
    return write();
} catch (const LimitReached& overflow) {
    const std::optional<Check> check = reachability_check(document);
    throw InputError(check ? check->where : Location{document.file}, overflow.what());
}

/// Tightens `box` without losing any member that has exactly `size` agents. Each state is left with one count if only
/// one state of `box` has several. Counters and parameters keep their ranges.
Box narrowed_to_size(const Model& model, Box box, Count size);

}  // namespace recount::formats
