// The inductiveness check: no step leads from one set into another, the goal. Two things make it cheap.
//
// A rule leaves the levels above its top alone. So it is tried only on the pairs of nodes that some values of those
// levels lead to, and not from the roots.
//
// A move of one agent is harmless if it never leads into the goal from outside, whatever the guard. A rule that writes
// nothing and makes only harmless moves needs no look. Nor does a harmless reception of a lossy broadcast, since that
// receiver might as well miss the letter and move afterwards. States between which moves are harmless both ways form a
// class, and one member stands for all.

#include "checker/rules/inductiveness.hpp"

#include <bit>
#include <unordered_map>

namespace recount::checker {
namespace {

using Pairs = std::vector<std::pair<Ref, Ref>>;

/// For each level, the pairs of non-empty cofactors of the two sets, over all values of the levels above it.
std::vector<Pairs> cuts_of(Diagrams& diagrams, Ref a, Ref b) {
    std::vector<Pairs> cuts{{{a, b}}};
    for (Level level = 0; level + 2 < diagrams.end_level(); level += 2) {
        Pairs next;
        Pairs lately(std::bit_ceil(4 * cuts.back().size()));  // Keeps most repetitions from being sorted.
        for (const auto& [first, second] : cuts.back()) {
            diagrams.tick();
            diagrams.stretches<2>(level, {first, second}, [&](Count, Count, auto children) {
                const std::pair pair(children[0], children[1]);
                if (pair.first == no_points || pair.second == no_points) return true;
                if (std::exchange(lately[pair.first / 2 % lately.size()], pair) != pair) next.push_back(pair);
                return true;
            });
        }
        std::ranges::sort(next);
        cuts.emplace_back(next.begin(), std::unique(next.begin(), next.end()));
    }
    return cuts;
}

class InductivenessCheck {
public:
    InductivenessCheck(Images& images, Ref from, Ref to, bool forward)
        : images_(images),
          diagrams_(images.diagrams),
          forward_(forward),
          cuts_(cuts_of(diagrams_, from, to)),
          cuts_of_goal_(from == complement(to) ? cuts_ : cuts_of(diagrams_, complement(to), to)) {
        find_classes();
    }

    bool is_crossed_by(const Rule& rule) {
        if (rule.signal == Signal::reception) return false;
        diagrams_.tick();
        const Hearing* hearing = rule.signal == Signal::none ? nullptr : &hearing_of(rule);
        if (hearing != nullptr && !hearing->levels.empty()) {
            const Firing firing = images_.with_receivers(rule, *hearing, forward_);
            return std::ranges::any_of(cuts_[images_.top(firing) / 2], [&](auto pair) {
                if (!forward_) std::swap(pair.first, pair.second);
                return !diagrams_.covered(images_.image(pair.first, firing), complement(pair.second));
            });
        }
        const auto is_harmless_move = [&](const Move& move) { return is_harmless(move.from, move.to); };
        if (rule.writes.empty() && rule.movers.size() == 1 && is_harmless_move(rule.movers[0])) return false;
        return crosses(cuts_, images_.without_receivers(rule, true));
    }

private:
    bool crosses(const std::vector<Pairs>& cuts, const Firing& firing) {
        return std::ranges::any_of(cuts[images_.top(firing) / 2],
                                   [&](auto pair) { return images_.leads(pair.first, firing, pair.second); });
    }

    bool enters_goal(Id from, Id to) { return crosses(cuts_of_goal_, images_.single_move(from, to, true)); }

    /// Compares each state with the latest members of the last two classes above it.
    void find_classes() {
        std::vector<Id> states;
        for (Id state = 0; state < images_.system.model.states.size(); ++state) states.push_back(state);
        class_of_ = states;
        std::ranges::sort(states, {}, [&](Id state) { return diagrams_.state_level(state); });
        std::vector<Id> latest;
        for (const Id state : states) {
            const auto like = std::ranges::find_if(
                latest, [&](Id other) { return !enters_goal(state, other) && !enters_goal(other, state); });
            if (like != latest.end()) {
                class_of_[state] = class_of_[*like];
                latest.erase(like);
            }
            latest.insert(latest.begin(), state);
            if (latest.size() > 2) latest.pop_back();
        }
    }

    bool is_harmless(Id from, Id to) {
        const auto class_of = [&](Id state) { return state == outside ? outside : class_of_[state]; };
        if (class_of(from) == class_of(to)) return true;
        const auto [entry, is_new] = harmless_.try_emplace(std::uint64_t{class_of(from)} << 32 | class_of(to));
        if (is_new) entry->second = !enters_goal(from, to);
        return entry->second;
    }

    const Hearing& hearing_of(const Rule& rule) {
        const auto [entry, is_new] = hearings_.try_emplace({rule.letter, rule.signal});
        if (is_new) entry->second = images_.hearing(rule, forward_, [&](Id a, Id b) { return !is_harmless(a, b); });
        return entry->second;
    }

    Images& images_;
    Diagrams& diagrams_;
    bool forward_;
    std::vector<Pairs> cuts_;
    std::vector<Pairs> cuts_of_goal_;
    std::vector<Id> class_of_;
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
