// Lower bounds by descent. Take pre*(Z); post* is the same with the steps reversed. A class is added to Z if all its
// members can step into Z. That never adds a class such as a >= 2 to the goal a = 0, since its members need any number
// of steps. For those there is an induction on a count x:
//
//     Suppose that every member of Y reaches Z, or reaches a step that lowers x and ends in Y, and does so by steps
//     that never raise x. Then all of Y reaches Z.
//
// The largest such Y is a greatest fixed point, and "reaches" in it is the same search again, with fewer steps allowed.
// This is how qualitative numerical planning is solved (Srivastava, Zilberstein, Immerman and Geffner, AAAI 2011).

#include "engine/capped/descent.hpp"

#include <set>

namespace recount::engine {
namespace {

/// A kind of step, with what it does to the counts on the way from a member to its premise.
struct RankedStep {
    Event event;
    Weights effect;
    std::vector<Weights> receptions;     ///< The effect of each, which any number of agents may add.
    std::optional<std::size_t> part_of;  ///< The whole broadcast that does all that this step does.

    [[nodiscard]] bool may_raise(const Weights& rank) const {
        const auto raises = [&](const Weights& change) { return dot_product(rank, change) > 0; };
        return raises(effect) || std::ranges::any_of(receptions, raises);
    }
    [[nodiscard]] bool lowers(const Weights& rank) const { return dot_product(rank, effect) < 0 && !may_raise(rank); }
};

/// A lossy broadcast is also listed as unheard, and as heard by one agent, since those change the counts by constants.
std::vector<RankedStep> ranked_steps(SetDiagrams& conditions, const CappedSteps& steps) {
    const Model& model = conditions.layout().model();
    const auto effect_of = [&](std::initializer_list<RuleId> rules) {
        std::vector<Term> terms;
        for (const RuleId id : rules) {
            for (const auto [state, change] : model.rules[id].effect())
                terms.push_back({state, steps.direction == Direction::backward ? change : -change});
        }
        return collected(std::move(terms));
    };
    const auto receptions = receptions_by_letter(model);
    std::vector<RankedStep> list;
    std::vector<StepKind> parts;
    std::vector<std::size_t> wholes;
    for (const Event& event : steps.whole) {
        const RuleId id = event.kind.rule;
        list.push_back({event, effect_of({id})});
        if (!model.rules[id].is_broadcast()) continue;
        if (model.rules[id].signal == Signal::lossy) parts.push_back({StepKind::Form::unheard, id});
        for (const RuleId reception : receptions[model.rules[id].letter]) {
            if (effect_of({reception}).empty()) continue;
            list.back().receptions.push_back(effect_of({reception}));
            if (model.rules[id].signal == Signal::lossy && std::ranges::binary_search(steps.rules, reception))
                parts.push_back({StepKind::Form::heard_once, id, reception});
        }
        wholes.resize(parts.size(), list.size() - 1);
    }
    for (Event& event : single_steps(conditions, steps.rules, steps.direction, {}, parts)) {
        const StepKind kind = event.kind;
        const bool heard = kind.form == StepKind::Form::heard_once;
        list.push_back({std::move(event),
                        heard ? effect_of({kind.rule, kind.reception}) : effect_of({kind.rule}),
                        {},
                        wholes[list.size() - steps.whole.size()]});
    }
    return list;
}

class DescentSearch {
public:
    DescentSearch(SetDiagrams& conditions, const CappedSteps& steps, const sets::Caps& caps, DescentProof& proof)
        : proof_(proof), layout_(conditions.layout()), caps_(caps), steps_(ranked_steps(conditions, steps)) {}

    /// Adds members of `allowed` to the set so far, by steps that raise none of the open ranks.
    void extend(const CountingSet& allowed, const CountingSet& wanted, int depth) {
        const std::vector<const RankedStep*> usable = usable_steps({});
        const auto is_done = [&] { return add_by_steps(usable, allowed, wanted); };
        // Whenever one kind of induction has added something, the cheaper kinds get another turn.
        const int kinds = open_.empty() && depth > 1 ? depth + 1 : depth;
        for (int kind = 0; !is_done() && kind < kinds;) {
            const CountingSet before = proof_.to;
            const std::vector<Weights> counts = large_counts(allowed - proof_.to);
            for (const Weights& rank : kind < depth ? counts : with_feeders(counts)) {
                if (add_by_induction(rank, allowed, kind < depth ? kind : 0) && is_done()) return;
            }
            kind = proof_.to == before ? kind + 1 : 0;
        }
    }

private:
    /// The steps that raise no open rank. If the sum `lowered` has terms, only those that also lower it.
    [[nodiscard]] std::vector<const RankedStep*> usable_steps(const Weights& lowered) const {
        const auto fits = [&](const RankedStep& step) {
            return (lowered.empty() || step.lowers(lowered)) &&
                   std::ranges::none_of(open_, [&](const Weights& rank) { return step.may_raise(rank); });
        };
        std::vector<const RankedStep*> usable;
        for (const RankedStep& step : steps_) {
            if (fits(step) && !(step.part_of && fits(steps_[*step.part_of]))) usable.push_back(&step);
        }
        layout_.store().spend(steps_.size());
        return usable;
    }

