// Saturation (Ciardo, Lüttgen and Siminiceanu, TACAS 2001): an event fires at the highest level that it touches, on a
// node whose children are closed under all lower events. A union of closed sets is closed, so work below is kept.
//
// If every rule is copyable, it ends because an agent that came from an unbounded state can be copied: every reachable
// configuration lies in a cube whose bounded part holds only agents that began in bounded states, and by Dickson's
// lemma finitely many such cubes cover them all. No bound on the number of agents is used.

#include "engine/fixpoint/saturation.hpp"

#include <algorithm>
#include <map>

#include "sets/sweep.hpp"

namespace recount::engine {

using sets::Range;
using sets::Value;

/// One node on its way to being closed under the firings of its level.
class Saturation::Growing {
public:
    Growing(Saturation& owner, const CountingSet& start, std::uint32_t group)
        : owner_(owner),
          store_(owner.store_),
          level_(owner.groups_[group].level),
          lower_(group + 1),
          set_(owner.with_closed_children(start, level_, lower_)),
          derivation_{level_, level_ + 1, start, {}} {
        if (logging() && set_ != start) derivation_.steps.push_back({{}, Link::Premise::before, start, set_});
    }

    CountingSet closed_under(const std::vector<Firing>& firings) {
        for (std::size_t i = 0, settled = 0; settled < firings.size() && !set_.full(); i = (i + 1) % firings.size()) {
            const std::pair before{set_, everywhere_};
            share_out(firings[i], firings[i].top.needs);
            const bool exhausted = fire(firings[i]);
            settled = std::pair(set_, everywhere_) == before ? settled + 1 : (exhausted ? 1 : 0);
        }
        share_out(firings.front(), {});
        const auto fires = [](const LoggedDerivation::Step& step) { return step.event != nullptr; };
        if (std::ranges::any_of(derivation_.steps, fires)) owner_.log_->push_back(std::move(derivation_));
        return set_;
    }

private:
    /// New children for some values, before and after they are closed.
    struct Patch {
        Range values;
        CountingSet grown;
        CountingSet closed;
    };

    [[nodiscard]] bool logging() const { return owner_.log_ != nullptr; }
    [[nodiscard]] sets::Branches edges() const { return {store_, set_.ref(), level_}; }
    [[nodiscard]] CountingSet child(std::uint32_t i) const { return {store_, edges().child(i)}; }

    /// Returns true if firing again at once would add nothing.
    bool fire(const Firing& firing) {
        store_.spend(1);
        const Link::Premise once_or_often = firing.below.transfer ? Link::Premise::grown : Link::Premise::before;
        switch (firing.shape) {
            case Firing::Shape::watches:
                extend(firing.top.needs, [&](const CountingSet& part) { return firing.below(part); });
                commit(firing, once_or_often);
                return false;
            case Firing::Shape::jumps:
                jump(firing);
                return false;
            case Firing::Shape::drains:
                return drain(firing);
            case Firing::Shape::fills:
                fill(firing);
                return true;
            default:
                const CountingSet grown = set_ | firing.below(set_);
                if (grown == set_) return true;
                advance(firing, once_or_often, grown, owner_.with_closed_children(grown, level_, lower_));
                return false;
        }
    }

    void advance(const Firing& firing, Link::Premise premise, const CountingSet& grown, const CountingSet& closed) {
        if (logging()) derivation_.steps.push_back({firing.whole, premise, grown, closed});
        set_ = closed;
    }

    void add_patch(Patch patch) {
        if (patches_.size() == patches_.capacity()) store_.announce(patches_.size() * sizeof(Patch));
        patches_.push_back(std::move(patch));
    }

