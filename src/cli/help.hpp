#pragma once

#include "cli/options.hpp"

namespace recount::cli {

std::string general_help();
std::string command_help(const Command& command);
std::string manual_page();
std::string bash_completion();

}  // namespace recount::cli
