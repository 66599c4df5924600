#include "language/expansion/quotients.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "language/expansion/folding.hpp"
#include "language/expansion/instances.hpp"
#include "support/limits.hpp"

namespace recount::language {
namespace {

class QuotientRemover {
public:
    QuotientRemover(const Node& comparison, const Evaluator& evaluator, const std::function<SetPtr(Constraint)>& plain)
        : comparison_(comparison), evaluator_(evaluator), plain_(plain) {}

    SetPtr of(Constraint constraint) {
        std::vector<Quotient>& quotients = constraint.form.quotients;
        std::erase_if(quotients, [](const Quotient& quotient) { return quotient.factor == 0; });
        if (constraint.modulus == 0) reduce(constraint);
        if (constraint.range.empty()) return truth(false);
        if (quotients.empty()) return plain_(std::move(constraint));

        const auto next = std::ranges::min_element(quotients, {}, cases_of);
        const Quotient quotient = std::move(*next);
        quotients.erase(next);
        if (std::abs(quotient.factor) == 1) {
            return of(multiplied_out(constraint, quotient, quotient.factor == 1 ? 0 : quotient.divisor - 1));
        }
        count_cases(quotient.divisor);
        Joiner cases(evaluator_.model(), false);
        for (Count remainder = 0; remainder < quotient.divisor; ++remainder) {
            Joiner both(evaluator_.model(), true);
            if (both.add(of({quotient.dividend, {remainder, remainder}, quotient.divisor}))) {
                both.add(of(multiplied_out(constraint, quotient, remainder)));
            }
            cases.add(both.result());
        }
        return cases.result();
    }

private:
    static Count cases_of(const Quotient& quotient) { return std::abs(quotient.factor) == 1 ? 0 : quotient.divisor; }

    [[nodiscard]] Count plus(Count a, Count b) const { return evaluator_.plus(comparison_, a, b); }
    [[nodiscard]] Count times(Count a, Count b) const { return evaluator_.times(comparison_, a, b); }

    void count_cases(Count more) {
        cases_ += static_cast<std::size_t>(more);
        if (cases_ <= limits::quotient_cases) return;
        evaluator_.fail(comparison_,
                        fmt::format("this comparison has more than {} cases, which is the limit: a quotient that is "
                                    "multiplied, or added to another, takes one case for each remainder",
                                    limits::quotient_cases));
    }

    /// Moves the constant into the range, and divides by what all coefficients have in common. That spares
    /// `2*(a / 3) > 4*b` its cases.
    void reduce(Constraint& constraint) const {
        CountForm& form = constraint.form;
        Count common = form.everyone;
        for (const Term term : form.terms) common = std::gcd(common, term.coefficient);
        for (const Quotient& quotient : form.quotients) common = std::gcd(common, quotient.factor);
        common = std::max<Count>(std::abs(common), 1);
        form.everyone /= common;
        for (Term& term : form.terms) term.coefficient /= common;
        for (Quotient& quotient : form.quotients) quotient.factor /= common;
        constraint.range = preimage(common, std::exchange(form.constant, 0), constraint.range);
        // A bound beyond the limit on numbers could not be printed and read again.
        for (const Count bound : {constraint.range.low, constraint.range.high}) {
            if (std::abs(bound) != unbounded) static_cast<void>(plus(bound, 0));
        }
    }

    void add(const CountForm& part, Count factor, CountForm& sum) const {
        for (const auto [state, coefficient] : part.terms) sum.terms.push_back({state, times(coefficient, factor)});
        sum.everyone = plus(sum.everyone, times(part.everyone, factor));
        sum.constant = plus(sum.constant, times(part.constant, factor));
        for (const Quotient& quotient : part.quotients) {
            sum.quotients.push_back({times(quotient.factor, factor), quotient.dividend, quotient.divisor});
        }
    }

    /// The constraint on `rest + quotient`, multiplied by the divisor, if the dividend leaves that remainder.
    [[nodiscard]] Constraint multiplied_out(const Constraint& rest, const Quotient& quotient, Count remainder) const {
        const Count divisor = quotient.divisor;
        Constraint result{{}, rest.range, times(rest.modulus, divisor)};
        add(rest.form, divisor, result.form);
        add(quotient.dividend, quotient.factor, result.form);
        result.form.constant = plus(result.form.constant, times(-quotient.factor, remainder));
        if (rest.range.low != -unbounded) result.range.low = times(rest.range.low, divisor);
        if (rest.range.bounded()) result.range.high = plus(times(rest.range.high, divisor), divisor - 1);
        return result;
    }

    const Node& comparison_;
    const Evaluator& evaluator_;
    const std::function<SetPtr(Constraint)>& plain_;
    std::size_t cases_ = 0;
};

}  // namespace

SetPtr without_quotients(Constraint constraint, const Node& comparison, const Evaluator& evaluator,
                         const std::function<SetPtr(Constraint)>& plain) {
    return QuotientRemover(comparison, evaluator, plain).of(std::move(constraint));
}

}  // namespace recount::language
