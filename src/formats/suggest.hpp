#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace recount::formats {

/// "unknown state 'q4'", followed by "; did you mean 'q1'?" if some known name is near enough to be a typo.
std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known);

}  // namespace recount::formats
