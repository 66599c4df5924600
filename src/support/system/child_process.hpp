#pragma once

#include <functional>
#include <string>

#include "support/budget.hpp"

namespace recount {

/// What `job` returns when it is run in a forked copy of this process, which is killed once the budget is spent. Its
/// memory counts towards the budget. Throws LimitReached if it does not finish. The job has none of this process's
/// descriptors, and must take no lock that another thread may hold. If it starts threads, it must read
/// nothing on another thread's stack: the child reuses those stacks.
std::string in_child_process(const Budget& budget, const std::function<std::string()>& job);

}  // namespace recount
