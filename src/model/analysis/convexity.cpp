// Along a line a sum only rises, only falls or stays, so a bound on it holds on one stretch. Stretches are closed under
// intersection, and those that are open at the same end under union too.

#include "model/analysis/convexity.hpp"

#include <map>

namespace recount {
namespace {

/// What is known of the points of any one line that lie in a set.
struct Stretch {
    bool unbroken = false;
    bool to_the_end = false;      ///< With a point, all later ones are in the set.
    bool from_the_start = false;  ///< With a point, all earlier ones are.

    [[nodiscard]] bool is_constant() const { return to_the_end && from_the_start; }
};

constexpr Stretch all_or_nothing{true, true, true};

class StretchFinder {
public:
    explicit StretchFinder(const Weights& direction) : direction_(direction) {}

    Stretch of(const SetExpr& set) {
        if (const auto known = known_.find(&set); known != known_.end()) return known->second;
        return known_[&set] = std::visit([&](const auto& form) { return of_form(form); }, set.form);
    }

private:
    static Stretch of_bounds(Count slope, bool below, bool above) {
        return slope == 0 ? all_or_nothing : Stretch{true, slope > 0 ? !above : !below, slope > 0 ? !below : !above};
    }

    Stretch of_form(const Sum& sum) {
        return of_bounds(dot_product(sum.terms, direction_), sum.range.low > 0, sum.range.bounded());
    }

    Stretch of_form(const Linear& form) {
        const Count rise = dot_product(form.terms, direction_);
        if (form.modulus != 0) return rise % form.modulus == 0 ? all_or_nothing : Stretch{};
        return of_bounds(rise, form.range.low != -unbounded, form.range.bounded());
    }

    static Stretch of_form(const Cube& /*cube*/) { return {true, false, false}; }
    static Stretch of_form(const ValueIn& /*test*/) { return all_or_nothing; }
    static Stretch of_form(const Closure& /*form*/) { return {}; }
    Stretch of_form(const Named& form) { return of(*form.operand); }

    Stretch of_form(const Not& form) {
        const Stretch inner = of(*form.operand);
        return {inner.to_the_end || inner.from_the_start, inner.from_the_start, inner.to_the_end};
    }

    Stretch of_form(const Junction& form) {
        Stretch whole = all_or_nothing;
        std::size_t changing = 0;
        for (const SetPtr& operand : form.operands) {
            const Stretch part = of(*operand);
            whole = {whole.unbroken && part.unbroken, whole.to_the_end && part.to_the_end,
                     whole.from_the_start && part.from_the_start};
            if (!part.is_constant()) ++changing;
        }
        if (!form.intersection && changing > 1) whole.unbroken = whole.to_the_end || whole.from_the_start;
        return whole;
    }

    const Weights& direction_;
    std::map<const SetExpr*, Stretch> known_;
};

}  // namespace

bool is_convex_along(const SetExpr& set, const Weights& direction) { return StretchFinder(direction).of(set).unbroken; }

}  // namespace recount
