#pragma once

// Warnings about a check that is about no run, or about other runs than its author had in mind.

#include <map>
#include <set>

#include "model/result.hpp"
#include "support/budget.hpp"

namespace recount::lint {

/// The warnings about the checks of one model. A cause that several checks share is reported with the first.
class CheckLint {
public:
    explicit CheckLint(const Model& model) : model_(model) {}

    /// Likely slips in the initial set, and a `leads to` whose left side is never reached. Each question that it puts
    /// to the engine gets only a moment.
    std::vector<Diagnostic> before(const Check& check, const Budget& outer);
    /// If no run was found: warns of a target cube whose implicit conditions may be the reason.
    std::vector<Diagnostic> after(const CheckResult& result);

private:
    /// Whether this is the first time that the message is about this set.
    bool is_new(const SetPtr& set, const std::string& message);

    const Model& model_;
    std::multimap<std::string, SetPtr> reported_;
    std::set<const SetExpr*> cubes_;
};

}  // namespace recount::lint
