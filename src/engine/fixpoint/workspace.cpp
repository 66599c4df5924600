#include "engine/fixpoint/workspace.hpp"

#include <fmt/format.h>

#include "support/limits.hpp"

namespace recount::engine {

Workspace::Workspace(const Model& model, std::vector<Coordinate> order, const Budget& budget, Progress* progress)
    : budget_(&budget),
      progress_(progress),
      store_([this](std::size_t bytes) { poll(bytes); }),
      layout_(model, store_, std::move(order)),
      evaluator_(layout_) {
    if (layout_.order().size() > limits::diagram_states) {
        throw LimitReached(fmt::format("diagrams have at most {} states", limits::diagram_states));
    }
}

void Workspace::poll(std::size_t bytes) {
    charge();
    budget_->poll(bytes);
    if (progress_ != nullptr) progress_->nodes.store(store_.live_nodes());
}

void Workspace::add_to(Statistics& statistics) {
    statistics.peak_nodes = store_.peak_nodes();
    statistics.cache_lookups = store_.cache().lookups() + store_.memo().lookups();
    statistics.cache_hits = store_.cache().hits() + store_.memo().hits();
    statistics.collections = store_.collections();
    statistics.nodes = evaluator_.largest_closure();
}

}  // namespace recount::engine
