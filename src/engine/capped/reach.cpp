// Capping forgets how counts are tied. If every rule changes busy and held alike, then busy = held throughout. But one
// step down from the class "2 or more of each" may end in "2 or more busy, 1 held", and from there anything is reached.
// So the classes in which such an equation cannot be true are cut away. No real run enters them.
//
// The equations and the set are shown invariant together, since each may need the other. Whenever an equation has to be
// dropped, the set grows again.

#include "engine/capped/reach.hpp"

#include "engine/capped/cuts.hpp"
#include "engine/capped/inequalities.hpp"

namespace recount::engine {

CappedReach::CappedReach(Workspace& workspace, const sets::Caps& caps, SetPtr start, const Samples& samples,
                         bool thorough)
    : workspace_(workspace),
      caps_(caps),
      start_(std::move(start)),
      first_(conditions_.bound(*start_, true, layout_.constant(true))),
      cases_(conditions_, samples, thorough, workspace.budget()) {
    for (const StateId state : layout_.model().states.ids()) is_large_.push_back(samples.most_agents[state] > 1);
    if (thorough && !first_.empty()) {
        for (const Equation& inequality : inequalities_of(layout_, start_, first_, is_large_, workspace.budget()))
            inequalities_.push_back({inequality, cut_by(layout_, caps_, inequality, true)});
    }
    settle(false);
}

void CappedReach::keep_sums() {
    if (!has_sums_) settle(true);
}

void CappedReach::settle(bool with_sums) {
    do {
        const CountingSet allowed = find_cuts();
        set_ = capped_closure(conditions_, caps_, Direction::forward, set_ | first_, allowed);
        const auto is_closed = [&] {
            return is_subset(first_, set_) &&
                   std::ranges::all_of(CappedSteps(conditions_, set_, Direction::forward).whole,
                                       [&](const Event& step) { return is_subset(step(set_), set_); });
        };
        has_sums_ = with_sums || (!allowed.full() && !is_closed());
    } while (has_sums_ && cases_.drop_unproved(start_, first_, set_, workspace_.budget()));
}

// A count that stays small is followed exactly, so an equation between such counts would cut nothing.
CountingSet CappedReach::find_cuts() {
    if (!set_.empty()) {
        const Box hull = layout_.hull(set_);
        for (std::size_t state = 0; state < is_large_.size(); ++state)
            is_large_[state] = is_large_[state] || !hull.agents[state].bounded();
    }
    cuts_.clear();
    std::vector<CountingSet> excluded;
    for (const auto& [key, space] : cases_.all()) {
        std::vector<Cut>& cuts = cuts_[key];
        for (const Equation& equation : circuits(space.equations, is_large_, workspace_.budget())) {
            for (const bool below : {true, false}) {
                cuts.push_back({equation, cut_by(layout_, caps_, equation, below) & cases_.set_of(key)});
                excluded.push_back(cuts.back().set);
            }
        }
    }
    for (const Cut& inequality : inequalities_) excluded.push_back(inequality.set);
    return ~combined(layout_, std::move(excluded), false);
}

ReachInvariant CappedReach::copied(NodeCopier& copier) const {
    ReachInvariant invariant{copier.evidence.add(start_), copier.node_of(set_)};
    if (!has_sums_) return invariant;
    const auto copy = [&](const std::vector<Cut>& cuts) {
        std::vector<ReachInvariant::Cut> copies;
        for (const auto& [equation, set] : cuts) copies.push_back({copier.node_of(set), equation});
        return copies;
    };
    for (const auto& [key, space] : cases_.all())
        invariant.cases.push_back({copier.node_of(cases_.set_of(key)), space.equations, copy(cuts_.at(key))});
    invariant.inequalities = copy(inequalities_);
    return invariant;
}

}  // namespace recount::engine
