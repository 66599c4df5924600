#pragma once

#include "checker/claims.hpp"

namespace recount::checker {

/// The model's size, the query and the claims of a certificate that was accepted, a line for each. They are spelled
/// from the tables that were checked.
std::vector<std::string> statement_of(const Certificate& certificate, bool fewest_shown);

}  // namespace recount::checker
