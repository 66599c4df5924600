#pragma once

#include "model/result.hpp"

namespace recount::report {

struct Drawing {
    std::string svg;      ///< What Graphviz made of `as_dot`.
    std::string missing;  ///< Why there is none.
};

/// The part of the page for one file.
std::string html_section(const Document& document, const std::vector<CheckResult>& results, const Drawing& drawing);
/// One page that needs nothing else.
std::string html_page(const std::vector<std::string>& sections);

}  // namespace recount::report
