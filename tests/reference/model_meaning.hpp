#pragma once

// What the product's rules and sets mean by the comments on their types, found one agent at a time.

#include <map>
#include <set>

#include "model/model.hpp"

namespace recount::reference {

/// What one firing can lead to, with the updates of counters as the movers and receptions that stand for them.
std::set<Configuration> lowered_outcomes(const Model& model, const Rule& rule, const Configuration& from);
/// The same by `as_written` and `updates`.
std::set<Configuration> written_outcomes(const Model& model, const Rule& rule, const Configuration& from);

/// Some configurations. Its post* and pre* follow only the runs that stay among them.
class Region {
public:
    Region(const Model& model, const std::vector<Configuration>& configurations);

    [[nodiscard]] const std::set<Configuration>& configurations() const { return all_; }
    bool contains(const SetExpr& set, const Configuration& at);

private:
    const std::set<Configuration>& members(const Closure& closure);

    std::set<Configuration> all_;
    std::multimap<Configuration, Configuration> successors_, predecessors_;
    std::map<const Closure*, std::set<Configuration>> closures_;
};

}  // namespace recount::reference
