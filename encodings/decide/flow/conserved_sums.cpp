// Begin with every single count as a sum, and take in one transition after another. Euclid's algorithm combines the
// sums until the transition changes only one of them, by some g. That one is from then on conserved only modulo g.

#include "encodings/decide/flow/conserved_sums.hpp"

#include <fmt/format.h>

#include <numeric>

#include "model/printing.hpp"

namespace recount::smt::flows {
namespace {

Count remainder_of(Count value, Count modulus) { return modulus == 0 ? value : (value % modulus + modulus) % modulus; }

Count change_in(const Weights& sum, const Weights& effect, Count modulus) {
    return remainder_of(dot_product(sum, effect), modulus);
}

Weights combination(Count a, Weights left, Count b, const Weights& right, Count modulus) {
    Weights sum = recount::combination(a, std::move(left), b, right);
    for (Term& term : sum) term.coefficient = remainder_of(term.coefficient, modulus);
    std::erase_if(sum, [](Term term) { return term.coefficient == 0; });
    return sum;
}

/// Combines the sums so that the effect changes at most one. That one is taken out, and returned with its change.
std::optional<std::pair<Weights, Count>> take_changed(std::vector<Weights>& sums, const Weights& effect,
                                                      Count modulus) {
    Weights taken;
    Count step = 0;
    for (Weights& sum : sums) {
        for (Count change = change_in(sum, effect, modulus); change != 0; std::swap(step, change)) {
            if (step / change != 0) taken = combination(1, std::move(taken), -(step / change), sum, modulus);
            step %= change;
            std::swap(taken, sum);
        }
    }
    std::erase(sums, Weights{});
    if (step == 0) return std::nullopt;
    return std::pair(combination(step < 0 ? -1 : 1, std::move(taken), 0, {}, modulus), std::abs(step));
}

Count common_divisor(const Weights& sum, Count divisor) {
    for (const Term& term : sum) divisor = std::gcd(divisor, term.coefficient);
    return divisor;
}

class SumFinder {
public:
    explicit SumFinder(const Model& model) : model_(model) {
        for (const StateId state : model.states.ids()) exact_.push_back({{state, 1}});
    }

    void take_in(const Weights& effect) {
        if (const auto exact = take_changed(exact_, effect, 0)) {
            const auto& [lost, step] = *exact;
            const Count wider = checked_multiply(modulus_, step);
            for (Weights& sum : modular_) sum = combination(step, sum, -change_in(sum, effect, modulus_), lost, wider);
            modular_.push_back(combination(modulus_, lost, 0, {}, wider));
            modulus_ = wider;
        } else if (const auto modular = take_changed(modular_, effect, modulus_)) {
            modular_.push_back(
                combination(modulus_ / std::gcd(modular->second, modulus_), modular->first, 0, {}, modulus_));
        }
        std::erase(modular_, Weights{});
        Count divisor = modulus_;
        for (const Weights& sum : modular_) divisor = common_divisor(sum, divisor);
        for (Weights& sum : modular_) {
            for (Term& term : sum) term.coefficient /= divisor;
        }
        modulus_ /= divisor;
    }

    [[nodiscard]] std::vector<Fact> facts() const {
        std::vector<Fact> list;
        for (const Weights& sum : exact_) list.push_back(fact(sum, 0));
        for (const Weights& sum : modular_) list.push_back(fact(sum, modulus_));
        return list;
    }

private:
    [[nodiscard]] Fact fact(Weights sum, Count modulus) const {
        const Count divisor = common_divisor(sum, modulus) * (sum.front().coefficient < 0 ? -1 : 1);
        Atom atom{.modulus = modulus / divisor};
        for (Term& term : sum) {
            term.coefficient /= divisor;
            atom.start.emplace_back(term.state, -term.coefficient);
            atom.now.emplace_back(term.state, term.coefficient);
        }
        const std::string manner = modulus == 0 ? "" : fmt::format(" modulo {}", atom.modulus);
        return {fmt::format("{} is conserved{}", spell(model_, sum), manner), {std::move(atom)}};
    }

    const Model& model_;
    std::vector<Weights> exact_;
    std::vector<Weights> modular_;
    Count modulus_ = 1;  ///< One for all the modular sums.
};

}  // namespace

std::vector<Fact> conserved_sums(const Net& net, const Budget& budget) {
    SumFinder finder(net.model);
    for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
        budget.poll();
        try {
            finder.take_in(net.rule(transition).effect());
        } catch (const LimitReached&) {
            return {};
        }
    }
    return finder.facts();
}

}  // namespace recount::smt::flows
