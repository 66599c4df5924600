// The native methods. Each returns null if it does not apply to the task.
#pragma once

#include "portfolio/method.hpp"

namespace recount::engine {

/// For rbn and io, where only the sets of occupied states matter.
std::unique_ptr<portfolio::Attempt> shortcut(const portfolio::Task& task);
/// post*(source) & target
std::unique_ptr<portfolio::Attempt> forward(const portfolio::Task& task);
/// source & pre*(target)
std::unique_ptr<portfolio::Attempt> backward(const portfolio::Task& task);
/// A simpler closed set around post*(source). It can only show that there is no run.
std::unique_ptr<portfolio::Attempt> superset(const portfolio::Task& task);
/// Bounds from both sides that always end, on sets that do not tell large counts apart.
std::unique_ptr<portfolio::Attempt> capped(const portfolio::Task& task);
/// A piece of a run that can be repeated. It can only show that a sum is unbounded.
std::unique_ptr<portfolio::Attempt> pumping(const portfolio::Task& task);
/// One configuration at a time, without diagrams. It can only find a run.
std::unique_ptr<portfolio::Attempt> plain_search(const portfolio::Task& task);
/// Forward, for one size after another. It can only find a member, but of any set; and it settles the small sizes.
std::unique_ptr<portfolio::Attempt> by_size(const portfolio::Task& task);

}  // namespace recount::engine
