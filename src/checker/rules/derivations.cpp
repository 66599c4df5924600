// Concludes: every member of one set is reached from a member of another. That gives a lower bound of a post*, and with
// the steps reversed one of a pre*.
//
// A fact (A, B, l) says: every member of B is reached from a member of A by steps that neither test nor change a level
// above l. Facts about the children of two nodes give a fact about the nodes, if their l lies below the nodes' level.
//
// A link may justify the members of `grown` by one step from `grown` or `closed` themselves. That is an induction.
// Going back from a member, each round changes one count by the same amount, not 0, and the steps in between leave that
// count alone. The count is never negative. If it rises, it stays below the number of agents, where runs keep that; or
// else below the largest that the link adds. So the way back ends, and it can end only in the set before the link.
//
// A descent is an induction over several links. Let the descents 1 to d be open, with the ranks r1 to rd. Then going
// back from any member of the set so far leads to `from`; or it leads, for some j, to the node of descent j, with rj
// lower and r1 to r(j-1) no higher. When descent d ends, its node lies in the set so far, so the way back can go on
// from there. The tuple (r1, ..., rd) falls each time, and cannot do so for ever. So the case j = d drops out, and one
// descent fewer is open.

#include "checker/rules/derivations.hpp"

#include <unordered_map>

namespace recount::checker {
namespace {

using Premise = Link::Premise;
using Use = StepKind::Form;

class Facts {
public:
    Facts(Images& images, const std::vector<Ref>& nodes, bool forward, bool confined)
        : images_(images), diagrams_(images.diagrams), nodes_(nodes), forward_(forward), confined_(confined) {}

    void derive(const Derivation& derivation) {
        const Ref from = node_at(nodes_, derivation.from);
        Ref before = from;
        Level top = below_all;
        std::vector<const Descent*> open;
        auto next = derivation.descents.begin();
        for (Id position = 0; position < derivation.links.size(); ++position) {
            diagrams_.tick();
            for (; next != derivation.descents.end() && next->first == position; ++next) open.push_back(&*next);
            const Link& link = derivation.links[position];
            const Ref grown = node_at(nodes_, link.grown);
            const Ref closed = node_at(nodes_, link.closed);
            const Level closing = reached(grown, closed);
            check_ranks(link, open);
            if (link.kind.form == Use::nothing) {
                require(grown == before, "a set of a derivation grows without a step");
            } else {
                const Firing& firing = firing_of(link.kind, derivation.level);
                const Ref assumed = open.empty() ? no_points : node_at(nodes_, open.back()->set);
                check_link(link.premise, firing, {before, grown, closed, assumed}, closing);
                top = std::min(top, images_.top(firing));
            }
            top = std::min(top, closing);
            before = closed;
            for (; !open.empty() && open.back()->past == position + 1; open.pop_back())
                require(diagrams_.covered(node_at(nodes_, open.back()->set), before),
                        "a descent assumes more than it shows");
        }
        require(open.empty() && next == derivation.descents.end(), "the descents do not fit the links");
        note(from, before, top);
    }

    /// The level of a fact about the two sets. It is `least` or lower down.
    Level reached(Ref from, Ref to, Level least = 0) {
        if (from == to) return below_all;
        const auto fact = facts_.find(std::uint64_t{from} << 32 | to);
        if (fact != facts_.end() && fact->second >= least) return fact->second;
        const Level level = std::min(diagrams_.top(from), diagrams_.top(to));
        require(level != below_all, "no derivation shows that a lower bound is reached");
        diagrams_.tick();
        Level top = below_all;
        diagrams_.stretches<2>(level, {from, to}, [&](Count, Count, auto next) {
            top = std::min(top, reached(next[0], next[1], level + 1));
            return true;
        });
        note(from, to, top);
        return top;
    }

private:
    /// The sets that a link may name as its premise.
    struct LinkSets {
        Ref before;
        Ref grown;
        Ref closed;
        Ref assumed;

        [[nodiscard]] Ref of(Premise premise) const {
            switch (premise) {
                case Premise::before:
                    return before;
                case Premise::grown:
                    return grown;
                case Premise::closed:
                    return closed;
                default:
                    return assumed;
            }
        }
    };