    CountingSet patched(CountingSet Patch::*version) {
        store_.begin_operation();
        const sets::Branches old = edges();
        Value next = 0;
        const auto copy_until = [&](Value end) {
            for (std::uint32_t i = old.find(next); next < end; next = old.end(i++)) store_.push(0, next, old.child(i));
        };
        for (const Patch& patch : patches_) {
            copy_until(patch.values.low);
            store_.push(0, patch.values.low, (patch.*version).ref());
            next = patch.values.end();
        }
        copy_until(sets::infinity);
        return {store_, store_.finish(level_, 0)};
    }

    /// Returns whether there was anything to change. The patches are in order.
    bool commit(const Firing& firing, Link::Premise premise) {
        if (patches_.empty()) return false;
        const CountingSet closed = patched(&Patch::closed);
        advance(firing, premise, logging() ? patched(&Patch::grown) : closed, closed);
        patches_.clear();
        return true;
    }

    /// Adds `more(child)` to each child under `values`.
    template <class More>
    void extend(Range values, const More& more) {
        for (std::uint32_t i = edges().find(values.low); i < edges().size() && edges().low(i) <= values.high; ++i) {
            const CountingSet part = child(i);
            const CountingSet grown = part | more(part);
            if (grown != part) add_patch({edges().range(i) & values, grown, owner_.closed(grown, lower_)});
        }
    }

    // Backwards, a write gives its variable every value. What such firings add is gathered in `everywhere_`, and is
    // added to the child of a value only when a firing next needs that value.
    void share_out(const Firing& firing, Range values) {
        if (everywhere_.empty()) return;
        extend(values, [&](const CountingSet& /*part*/) { return everywhere_; });
        commit(firing, Link::Premise::before);
    }

    void jump(const Firing& firing) {
        CountingSet sources(store_, sets::nothing);
        const Range needs = firing.top.needs;
        for (std::uint32_t i = edges().find(needs.low); i < edges().size() && edges().low(i) <= needs.high; ++i) {
            sources = sources | child(i);
        }
        const CountingSet arrivals = firing.below(sources);
        if (firing.top.becomes == Range{} && !logging()) {
            everywhere_ = everywhere_ | arrivals;
            return;
        }
        extend(*firing.top.becomes, [&](const CountingSet& /*part*/) { return arrivals; });
        commit(firing, Link::Premise::before);
    }

    // A sweep closes each value of the top count before it goes on to the next: Y[v] = X[v] | below(Y[v + step]). A
    // long chain of firings then costs one pass over the node, not one pass for each firing. X is `given` on all of
    // `values`, so once Y repeats it stays the same to their end. Returns the last Y.
    CountingSet sweep(const Firing& firing, const CountingSet& given, Range values, CountingSet current) {
        const bool upwards = firing.shape == Firing::Shape::fills;
        CountingSet grown = current;
        for (sets::Growth growth; !values.empty();) {
            // The log must name what the step itself gives, so it cannot start from the closed neighbour.
            const CountingSet base(store_, growth.base(given.ref(), (logging() ? grown : current).ref()));
            const CountingSet arrivals = base | firing.below(current);
            const bool is_closed = firing.keeps_closed || arrivals == given || arrivals == current;
            const CountingSet next = is_closed ? arrivals : owner_.closed(arrivals, lower_);
            const Value value = upwards ? values.low : values.high;
            const Range here = next == current ? values : Range{value, value};
            if (next != given) add_patch({here, arrivals, next});
            if (here == values) return next;
            values = upwards ? Range{sets::checked_sum(value, 1), values.high} : Range{values.low, value - 1};
            growth.observe(store_, current.ref(), next.ref());
            grown = arrivals;
            current = next;
        }
        return current;
    }

    void fill(const Firing& firing) {
        const Range values = firing.top.needs + 1;
        CountingSet current = child(edges().find(values.low - 1));
        for (std::uint32_t i = edges().find(values.low); i < edges().size() && edges().low(i) <= values.high; ++i) {
            current = sweep(firing, child(i), edges().range(i) & values, current);
        }
        commit(firing, Link::Premise::closed);
    }

