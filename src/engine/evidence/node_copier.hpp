#pragma once

#include "engine/diagrams/layout.hpp"

namespace recount::engine {

/// Copies diagrams out of a store, into the tables of some evidence. Shared nodes stay shared.
class NodeCopier {
public:
    explicit NodeCopier(const Layout& layout);

    NodeId node_of(const CountingSet& set);

    Evidence evidence;

private:
    NodeId copy(sets::Ref node);

    sets::Store& store_;
    std::vector<CountingSet> held_;
    std::vector<NodeId> copies_;  ///< By node of the store; 0 where there is no copy yet.
};

}  // namespace recount::engine
