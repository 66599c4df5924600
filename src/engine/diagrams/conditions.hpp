#pragma once

#include <unordered_map>

#include "engine/diagrams/layout.hpp"

namespace recount::engine {

/// Diagrams for sets without post* or pre*. A long union, or a sum over many states, can have a huge diagram of which
/// a reachable set needs little. So a part is built by itself only while it is small, and else inside the set of
/// interest. The expressions must outlive this object.
class SetDiagrams {
public:
    explicit SetDiagrams(const Layout& layout) : layout_(layout) {}

    [[nodiscard]] const Layout& layout() const { return layout_; }

    /// A diagram that agrees with `set` inside `care`. Throws NotCounting if a linear condition has none.
    CountingSet value(const SetExpr& set, const CountingSet& care);
    CountingSet value(const SetExpr& set) { return value(set, layout_.constant(true)); }
    /// A subset of `care` that holds all its members in `set` if `upper`, and only such members otherwise. No linear
    /// condition is looked at.
    CountingSet bound(const SetExpr& set, bool upper, const CountingSet& care);

private:
    /// `whole` is the diagram of a set, if that is small. A large junction has instead the diagrams of batches of its
    /// operands in `runs`, and in `large` the operands that are large by themselves.
    struct Pieces {
        std::optional<CountingSet> whole;
        std::vector<CountingSet> runs;
        std::vector<const SetExpr*> large;
        std::uint64_t weight = 1;  ///< An estimate of the nodes that its atoms have together.
    };

    const Pieces& pieces(const SetExpr& set);
    Pieces pieces(const Junction& form);
    CountingSet large_value(const SetExpr& set, const CountingSet& care);

    const Layout& layout_;
    std::unordered_map<const SetExpr*, Pieces> pieces_;
    std::map<std::pair<const SetExpr*, sets::Ref>, std::pair<CountingSet, CountingSet>> values_;  ///< And their care.
};

}  // namespace recount::engine
