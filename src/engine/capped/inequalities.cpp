// There are two sources of inequalities. A start such as a > b bounds a conserved sum on one side. And where tokens can
// leak, a sum that would otherwise be conserved only rises.

#include "engine/capped/inequalities.hpp"

#include <set>

#include "engine/capped/cuts.hpp"
#include "model/analysis/equations.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// A basis of the sums that no rule changes.
std::vector<Equation> conserved_sums(const Model& model, const Budget& budget) {
    std::vector<Weights> changes(model.states.size());
    for (std::size_t rule = 0; rule < model.rules.size(); ++rule) {
        for (const auto [state, change] : model.rules[rule].effect())
            changes[state].push_back({static_cast<StateId>(rule), change});
    }
    std::vector<Equation> counts = AffineHull(model.states.size()).equations;
    counts.pop_back();
    const auto changes_in = [&](const Equation& count) { return Equation{changes[count.terms.front().state]}; };
    return surviving(counts, changes_in, {}, model.states.size() + model.rules.size(), budget);
}

/// The sums that none of some changes lowers form a cone. This finds its extreme rays by the double description method
/// (Motzkin, Raiffa, Thompson and Thrall, 1953), as far as their number stays within the limit.
class RisingSums {
public:
    RisingSums(std::size_t states, const Budget& budget) : budget_(budget) {
        for (std::uint32_t state = 0; state < states; ++state) lines_.push_back({{StateId{state}, 1}});
    }

    void add(const Weights& change) {
        budget_.spend(10 * (lines_.size() + rays.size()));
        const auto line =
            std::ranges::find_if(lines_, [&](const Weights& sum) { return dot_product(sum, change) != 0; });
        if (line == lines_.end()) {
            cut(change);
        } else {
            const Weights rising = dot_product(*line, change) > 0 ? *line : negated(*line);
            lines_.erase(line);
            for (Weights& sum : lines_) sum = balanced(sum, rising, change);
            for (Ray& ray : rays) ray.sum = balanced(ray.sum, rising, change);
            rays.push_back({rising, {changes_}});
        }
        ++changes_;
    }

    struct Ray {
        Weights sum;
        std::set<std::size_t> raised_by;
    };
    std::vector<Ray> rays;

private:
    /// A positive multiple of `sum` plus a multiple of `rising`, which the change leaves as it is.
    static Weights balanced(Weights sum, const Weights& rising, const Weights& change) {
        const Count surplus = dot_product(sum, change);
        if (surplus == 0) return sum;
        return primitive(combination(dot_product(rising, change), std::move(sum), -surplus, rising));
    }

    // A combination of two rays is extreme if no third ray is raised only by what raises those two.
    void cut(const Weights& change) {
        const std::vector<Ray> before = std::exchange(rays, {});
        for (const Ray& ray : before) {
            if (dot_product(ray.sum, change) >= 0) rays.push_back(ray);
            if (dot_product(ray.sum, change) > 0) rays.back().raised_by.insert(changes_);
        }
        for (const Ray& falling : before) {
            if (dot_product(falling.sum, change) >= 0) continue;
            for (const Ray& rising : before) {
                if (dot_product(rising.sum, change) <= 0 || rays.size() >= tuning::most_circuits) continue;
                budget_.spend(10 * before.size());
                Ray both{balanced(falling.sum, rising.sum, change), falling.raised_by};
                both.raised_by.insert(rising.raised_by.begin(), rising.raised_by.end());
                const auto is_within = [&](const Ray& ray) {
                    return std::ranges::includes(both.raised_by, ray.raised_by);
                };
                if (std::ranges::count_if(before, is_within) == 2) rays.push_back(std::move(both));
            }
        }
    }

    const Budget& budget_;
    std::vector<Weights> lines_;  ///< A basis of the sums that no change affects.
    std::size_t changes_ = 0;
};

/// The least value of a sum in the start, as far as `first` shows it with the help of one condition of the start.
Count least_at_start(const Layout& layout, const SetPtr& start, const CountingSet& first, const Weights& sum) {
    Count best = sum_range(first, layout.coefficients(sum)).low;
    const auto try_with = [&](Weights given, Count least) {
        given = negated(given);
        given.insert(given.end(), sum.begin(), sum.end());
        const Count rest = sum_range(first, layout.coefficients(collected(given))).low;
        if (rest != -unbounded && least != -unbounded) best = std::max(best, checked_add(rest, least));
    };
    for (const SetPtr& part : conjuncts(start)) {
        const auto* given = part->as<Linear>();
        if (given == nullptr || given->modulus != 0) continue;
        try_with(given->terms, given->range.low);
        try_with(negated(given->terms), -given->range.high);
    }
    return best;
}

}  // namespace

std::vector<Equation> inequalities_of(const Layout& layout, const SetPtr& start, const CountingSet& first,
                                      const std::vector<bool>& is_large, const Budget& budget) {
    const Model& model = layout.model();
    std::set<Equation> inequalities;
    // A sum without a negative coefficient has a lower bound that the caps keep by themselves.
    const auto offer = [&](const Weights& sum) {
        if (std::ranges::none_of(sum, [](Term term) { return term.coefficient < 0; })) return;
        const Count least = least_at_start(layout, start, first, sum);
        if (least != -unbounded) inequalities.insert({sum, least});
    };
    for (const Equation& circuit : circuits(conserved_sums(model, budget), is_large, budget)) {
        const Weights opposite = negated(circuit.terms);
        if (least_at_start(layout, start, first, circuit.terms) == -least_at_start(layout, start, first, opposite))
            continue;
        offer(circuit.terms);
        offer(opposite);
    }
    // One more agent in the start is a change too.
    std::set<Weights> changes;
    for (const Rule& rule : model.rules) changes.insert(rule.effect());
    const Box hull = layout.hull(first);
    for (const StateId state : model.states.ids()) {
        if (!hull.agents[state].bounded()) changes.insert({{state, 1}});
    }
    RisingSums rising(model.states.size(), budget);
    for (const Weights& change : changes) rising.add(change);
    for (const RisingSums::Ray& ray : rising.rays) offer(ray.sum);
    return {inequalities.begin(), inequalities.end()};
}

}  // namespace recount::engine
