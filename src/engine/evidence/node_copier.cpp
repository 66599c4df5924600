#include "engine/evidence/node_copier.hpp"

namespace recount::engine {

NodeCopier::NodeCopier(const Layout& layout) : store_(layout.store()) { evidence.levels = layout.order(); }

NodeId NodeCopier::node_of(const CountingSet& set) {
    held_.push_back(set);
    copies_.resize(store_.peak_nodes());
    return copy(set.ref());
}

NodeId NodeCopier::copy(sets::Ref node) {
    if (node <= sets::everything) return NodeId{node};
    if (copies_[node] != 0) return copies_[node];
    store_.spend(store_.degree(node));
    TableNode copied{store_.level(node) / 2, {}};
    copied.edges.reserve(store_.degree(node));
    for (std::uint32_t i = 0; i < store_.degree(node); ++i) {
        copied.edges.push_back({store_.edge(node, i).from, copy(store_.edge(node, i).child)});
    }
    evidence.nodes.push_back(std::move(copied));
    return copies_[node] = static_cast<NodeId>(evidence.node_count() - 1);
}

}  // namespace recount::engine
