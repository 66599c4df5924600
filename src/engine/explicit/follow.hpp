#pragma once

// Turns a proposal for a run into a run, or finds that it is none. Whatever is done to the steps before, what comes out
// of here was taken step by step, so the callers are free to guess.

#include "engine/explicit/walker.hpp"

namespace recount::engine {

/// Takes as much of each step as is possible, which may be nothing, and adds the receivers that a reliable broadcast
/// forces. Returns the steps up to the first configuration in the target, and leaves the walker there. Returns nothing
/// if they miss the target or leave `within`, or if the allowance ends first. No count may be omega.
///
/// In a step of very many firings, a target with post* or pre* is found by bisection, so the hit is the first only if
/// the target is not left again.
std::optional<std::vector<Step>> follow(Walker& walker, std::span<const Step> steps, const Course& course,
                                        const Budget& allowance);

}  // namespace recount::engine
