#include "engine/diagrams/conditions.hpp"

#include "model/analysis/literals.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// An estimate of the number of edges in the diagram of a sum.
double edges_of(const Sum& sum) {
    if (sum.terms.size() <= 1) return 1;
    const Count divisor = std::ranges::min(sum.terms, {}, &Term::coefficient).coefficient;
    const auto width = static_cast<double>(Count{(sum.range.bounded() ? sum.range.high : sum.range.low) / divisor});
    return width <= 2 ? 1 : width + width * width * static_cast<double>(sum.terms.size() - 2) / 2;
}

}  // namespace

const SetDiagrams::Pieces& SetDiagrams::pieces(const SetExpr& set) {
    if (const auto known = pieces_.find(&set); known != pieces_.end()) return known->second;
    layout_.store().spend(4);
    const auto atom = [&](const auto& form, std::size_t weight) {
        return Pieces{layout_.set_of(form), {}, {}, weight};
    };
    const auto unary = [&](const SetPtr& operand, bool negated) {
        const Pieces& inner = pieces(*operand);
        return inner.whole ? Pieces{negated ? ~*inner.whole : *inner.whole, {}, {}, inner.weight} : Pieces{};
    };
    Pieces result = std::visit(
        Overloaded{[&](const Cube& cube) { return atom(cube, layout_.order().size()); },
                   [&](const ValueIn& test) { return atom(test, test.values.size()); },
                   [&](const Sum& sum) {
                       return edges_of(sum) <= 10 * static_cast<double>(tuning::small_set_steps)
                                  ? atom(sum, 2 * sum.terms.size())
                                  : Pieces{};
                   },
                   [&](const Named& form) { return unary(form.operand, false); },
                   [&](const Not& form) { return unary(form.operand, true); },
                   [&](const Junction& form) { return pieces(form); }, [](const auto& /*linear*/) { return Pieces{}; }},
        set.form);
    return pieces_.emplace(&set, std::move(result)).first->second;
}

// Operands that begin at the same level are likely to be about the same states, so they are combined first.
SetDiagrams::Pieces SetDiagrams::pieces(const Junction& form) {
    Pieces result;
    std::vector<std::pair<CountingSet, std::uint64_t>> open;
    for (const SetPtr& operand : form.operands) {
        const Pieces& part = pieces(*operand);
        part.whole ? open.push_back({*part.whole, part.weight}) : result.large.push_back(operand.get());
    }
    std::ranges::stable_sort(open, std::greater{}, [](const auto& part) { return part.first.level(); });
    while (open.size() > 1) {
        decltype(open) halved;
        for (std::size_t i = 0; i + 1 < open.size(); i += 2) {
            const std::uint64_t before = layout_.store().work();
            const CountingSet both =
                form.intersection ? open[i].first & open[i + 1].first : open[i].first | open[i + 1].first;
            const std::uint64_t weight =
                std::min<std::uint64_t>(open[i].second + open[i + 1].second, tuning::small_set_nodes);
            const bool small = layout_.store().work() - before <= tuning::small_set_steps + 8 * weight;
            small ? halved.push_back({both, weight}) : result.runs.push_back(both);
        }
        if (open.size() % 2 == 1) halved.push_back(open.back());
        open = std::move(halved);
    }
    if (open.empty()) open.emplace_back(layout_.constant(form.intersection), 1);
    if (result.large.empty() && result.runs.empty()) return {open.front().first, {}, {}, open.front().second};
    result.runs.push_back(open.front().first);
    std::ranges::stable_sort(result.runs, std::greater{}, &CountingSet::level);
    return result;
}

CountingSet SetDiagrams::value(const SetExpr& set, const CountingSet& care) {
    if (care.empty()) return care;
    if (const std::optional<CountingSet>& whole = pieces(set).whole) return *whole;
    const std::pair key{&set, care.ref()};
    if (!values_.contains(key)) values_.try_emplace(key, large_value(set, care), care);
    return values_.at(key).first;
}

CountingSet SetDiagrams::bound(const SetExpr& set, bool upper, const CountingSet& care) {
    if (!set.has_linear) return value(set, care) & care;
    const auto of_atom = [&](const SetExpr& atom, bool inside) {
        if (atom.has_linear) return upper ? care : layout_.constant(false);
        return inside ? care & value(atom, care) : care - value(atom, care);
    };
    return fold_literals<CountingSet>({&set}, of_atom, [&](bool intersection, const auto& parts, const auto& bound_of) {
        std::vector<CountingSet> bounds;
        for (const SetPtr& part : parts) bounds.push_back(bound_of(part));
        return care & combined(layout_, std::move(bounds), intersection);
    });
}

CountingSet SetDiagrams::large_value(const SetExpr& set, const CountingSet& care) {
    if (const auto* form = set.as<Named>()) return value(*form->operand, care);
    if (const auto* form = set.as<Not>()) return care - value(*form->operand, care);
    if (const auto* form = set.as<Linear>()) {
        return with_sum_in(care, layout_.coefficients(form->terms), {form->range.low, form->range.high}, form->modulus);
    }
    if (const auto* sum = set.as<Sum>()) {
        if (edges_of(*sum) > tuning::hopeless_edges) {
            const Box hull = layout_.hull(care);
            const auto is_open = [&](const Term& term) { return !hull.agents[term.state].bounded(); };
            if (std::ranges::count_if(sum->terms, is_open) > 1)
                throw sets::NotCounting("the constant of a sum is too large for its diagram");
        }
        return care.full() ? layout_.set_of(*sum)
                           : with_sum_in(care, layout_.coefficients(sum->terms), {sum->range.low, sum->range.high});
    }
    // `open` holds the members that no operand has decided yet.
    const bool intersection = std::get<Junction>(set.form).intersection;
    const Pieces& parts = pieces(set);
    CountingSet open = care;
    const auto narrow = [&](const CountingSet& part) { open = intersection ? open & part : open - part; };
    for (const CountingSet& run : parts.runs) narrow(run);
    for (const bool linear : {false, true}) {
        for (const SetExpr* part : parts.large) {
            if (part->has_linear == linear) narrow(value(*part, open));
        }
    }
    return intersection ? open : care - open;
}

}  // namespace recount::engine
