// Concludes: no step leads from one set into another, the goal. With the complement as the goal, the set is inductive,
// and so holds all that its members reach.
//
// Each rule's image of the set is held against the goal. Two things make that cheap.
//
// A rule leaves the levels above its top alone. So it is tried only on the pairs of nodes that some values of those
// levels lead to, and not from the roots.
//
// A move of one agent is harmless if it never leads into the goal from outside, whatever the guard. A rule that writes
// nothing and makes only harmless moves needs no look. Nor does a harmless reception of a lossy broadcast, since that
// receiver might as well miss the letter and move afterwards. States between which moves are harmless both ways are
// equivalent, and one of them stands for all.

#include "checker/rules/inductiveness.hpp"

#include <bit>
#include <unordered_map>

namespace recount::checker {
namespace {

using Pairs = std::vector<std::pair<Ref, Ref>>;

/// For each level, the pairs of non-empty cofactors of the two sets, over all values of the levels above it.
std::vector<Pairs> cofactors_of(Diagrams& diagrams, Ref a, Ref b) {
    std::vector<Pairs> cofactors{{{a, b}}};
    for (Level level = 0; level + 2 < diagrams.end_level(); level += 2) {
        Pairs next;
        Pairs lately(std::bit_ceil(4 * cofactors.back().size()));  // Keeps most repetitions from being sorted.
        for (const auto& [first, second] : cofactors.back()) {
            diagrams.tick();
            diagrams.stretches<2>(level, {first, second}, [&](Count, Count, auto children) {
                const std::pair pair(children[0], children[1]);
                if (pair.first == no_points || pair.second == no_points) return true;
                if (std::exchange(lately[pair.first / 2 % lately.size()], pair) != pair) next.push_back(pair);
                return true;
            });
        }
        std::ranges::sort(next);
        cofactors.emplace_back(next.begin(), std::unique(next.begin(), next.end()));
    }
    return cofactors;
}

class InductivenessCheck {
public:
    InductivenessCheck(Images& images, Ref from, Ref to, bool forward)
        : images_(images),
          diagrams_(images.diagrams),
          forward_(forward),
          cofactors_(cofactors_of(diagrams_, from, to)),
          cofactors_of_goal_(from == complement(to) ? cofactors_ : cofactors_of(diagrams_, complement(to), to)) {
        find_equivalent_states();
    }

    bool is_crossed_by(const Rule& rule) {
        if (rule.signal == Signal::reception) return false;
        diagrams_.tick();
        const Hearing* hearing = rule.signal == Signal::none ? nullptr : &hearing_of(rule);
        if (hearing != nullptr && !hearing->levels.empty()) {
            const Firing firing = images_.with_receivers(rule, *hearing, forward_);
            return std::ranges::any_of(cofactors_[images_.top(firing) / 2], [&](auto pair) {
                if (!forward_) std::swap(pair.first, pair.second);
                return !diagrams_.covered(images_.image(pair.first, firing), complement(pair.second));
            });
        }
        if (rule.writes.empty() && rule.movers.size() == 1 && is_harmless(rule.movers[0])) return false;
        return crosses(cofactors_, images_.without_receivers(rule, true));
    }

private:
    bool crosses(const std::vector<Pairs>& cofactors, const Firing& firing) {
        return std::ranges::any_of(cofactors[images_.top(firing) / 2],
                                   [&](auto pair) { return images_.leads(pair.first, firing, pair.second); });
    }

    bool enters_goal(const Move& move) { return crosses(cofactors_of_goal_, images_.single_move(move, true)); }

    /// Compares each state with the latest states above it that are of two different kinds.
    void find_equivalent_states() {
        std::vector<StateId> states;
        for (Id state = 0; state < images_.system.model.states.size(); ++state) states.push_back(StateId{state});
        representative_ = states;
        std::ranges::sort(states, {}, [&](StateId state) { return diagrams_.state_level(state); });
        std::vector<StateId> latest;
        for (const StateId state : states) {
            const auto like = std::ranges::find_if(latest, [&](StateId other) {
                return !enters_goal({state, other}) && !enters_goal({other, state});
            });
            if (like != latest.end()) {
                representative_[state] = representative_[*like];
                latest.erase(like);
            }
            latest.insert(latest.begin(), state);
            if (latest.size() > 2) latest.pop_back();
        }
    }

    /// Any number of agents can make a harmless move, one after another, so the count of the move does not matter.
    bool is_harmless(const Move& move) {
        const auto kind_of = [&](std::optional<StateId> state) -> std::uint64_t {
            return state ? Id{representative_[*state]} : std::numeric_limits<Id>::max();
        };
        if (kind_of(move.from) == kind_of(move.to)) return true;
        const auto [entry, is_new] = harmless_.try_emplace(kind_of(move.from) << 32 | kind_of(move.to));
        if (is_new) entry->second = !enters_goal({move.from, move.to});
        return entry->second;
    }

    const Hearing& hearing_of(const Rule& rule) {
        const auto [entry, is_new] = hearings_.try_emplace({rule.letter, rule.signal});
        if (is_new)
            entry->second = images_.hearing(rule, forward_, [&](const Move& move) { return !is_harmless(move); });
        return entry->second;
    }

    Images& images_;
    Diagrams& diagrams_;
    bool forward_;
    std::vector<Pairs> cofactors_;
    std::vector<Pairs> cofactors_of_goal_;
    std::vector<StateId> representative_;
    std::unordered_map<std::uint64_t, bool> harmless_;
    std::map<std::pair<Id, Signal>, Hearing> hearings_;
};

}  // namespace

std::optional<Id> crossing_rule(Images& images, Ref from, Ref to, bool forward) {
    if (from == no_points || to == no_points) return std::nullopt;
    InductivenessCheck check(images, from, to, forward);
    const std::vector<Rule>& rules = images.system.model.rules;
    for (Id rule = 0; rule < rules.size(); ++rule)
        if (check.is_crossed_by(rules[rule])) return rule;
    return std::nullopt;
}

}  // namespace recount::checker