    /// `closing` is the level of the fact that leads from `grown` to `closed`.
    void check_link(Premise premise, const Firing& firing, const LinkSets& sets, Level closing) {
        const bool is_induction = premise == Premise::grown || premise == Premise::closed;
        require(!is_induction || ends_going_back(premise, firing, sets, closing), "a derivation argues in a circle");
        require(is_explained(sets.grown, sets.before, images_.image(sets.of(premise), firing), firing),
                "a set of a derivation holds more than its step gives");
        require(!confined_ || diagrams_.covered(sets.before, sets.grown), "a set of a derivation loses members");
    }

    bool ends_going_back(Premise premise, const Firing& firing, const LinkSets& sets, Level closing) {
        const Level first_touched_between = premise == Premise::closed ? closing : below_all;
        if (firing.counter >= first_touched_between) return false;
        const bool falls_going_back = premise == Premise::closed ? !firing.drains : firing.fills;
        if (images_.system.keeps_size || falls_going_back) return true;
        const Ref bounded = diagrams_.in_range(firing.counter, {0, unbounded - 2});
        return diagrams_.covered(sets.grown, sets.before, bounded);
    }

    void check_ranks(const Link& link, const std::vector<const Descent*>& open) const {
        if (open.empty()) return;
        require(link.grown == link.closed && link.kind.form != Use::nothing && link.kind.form != Use::free_move,
                "a link of a descent is not one use of a rule");
        for (const Descent* descent : open) {
            const Wide rise = largest_rise(link.kind, descent->rank);
            require(rise <= 0, "a step of a descent can raise its rank");
            require(rise < 0 || descent != open.back() || link.premise != Premise::assumed,
                    "a descent argues in a circle");
        }
    }

    /// The most by which the rank of a premise can exceed that of the member which it explains.
    [[nodiscard]] Wide largest_rise(const StepKind& kind, const std::vector<Term>& terms) const {
        require(std::ranges::all_of(terms, [](Term term) { return term.coefficient > 0; }), "a rank is ill-formed");
        const WeightedSum rank(images_.system.model, terms);
        const auto rise = [&](const std::vector<Move>& moves) {
            return forward_ ? -rank.rise(moves) : rank.rise(moves);
        };
        const Rule& rule = images_.system.firing_rule(kind.rule);
        if (kind.form == Use::heard_once) return rise(rule.movers) + rise({receiver_of(kind)});
        if (kind.form == Use::unheard || rule.signal == Signal::none) return rise(rule.movers);
        const auto raises = [&](const Move& reception) { return rise({reception}) > 0; };
        return std::ranges::any_of(images_.system.letter(rule).receptions, raises) ? endless : rise(rule.movers);
    }

    [[nodiscard]] Move receiver_of(const StepKind& kind) const {
        const Rule& rule = images_.system.firing_rule(kind.rule);
        const std::vector<Rule>& rules = images_.system.model.rules;
        require(rule.signal == Signal::lossy && kind.reception < rules.size() &&
                    rules[kind.reception].signal == Signal::reception && rules[kind.reception].letter == rule.letter,
                "a derivation has a reception that does not fit its broadcast");
        return rules[kind.reception].movers[0];
    }

    void note(Ref from, Ref to, Level top) {
        Level& known = facts_[std::uint64_t{from} << 32 | to];
        known = std::max(known, top);
    }

    /// Whether `grown` lies in the union of `before` and `image`. Along a sweep the children of `image` tend to grow
    /// under one child of `before`. The previous child of `grown` then lies in the union too, and may stand for that of
    /// `before`; comparing such neighbours meets far fewer pairs of nodes.
    bool is_explained(Ref grown, Ref before, Ref image, const Firing& firing) {
        std::vector<std::array<Ref, 3>> parts;
        const Level level =
            std::min({diagrams_.top(grown), diagrams_.top(before), diagrams_.top(image), images_.top(firing)});
        diagrams_.stretches<3>(level, {grown, before, image}, [&](Count, Count, auto next) {
            parts.push_back(next);
            return true;
        });
        if (firing.drains) std::ranges::reverse(parts);
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const auto [is, was, added] = parts[i];
            const bool follows = i > 1 && was != no_points && parts[i - 2][1] == was && parts[i - 1][1] == was &&
                                 diagrams_.covered(parts[i - 1][2], added) &&
                                 diagrams_.covered(is, parts[i - 1][0], added);
            if (!follows && !diagrams_.covered(is, was, added)) return false;
        }
        return true;
    }

