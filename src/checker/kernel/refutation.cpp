#include "checker/kernel/refutation.hpp"

#include <utility>

namespace recount::checker {
namespace {

using NodeKind = Formula::Node::Kind;

/// A comparison whose sum has a number. Sums 2n and 2n + 1 are each other's negatives.
struct LowerLimit {
    Id sum = 0;
    Wide least = 0;

    [[nodiscard]] LowerLimit negation() const { return {sum ^ 1, 1 - least}; }
};

class SumTable {
public:
    LowerLimit limit_of(const Comparison& comparison) {
        const auto [entry, is_new] = numbers_.try_emplace(comparison.sum, size());
        if (is_new) {
            Summands negative = comparison.sum;
            for (Summand& summand : negative) summand.coefficient = -summand.coefficient;
            numbers_.emplace(std::move(negative), entry->second + 1);
        }
        return {entry->second, comparison.least};
    }

    [[nodiscard]] Id size() const { return static_cast<Id>(numbers_.size()); }

private:
    std::map<Summands, Id> numbers_;
};

/// What is known in one case.
class Knowledge {
public:
    /// `limits` has the comparison of each node of the formula that is one.
    Knowledge(const Formula& formula, const std::vector<LowerLimit>& limits, Id sums)
        : formula_(&formula), limits_(&limits), least_(sums, -endless), is_forced_(formula.nodes.size()) {
        force(formula.root);
    }

    void learn(LowerLimit limit) {
        is_contradictory_ = is_contradictory_ || knows(limit.negation());
        least_[limit.sum] = std::max(least_[limit.sum], limit.least);
    }

    [[nodiscard]] bool knows(LowerLimit limit) const { return least_[limit.sum] >= limit.least; }
    [[nodiscard]] bool is_contradictory() const { return is_contradictory_; }

    /// Takes on all that the formula forces.
    void simplify(const Poll& poll) {
        for (bool has_news = true; has_news && !is_contradictory_;) {
            poll();
            has_news = false;
            const std::vector<bool> is_false = false_nodes();
            for (const Id disjunction : std::exchange(disjunctions_, {})) {
                std::vector<Id> possible = formula_->nodes[disjunction].operands;
                std::erase_if(possible, [&](Id operand) { return is_false[operand]; });
                if (possible.empty()) {
                    is_contradictory_ = true;
                } else if (possible.size() == 1) {
                    force(possible[0]);
                    has_news = true;
                } else {
                    disjunctions_.push_back(disjunction);
                }
            }
        }
    }

private:
    void force(Id first) {
        for (std::vector<Id> open{first}; !open.empty();) {
            const Id id = open.back();
            open.pop_back();
            if (is_forced_[id]) continue;
            is_forced_[id] = true;
            const Formula::Node& node = formula_->nodes[id];
            if (node.kind == NodeKind::comparison) {
                learn((*limits_)[id]);
            } else if (node.kind == NodeKind::all) {
                open.insert(open.end(), node.operands.begin(), node.operands.end());
            } else {
                disjunctions_.push_back(id);
            }
        }
    }

    /// For each node, whether the known comparisons make it false.
    [[nodiscard]] std::vector<bool> false_nodes() const {
        std::vector<bool> is_false;
        const auto is_false_operand = [&](Id operand) { return bool{is_false[operand]}; };
        for (const Formula::Node& node : formula_->nodes) {
            if (node.kind == NodeKind::comparison) {
                is_false.push_back(knows((*limits_)[is_false.size()].negation()));
            } else if (node.kind == NodeKind::all) {
                is_false.push_back(std::ranges::any_of(node.operands, is_false_operand));
            } else {
                is_false.push_back(std::ranges::all_of(node.operands, is_false_operand));
            }
        }
        return is_false;
    }

    const Formula* formula_;
    const std::vector<LowerLimit>* limits_;
    std::vector<Wide> least_;  ///< For each sum, the largest number that it is known to reach.
    std::vector<bool> is_forced_;
    std::vector<Id> disjunctions_;  ///< Forced ones that may still have several possible operands.
    bool is_contradictory_ = false;
};

void check_form(const Comparison& comparison, const Formula& formula) {
    const Summands& sum = comparison.sum;
    const auto is_finite = [](Count number) { return -unbounded < number && number < unbounded; };
    const auto is_proper = [&](Summand summand) { return summand.coefficient != 0 && is_finite(summand.coefficient); };
    require(!sum.empty() && std::ranges::all_of(sum, is_proper) && is_finite(comparison.least) &&
                std::ranges::adjacent_find(sum, std::greater_equal{}, &Summand::unknown) == sum.end() &&
                sum.back().unknown < formula.unknowns,
            "a comparison of a refutation is ill-formed");
}

/// `stated` has the limit of each comparison of the refutation.
void check_farkas(const Refutation& refutation, const Refutation::Node& leaf, const std::vector<LowerLimit>& stated,
                  const Knowledge& knowledge) {
    std::map<UnknownId, Wide> total;
    Wide least = 0;
    for (const auto [position, multiplier] : leaf.multiples) {
        require(position < stated.size() && knowledge.knows(stated[position]),
                "a refutation uses a comparison that is not known in its case");
        require(0 <= multiplier && multiplier < unbounded, "a multiplier is negative or infinite");
        const Comparison& comparison = refutation.comparisons[position];
        for (const auto [unknown, coefficient] : comparison.sum)
            total[unknown] = finite(total[unknown] + finite(Wide{multiplier} * coefficient));
        least = finite(least + finite(Wide{multiplier} * comparison.least));
    }
    require(least > 0 && std::ranges::all_of(total, [](const auto& entry) { return entry.second == 0; }),
            "the multiples of a refutation do not add up to a contradiction");
}

}  // namespace

void check_refutation(const Formula& formula, const Refutation& refutation, const Poll& poll) {
    SumTable sums;
    std::vector<LowerLimit> limits;
    for (const Formula::Node& node : formula.nodes)
        limits.push_back(node.kind == NodeKind::comparison ? sums.limit_of(node.comparison) : LowerLimit{});
    std::vector<LowerLimit> stated;
    for (const Comparison& comparison : refutation.comparisons) {
        check_form(comparison, formula);
        stated.push_back(sums.limit_of(comparison));
    }

    std::vector<Knowledge> open_cases{Knowledge(formula, limits, sums.size())};
    for (const Refutation::Node& node : refutation.nodes) {
        require(!open_cases.empty(), "a refutation goes on after its last case");
        Knowledge knowledge = std::move(open_cases.back());
        open_cases.pop_back();
        poll();
        knowledge.simplify(poll);
        if (node.kind == Refutation::Node::Kind::split) {
            require(node.comparison < stated.size(), "a refutation splits on a comparison that it does not have");
            open_cases.emplace_back(knowledge).learn(stated[node.comparison].negation());
            open_cases.emplace_back(std::move(knowledge)).learn(stated[node.comparison]);
        } else if (!knowledge.is_contradictory()) {
            require(node.kind == Refutation::Node::Kind::farkas,
                    "a case of a refutation does not make its formula false");
            check_farkas(refutation, node, stated, knowledge);
        }
    }
    require(open_cases.empty(), "a refutation leaves a case open");
}

}  // namespace recount::checker
