#pragma once

// What a witness shows, in words. The sentences have no full stops.

#include "model/result.hpp"

namespace recount::report {

struct Caption {
    std::string title;    ///< What kind of run it is, and of how many agents.
    std::string meaning;  ///< Why it answers the query.
    std::string mark;     ///< What is true where the lead-in ends; nothing if that is not worth marking.
};

/// `witness` must refer to `result.witness` or `result.opposing_witness`, not to a copy.
Caption caption_of(const Model& model, const CheckResult& result, const Witness& witness);

}  // namespace recount::report
