// Branch and bound. A case ends where the formula is false, or where Z3 finds that the known comparisons have no
// solution even in fractions. Otherwise it is split. If one half is refuted without the split, the other is never
// looked at, and the split is left out of the tree.

#include "encodings/refute/refuter.hpp"

#include "encodings/refute/splitting.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt {
namespace refuting {
namespace {

class TreeSearch {
public:
    TreeSearch(const Formula& formula, const Budget& budget, std::function<Session&()> session)
        : indexed_(formula), budget_(budget), session_(std::move(session)) {}

    Refutation run() {
        refute(Case(indexed_), 0);
        Refutation refutation;
        std::map<Comparison, std::uint32_t> positions;
        const auto position_of = [&](const Comparison& comparison) {
            const auto [entry, is_new] = positions.try_emplace(comparison, positions.size());
            if (is_new) refutation.comparisons.push_back(comparison);
            return entry->second;
        };
        for (const TreeNode& node : tree_) {
            Refutation::Node& written = refutation.nodes.emplace_back(Refutation::Node{node.kind});
            if (node.kind == Refutation::Node::Kind::split) written.comparison = position_of(node.split);
            for (const auto& [fact, multiplier] : node.contradiction)
                written.multiples.push_back({position_of(indexed_.comparison(*fact)), multiplier});
        }
        return refutation;
    }

private:
    struct TreeNode {
        Refutation::Node::Kind kind = Refutation::Node::Kind::falsity;
        Comparison split;
        Contradiction contradiction;
    };

    /// Appends a subtree for the case, and returns the splits that it depends on.
    Splits refute(Case known, std::size_t depth) {
        if (depth > tuning::refutation_depth) throw LimitReached("no refutation of a moderate depth was found");
        known.propagate(budget_);
        if (known.conflict()) {
            tree_.emplace_back();
            return *known.conflict();
        }
        if (!relaxation_) relaxation_.emplace(session_(), indexed_);
        std::variant<RationalPoint, Contradiction> outcome = relaxation_->solve(known.facts());
        if (auto* contradiction = std::get_if<Contradiction>(&outcome)) {
            Splits cause;
            for (const auto& [fact, multiplier] : *contradiction) cause.insert(fact->cause.begin(), fact->cause.end());
            tree_.push_back({Refutation::Node::Kind::farkas, {}, std::move(*contradiction)});
            return cause;
        }
        const std::optional<Comparison> split =
            choose_split(indexed_, known, std::get<RationalPoint>(outcome), budget_);
        if (!split) throw Satisfiable("a formula that should have no solution has one");
        return refute_halves(known, *split, depth);
    }

    Splits refute_halves(const Case& known, const Comparison& split, std::size_t depth) {
        const std::ptrdiff_t root = std::ssize(tree_);
        tree_.push_back({Refutation::Node::Kind::split, split});
        Splits both;
        for (const Comparison& side : {split, negation_of(split)}) {
            const std::ptrdiff_t first = std::ssize(tree_);
            Case half = known;
            half.assume(side, depth);
            Splits cause = refute(std::move(half), depth + 1);
            if (cause.erase(depth) == 0) {
                tree_.erase(tree_.begin() + root, tree_.begin() + first);
                return cause;
            }
            both.merge(cause);
        }
        return both;
    }

    IndexedFormula indexed_;
    const Budget& budget_;
    std::function<Session&()> session_;
    std::optional<Relaxation> relaxation_;
    std::vector<TreeNode> tree_;
};

}  // namespace
}  // namespace refuting

Refuter::Refuter(const Budget& budget) : budget_(budget) {}

Refuter::~Refuter() = default;

Refutation Refuter::refute(const Formula& formula) try {
    const auto session = [&]() -> Session& {
        if (!session_) session_ = std::make_unique<Session>(budget_, nullptr);
        return *session_;
    };
    return refuting::TreeSearch(formula, budget_, session).run();
} catch (const z3::exception& error) {
    budget_.poll();
    throw LimitReached(std::string("Z3 gave up: ") + error.msg());
}

}  // namespace recount::smt
