// Steps and sets on single configurations, without diagrams, so the constants may be huge.
//
// A rule that fires many times moves the configuration along a line, on which a sum crosses each end of its range once.
// Every test notes how far along the line its result stays the same, and the replay then jumps that far.
#pragma once

#include "checker/kernel/system.hpp"

namespace recount::checker {

class Replay {
public:
    /// Whether some evidence shows that a configuration lies in a literal of a post* or pre*.
    using ClosureTest = std::function<bool(Literal, const Configuration&)>;

    Replay(const System& system, const Configuration& start, ClosureTest in_closure, const Poll& poll);

    [[nodiscard]] const Configuration& now() const { return now_; }
    /// Whether the configuration is shown to be in the set. `known` is a post* in which it is, or `everything`.
    bool is_in(Id set, Id known = System::everything);
    /// The configuration before each firing must be `within`.
    void take(const Step& step, Id within);

    /// From here on, each test must give the same however many times `ray` is added to the counts.
    void follow(std::vector<Count> ray);
    void take_once(const Step& step);

private:
    void tilt(const Rule& rule, Wide sign);
    void add(std::optional<StateId> state, Wide count);
    bool has(StateId state, Interval range);
    void fire(const Rule& rule, const std::vector<Move>& receivers, Id within);
    bool is_steadily_in(Wide value, Wide slope, Interval range);
    bool lies_in_sum(const Set& sum);
    bool lies_in_atom(const Set& set);
    bool lies_in_literal(Literal literal);
    bool lies_in_closure(Literal literal);
    [[nodiscard]] bool is_dead_end() const;
    [[nodiscard]] bool may_change_configuration(const Rule& rule) const;
    bool can_fire(const Rule& rule);

    const System& system_;
    ClosureTest in_closure_;
    const Poll& poll_;
    Configuration now_;
    std::vector<Count> slope_;  ///< The direction of the line.
    Count horizon_ = 1;         ///< For how many firings all tests so far give the same.
    bool on_ray_ = false;
    std::map<Literal, bool> results_;
    Id known_ = System::everything;
    std::uint64_t firings_ = 0;
};

}  // namespace recount::checker
