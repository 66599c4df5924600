#pragma once

// The checker. It uses nothing else of recount, and no solver.

#include "checker/kernel/basics.hpp"

namespace recount::checker {

/// Returns only if the claims are shown, and throws Refusal or Beyond otherwise. One claim may come without evidence:
/// that no run has fewer agents. The result says whether that is made and shown too.
///
/// Once the refutations of the certificate are used up, the refuter is asked for more. That is how they are found: the
/// checker builds each formula, and a solver refutes it.
///
/// It recurses through the levels of diagrams, and needs 64 MiB of stack plus 4 KiB for each state and variable.
bool check_claims(const Certificate& certificate, const Poll& poll, const Refuter& refuter = {});

}  // namespace recount::checker