    const Firing& firing_of(const StepKind& kind, Id level) {
        const auto [entry, is_new] = firings_.try_emplace({kind, level});
        if (!is_new) return entry->second;
        entry->second = kind.form == Use::free_move ? free_move(kind.from, kind.to) : use_of_rule(kind, level);
        entry->second.guard = diagrams_.for_all_above(entry->second.guard, 2 * level);
        return entry->second;
    }

    Firing use_of_rule(const StepKind& kind, Id level) {
        const Rule& rule = images_.system.firing_rule(kind.rule);
        if (kind.form == Use::heard_once)
            return images_.without_receivers(rule, forward_, Approximation::subset, receiver_of(kind));
        if (kind.form == Use::unheard || rule.signal == Signal::none)
            return images_.without_receivers(rule, forward_, Approximation::subset);
        const auto [entry, is_new] = hearings_.try_emplace({rule.letter, rule.signal, level});
        const auto is_low = [&](StateId state) { return diagrams_.state_level(state) / 2 >= level; };
        const auto stays_low = [&](const Move& reception) { return std::ranges::all_of(reception.states(), is_low); };
        if (is_new) entry->second = images_.hearing(rule, forward_, stays_low);
        return images_.with_receivers(rule, entry->second, forward_, Approximation::subset);
    }

    /// Whether one agent can take the rule by itself, whatever the others do, and change nothing else.
    [[nodiscard]] bool is_free(const Rule& rule) const {
        const Move& mover = rule.movers[0];
        return (rule.signal == Signal::none || rule.signal == Signal::lossy) &&
               images_.system.listed(rule.guard) == System::everything && rule.writes.empty() &&
               rule.movers.size() == 1 && mover.count == 1 && mover.from && mover.to;
    }

    /// An agent that needs nothing but itself passes through other states without a trace. A confined run may not.
    Firing free_move(StateId from, StateId to) {
        const Model& model = images_.system.model;
        if (free_targets_.empty()) {
            free_targets_.resize(model.states.size());
            for (const Rule& rule : model.rules) {
                if (is_free(rule)) free_targets_[*rule.movers[0].from].push_back(*rule.movers[0].to);
            }
        }
        require(std::max(from, to) < free_targets_.size(), "a free move is out of range");
        std::vector<StateId> queue{from};
        std::vector<bool> seen(free_targets_.size());
        for (std::size_t i = 0; i < (confined_ ? 1 : queue.size()) && !seen[to]; ++i) {
            diagrams_.tick();
            for (const StateId next : free_targets_[queue[i]]) {
                if (!seen[next]) queue.push_back(next);
                seen[next] = true;
            }
        }
        require(seen[to], "a derivation has a free move that no rules make");
        return images_.single_move({from, to}, forward_);
    }

    Images& images_;
    Diagrams& diagrams_;
    const std::vector<Ref>& nodes_;
    bool forward_;
    bool confined_;
    std::unordered_map<std::uint64_t, Level> facts_;
    std::map<std::pair<StepKind, Id>, Firing> firings_;
    std::map<std::tuple<Id, Signal, Id>, Hearing> hearings_;
    std::vector<std::vector<StateId>> free_targets_;
};

}  // namespace

void check_derivations(Images& images, const std::vector<Ref>& nodes, const LowerBound& bound, bool forward,
                       bool confined) {
    Facts facts(images, nodes, forward, confined);
    for (const Derivation& derivation : bound.derivations) facts.derive(derivation);
    facts.reached(node_at(nodes, bound.from), node_at(nodes, bound.to));
}

}  // namespace recount::checker
