#pragma once

// An export can be far larger than its model: each rule repeats the named sets of its guard and the receptions of its
// letter, and a net has a transition for each way to meet a guard. This keeps an export within the stated limits.

#include "model/query.hpp"

namespace recount::formats {

/// Counts what an export lists. Each function throws InputError as soon as a limit is passed.
class ExportSize {
public:
    explicit ExportSize(const Document& document) : document_(document) {}

    /// A term is a state, a value, a mover, a condition or an arc.
    void add_terms(std::size_t terms);
    /// The terms of a set that is written out in full, with each named set in it once.
    void add_set(const SetExpr& set);
    void add_text(std::size_t bytes);

private:
    const Document& document_;
    std::size_t terms_ = 0;
    std::size_t bytes_ = 0;
};

/// For an export that writes out the sets of the check, and each rule with its guard and the receptions of its letter.
/// Throws InputError if that would be too large, before any of it is written.
void require_writable_rules(const Document& document, const Check& check);

/// How many boxes an export may work with, if it wishes for `wanted`. Each box lists every state and every value, so a
/// large model gets fewer. Throws InputError if even one is too large.
std::size_t affordable_boxes(const Document& document, std::size_t wanted);

}  // namespace recount::formats
