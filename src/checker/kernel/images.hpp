#pragma once

// What one step does to a set. A step takes its movers out, asks the guard of what is left, lets those agents hear the
// letter, writes, and puts the movers in. Backwards it does the same in the opposite order.

#include "checker/kernel/diagrams.hpp"
#include "checker/kernel/system.hpp"

namespace recount::checker {

/// What the receivers of a broadcast do, as moves of any number of agents, one move after another.
struct Hearing {
    struct Action {
        enum Kind : std::uint8_t {
            move,    ///< Any number of agents go from one level to the other.
            vacate,  ///< Only the points where `from` is 0 are kept.
            empty,   ///< `from` is set to 0.
            forget,  ///< `from`, which is 0, becomes free.
        };
        Kind kind = move;
        Level from = 0;
        Level to = 0;
        Id moves = 0;  ///< The list of the bundle that begins with this move; 0 for a later move of a bundle.
    };
    std::vector<Action> actions;
    std::vector<Level> levels;  ///< The levels that it touches, in order.
};

/// A step in one direction.
struct Firing {
    bool forward = true;
    Ref guard = all_points;
    Id changes = 0;  ///< With receivers: the part before they move.
    const Hearing* hearing = nullptr;
    Id later_changes = 0;
    Level top = below_all;      ///< The topmost level that it tests or changes, the guard aside.
    Level counter = below_all;  ///< The topmost count to which it always adds the same number, other than 0.
    bool drains = false;        ///< Whether that number is negative.
    bool fills = false;         ///< Whether it always adds the same positive number to some count.
};

/// A linear guard may have no diagram. An upper bound on what is reached then takes a superset of the guard, and a
/// lower bound a subset.
enum class Approximation : std::uint8_t { superset, subset };

class Images {
public:
    using GuardDiagram = std::function<Ref(const Rule&, Approximation)>;

    Images(const System& rules, Diagrams& store, GuardDiagram guard)
        : system(rules), diagrams(store), guard_(std::move(guard)) {}

    const System& system;
    Diagrams& diagrams;

    /// For a broadcast. If it is lossy, only the receptions that are `wanted` are used.
    Hearing hearing(const Rule& rule, bool forward, const std::function<bool(const Move&)>& wanted);
    /// The hearing must outlive the result.
    Firing with_receivers(const Rule& rule, const Hearing& hearing, bool forward,
                          Approximation approximation = Approximation::superset);
    /// Nobody moves on hearing the letter, except for one `receiver` if that is given.
    Firing without_receivers(const Rule& rule, bool forward, Approximation approximation = Approximation::superset,
                             std::optional<Move> receiver = {});
    /// One agent moves, whether or not there is such a rule.
    Firing single_move(const Move& move, bool forward);

    [[nodiscard]] Level top(const Firing& firing) const {
        return std::min({firing.top, diagrams.top(firing.guard), std::max(diagrams.end_level(), 2U) - 2});
    }
    Ref image(Ref set, const Firing& firing);
    /// Whether the image of `set` meets `goal`, without building it. The firing is forward and has no receivers.
    bool leads(Ref set, const Firing& firing, Ref goal) { return leads(set, firing.guard, firing.changes, goal); }

private:
    /// What a step does at one level, and where the list of its changes goes on. List 0 is empty.
    struct Change {
        enum Kind : std::uint8_t {
            count,    ///< `take` is taken from the count, and then `give` is added.
            write,    ///< The variable gets the value `give`.
            unwrite,  ///< The variable has the value `give`, and may have had any.
        };
        Level level = below_all;
        Kind kind = count;
        Count take = 0;  ///< In a list of moves: the level that is left.
        Count give = 0;  ///< In a list of moves: the level that is entered.
        Id next = 0;
        auto operator<=>(const Change&) const = default;
    };
    using Changes = std::map<Level, Change>;

    [[nodiscard]] Changes changes_of(const std::vector<Move>& movers, const std::vector<Write>& writes,
                                     bool forward) const;
    Id joined(const Change& change);
    Id list_of(const Changes& changes);
    void bundle(std::vector<Hearing::Action>& actions);
    Firing firing_of(const Changes& changes, Ref guard, bool forward, const Hearing* hearing = nullptr);
    Ref after_action(Ref set, const Hearing::Action& action);
    Ref shifted(Ref set, Ref guard, Id changes);
    bool leads(Ref set, Ref guard, Id changes, Ref goal);

    Ref raised(Ref set, Level level);
    Ref moving(Ref set, Id moves);
    Ref swept(Ref set, Level from, Level to);

    GuardDiagram guard_;
    std::vector<Change> lists_{1};
    std::map<Change, Id> list_ids_;
};

}  // namespace recount::checker
