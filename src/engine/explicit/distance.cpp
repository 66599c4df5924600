#include "engine/explicit/distance.hpp"

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

constexpr std::uint32_t no_path = UINT32_MAX;

/// The outside is numbered after the states.
std::vector<std::vector<StateId>> sources_by_target(const Model& model, const Budget& budget) {
    const auto outside = static_cast<StateId>(model.states.size());
    std::vector<std::vector<StateId>> sources(outside + 1);
    for (const Rule& rule : model.rules) {
        sources[rule.to.value_or(outside)].push_back(rule.from.value_or(outside));
        for (const Move& partner : rule.partners)
            sources[partner.to.value_or(outside)].push_back(partner.from.value_or(outside));
        budget.spend(4);
    }
    for (std::vector<StateId>& states : sources) {
        std::ranges::sort(states);
        states.erase(std::unique(states.begin(), states.end()), states.end());
    }
    return sources;
}

std::vector<std::uint32_t> moves_to_meet(const Clause& bound, const std::vector<std::vector<StateId>>& sources,
                                         const Budget& budget) {
    const bool enter = bound.kind == Clause::Kind::at_least;
    std::vector<std::uint32_t> moves(sources.size(), enter ? no_path : 0);
    for (const Term& term : bound.terms) moves[term.state] = enter ? 0 : no_path;
    std::vector<std::size_t> queue;
    for (std::size_t state = 0; state < moves.size(); ++state) {
        if (moves[state] == 0) queue.push_back(state);
    }
    budget.spend(moves.size() / 2);
    for (std::size_t next = 0; next < queue.size(); ++next) {
        budget.spend(1 + sources[queue[next]].size() / 8);
        for (const StateId source : sources[queue[next]]) {
            if (moves[source] != no_path) continue;
            moves[source] = moves[queue[next]] + 1;
            queue.push_back(source);
        }
    }
    return moves;
}

}  // namespace

Distance::Distance(Walker& walker, const SetPtr& target)
    : walker_(walker), clauses_(clauses_of(walker.model(), target, walker.budget())), values_(clauses_.size()) {
    const auto sources = sources_by_target(walker.model(), walker.budget());
    const Budget allowance(walker.budget(), tuning::distance_work);
    for (const Clause& clause : clauses_) {
        Slope& slope = slopes_.emplace_back();
        if (clause.terms.empty()) continue;
        const auto [lightest, heaviest] = std::ranges::minmax(clause.terms, {}, &Term::coefficient);
        slope.heaviest = heaviest.coefficient;
        slope.even = lightest.coefficient == heaviest.coefficient;
        if (allowance.lasts()) slope.moves = moves_to_meet(clause, sources, walker.budget());
    }
}

Count Distance::of_atom(const Clause& atom, const Slope& slope) {
    Count wanted = divided_up(shortfall(atom, walker_), slope.heaviest);
    if (wanted == 0 || slope.moves.empty()) return std::min(wanted, omega);
    candidates_.clear();
    for (const StateId state : walker_.occupied()) {
        const std::uint32_t moves = slope.moves[state];
        if (moves != 0 && moves != no_path) candidates_.emplace_back(moves, walker_.count(state));
    }
    if (slope.moves.back() != 0 && slope.moves.back() != no_path) candidates_.emplace_back(slope.moves.back(), omega);
    walker_.budget().spend(2 + walker_.occupied().size() / 2);
    Count total = 0;
    while (wanted > 0 && !candidates_.empty()) {
        const auto nearest = std::ranges::min_element(candidates_);
        total = capped_sum(total, capped_product(nearest->first, std::min(wanted, nearest->second)));
        wanted -= std::min(wanted, nearest->second);
        *nearest = candidates_.back();
        candidates_.pop_back();
        walker_.budget().spend(candidates_.size() / 8);
    }
    return wanted > 0 && slope.even ? unbounded : std::min(capped_sum(total, wanted), omega);
}

Count Distance::from_here() {
    for (std::size_t i = 0; i < clauses_.size(); ++i) {
        const Clause& clause = clauses_[i];
        const bool any = clause.kind == Clause::Kind::any;
        Count value = any ? unbounded : clause.kind == Clause::Kind::all ? 0 : of_atom(clause, slopes_[i]);
        for (const std::size_t part : clause.parts) {
            const Count next = values_[part];
            value = any                                  ? std::min(value, next)
                    : std::max(value, next) == unbounded ? unbounded
                                                         : std::min(value + next, omega);
        }
        values_[i] = value;
    }
    walker_.budget().spend(clauses_.size());
    return values_.back();
}

}  // namespace recount::engine