    /// A count that is bounded needs no induction.
    [[nodiscard]] std::vector<Weights> large_counts(const CountingSet& missing) const {
        std::vector<Weights> ranks;
        if (missing.empty()) return ranks;
        const Box hull = layout_.hull(missing);
        for (const auto [shared, id] : layout_.order()) {
            const Weights rank{{StateId{id}, 1}};
            if (!shared && !hull.agents[id].bounded() && std::ranges::count(open_, rank) == 0) ranks.push_back(rank);
        }
        return ranks;
    }

    /// A count may have to rise again before it falls for good, as that of free tokens does. Its sum with a state that
    /// feeds it need not.
    [[nodiscard]] std::vector<Weights> with_feeders(const std::vector<Weights>& counts) const {
        std::set<Weights> sums;
        for (const Weights& count : counts) {
            for (const RankedStep& step : steps_) {
                if (dot_product(count, step.effect) <= 0) continue;
                for (const auto [state, change] : step.effect) {
                    if (change < 0) sums.insert(collected({count.front(), {state, 1}}));
                }
            }
        }
        return {sums.begin(), sums.end()};
    }

    /// Returns whether anything was added.
    bool add_by_step(const RankedStep& step, Link::Premise premise, const CountingSet& set,
                     const CountingSet& allowed) {
        const CountingSet grown = proof_.to | (caps_.narrowed(step.event(set)) & allowed);
        if (grown == proof_.to) return false;
        proof_.steps.push_back({step.event.kind, premise, proof_.to = grown});
        return true;
    }

    /// Returns whether all that is wanted is there.
    bool add_by_steps(const std::vector<const RankedStep*>& usable, const CountingSet& allowed,
                      const CountingSet& wanted) {
        for (std::size_t i = 0, settled = 0; !is_subset(wanted, proof_.to);) {
            if (settled == usable.size()) return false;
            settled = add_by_step(*usable[i], Link::Premise::before, proof_.to, allowed) ? 0 : settled + 1;
            if (settled > 0) i = (i + 1) % usable.size();
        }
        return true;
    }

    /// Assumes all that is missing, and then ever less, until all that is assumed can be shown.
    bool add_by_induction(const Weights& rank, const CountingSet& allowed, int depth) {
        const std::vector<const RankedStep*> lowering = usable_steps(rank);
        const CountingSet before = proof_.to;
        const std::size_t first = proof_.steps.size();
        const std::size_t outer = proof_.inductions.size();
        for (CountingSet assumed = allowed - before; !assumed.empty();) {
            const CountingSet premise = before | assumed;
            proof_.inductions.push_back({rank, premise, first, first});
            for (const RankedStep* step : lowering) add_by_step(*step, Link::Premise::assumed, premise, assumed);
            if (proof_.to != before) {
                open_.push_back(rank);
                extend(assumed, assumed, depth);
                open_.pop_back();
            }
            proof_.inductions[outer].past = proof_.steps.size();
            if (is_subset(assumed, proof_.to)) return true;
            assumed = assumed & std::exchange(proof_.to, before);
            proof_.steps.erase(proof_.steps.begin() + static_cast<std::ptrdiff_t>(first), proof_.steps.end());
            proof_.inductions.erase(proof_.inductions.begin() + static_cast<std::ptrdiff_t>(outer),
                                    proof_.inductions.end());
        }
        return false;
    }

    DescentProof& proof_;
    const Layout& layout_;
    const sets::Caps& caps_;
    std::vector<RankedStep> steps_;
    std::vector<Weights> open_;  ///< The ranks of the inductions that are under way.
};

}  // namespace

LowerBound DescentProof::copied(NodeCopier& copier) const {
    Derivation derivation{copier.node_of(from)};
    for (const auto& [kind, premise, grown] : steps)
        derivation.links.push_back({kind, premise, copier.node_of(grown), copier.node_of(grown)});
    for (const auto& [rank, set, first, past] : inductions) {
        derivation.descents.push_back(
            {rank, copier.node_of(set), static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(past)});
    }
    return {derivation.from, copier.node_of(to), NodeId{1}, {derivation}};
}

void descend(SetDiagrams& conditions, const CappedSteps& steps, const sets::Caps& caps, const DescentProblem& problem,
             DescentProof& proof) {
    DescentSearch(conditions, steps, caps, proof)
        .extend(problem.allowed, problem.wanted & problem.allowed, problem.depth);
}

}  // namespace recount::engine
