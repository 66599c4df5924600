#pragma once

#include <string_view>

namespace recount {

/// Writes all of `content`, however the system splits it up. Returns 0, or the first error.
int write_all(int descriptor, std::string_view content);

/// For a forked child: closes every inherited descriptor except `kept`, and returns the new number of `kept`. The three
/// standard streams are redirected to /dev/null.
int close_all_but(int kept);

}  // namespace recount
