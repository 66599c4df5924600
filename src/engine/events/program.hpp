#pragma once

// Relations between points, as short programs of three operations on diagrams. Each operation has an inverse of the
// same kind, so a program can be run backwards.

#include <optional>
#include <vector>

#include "engine/diagrams/layout.hpp"

namespace recount::engine {

/// `first`, then `second`, at one level. Nothing if no value gets through both.
std::optional<sets::Shift> composed(sets::Shift first, const sets::Shift& second);
sets::Shift inverse(const sets::Shift& shift);

/// The ranges of a diagram that is one box, as shifts that change nothing.
std::optional<std::vector<sets::Shift>> as_needs(const CountingSet& set);

struct Instruction {
    enum class Kind : std::uint8_t {
        translate,
        filter,  ///< Keeps the members of `guard`.
        move,    ///< Any number of agents go from one level to another, while the others are in `guard`.
    };
    Kind kind;
    CountingSet guard;
    sets::TranslationId translation{};
    sets::Route route;
    std::optional<RuleId> reception;  ///< The rule that the agents of a move take, if they hear a broadcast.

    [[nodiscard]] std::vector<sets::Shift> shifts() const;
    [[nodiscard]] CountingSet operator()(const CountingSet& set) const;
};

class Program {
public:
    explicit Program(sets::Store& store) : store_(&store) {}

    /// The shifts may be in any order, one for each level. They are joined to a translation just before them.
    void translate(std::vector<sets::Shift> shifts);
    void filter(const CountingSet& guard);
    void move(Level from, Level to, const CountingSet& guard, std::optional<RuleId> reception = {});
    void add(const Instruction& instruction);

    [[nodiscard]] sets::Store& store() const { return *store_; }
    [[nodiscard]] const std::vector<Instruction>& instructions() const { return instructions_; }
    /// Whether it is plain that nothing gets through.
    [[nodiscard]] bool blocked() const { return blocked_; }
    [[nodiscard]] Program reversed() const;
    /// The levels that it changes, and if `tested` also those that it only looks at. In order, each once.
    [[nodiscard]] std::vector<Level> levels(bool tested) const;

    [[nodiscard]] CountingSet operator()(CountingSet set) const;

private:
    sets::Store* store_;
    std::vector<Instruction> instructions_;
    bool blocked_ = false;
};

/// The set after the instructions, in order.
CountingSet run(const std::vector<const Instruction*>& instructions, CountingSet set);

/// The levels that a set depends on. In order, each once.
std::vector<Level> support_of(const CountingSet& set);

}  // namespace recount::engine