    // On the last, unbounded edge, the values v and v + 1 have the same child, so that child feeds itself. A transfer
    // is accelerated to its limit there. Any other firing takes one step, so that the transfer of its rule comes next.
    bool drain(const Firing& firing) {
        Range values = firing.top.needs + -1;
        bool exhausted = true;
        while (values.high == sets::infinity) {
            const Value tail = std::max(edges().low(edges().size() - 1), values.low);
            extend({tail}, [&](const CountingSet& part) {
                const CountingSet once = firing.below(part);
                return firing.endless ? once | up(part & *firing.endless, firing.below.transfer->to) : once;
            });
            exhausted = !commit(firing, firing.endless ? Link::Premise::grown : Link::Premise::before);
            if (exhausted || !firing.endless) values.high = tail - 1;
        }
        if (values.empty()) return exhausted;
        CountingSet current = child(edges().find(values.high + 1));
        for (std::uint32_t i = edges().find(values.high) + 1; i-- > 0 && edges().end(i) > values.low;) {
            current = sweep(firing, child(i), edges().range(i) & values, current);
        }
        std::ranges::reverse(patches_);
        commit(firing, Link::Premise::closed);
        return exhausted;
    }

    Saturation& owner_;
    sets::Store& store_;
    Level level_;
    std::uint32_t lower_;
    CountingSet set_;
    CountingSet everywhere_{store_, sets::nothing};
    LoggedDerivation derivation_;
    std::vector<Patch> patches_;
};

Saturation::Saturation(sets::Store& store, const std::vector<Event>& events, bool monotone, Log* log)
    : store_(store), log_(log) {
    std::map<Level, std::vector<Firing>> by_top;
    for (const Event& event : events) {
        const Level top = event.span().first;
        const auto whole = log != nullptr ? std::make_shared<const Event>(event) : nullptr;
        for (Firing& firing : firings_of(event, top, monotone)) {
            firing.whole = whole;
            by_top[top].push_back(std::move(firing));
        }
        store_.spend(16);
    }
    for (auto& [level, firings] : by_top) {
        // At the level of a variable, the firings are grouped by the value that they need, with the writes last.
        const auto jumps = [](const Firing& firing) { return firing.shape == Firing::Shape::jumps; };
        const auto turn = [&](const Firing& firing) {
            return std::pair(
                jumps(firing) && firing.top.needs == Range{} ? firing.top.becomes->low : firing.top.needs.low,
                jumps(firing));
        };
        if (std::ranges::any_of(firings, jumps)) std::ranges::stable_sort(firings, {}, turn);
        groups_.push_back({level, std::move(firings)});
    }
    first_key_ = store_.new_memo_keys(static_cast<std::uint32_t>(groups_.size()));
}

CountingSet Saturation::closed(const CountingSet& set, std::uint32_t group) {
    if (set.empty() || set.full() || group == groups_.size()) return set;
    store_.spend(1);
    const sets::Ref known = store_.memo().find({0, set.ref(), first_key_ + group});
    if (known != sets::no_ref) return {store_, known};
    const CountingSet result = set.level() < groups_[group].level
                                   ? with_closed_children(set, set.level(), group)
                                   : Growing(*this, set, group).closed_under(groups_[group].firings);
    store_.memo().store({0, set.ref(), first_key_ + group}, result.ref());
    store_.memo().store({0, result.ref(), first_key_ + group}, result.ref());
    return result;
}

CountingSet Saturation::with_closed_children(const CountingSet& set, Level level, std::uint32_t group) {
    const sets::Branches edges(store_, set.ref(), level);
    std::vector<std::pair<Value, CountingSet>> parts;
    parts.reserve(edges.size());
    for (std::uint32_t i = 0; i < edges.size(); ++i)
        parts.emplace_back(edges.low(i), closed({store_, edges.child(i)}, group));
    return branch(level, parts);
}

}  // namespace recount::engine
