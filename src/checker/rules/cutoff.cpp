#include "checker/rules/cutoff.hpp"

#include "checker/rules/members.hpp"

namespace recount::checker {
namespace {

bool has_size_in(const Sizes& sizes, Count from, Count to) { return !common_sizes(sizes, {{from, to}}).empty(); }

/// Every size from the value on agrees with the sign, and the value could not be lower.
void check_sign_and_value(const certificate::Cutoff& cutoff) {
    constexpr const char* wrong_value = "the value of the cut-off is not that of its sizes";
    const auto& [positive, value, bad, good] = cutoff;
    require(0 < value && value < unbounded, "the value of the cut-off is out of range");
    if (positive) {
        require(!has_size_in(bad, value, unbounded), wrong_value);
        require(value == 1 || has_size_in(bad, value - 1, value - 1), wrong_value);
        require(bad.empty() || has_size_in(good, value, unbounded), "the sign of the cut-off is wrong");
    } else {
        require(!has_size_in(good, value, unbounded) && has_size_in(bad, value, value), wrong_value);
        const Sizes earlier = common_sizes(bad, {{0, value - 1}});
        require(earlier.empty() || has_size_in(good, earlier.back().high, value), wrong_value);
    }
}

}  // namespace

void check_cutoff(Context& context, const Subquery& violations, const certificate::Cutoff& cutoff) {
    const Certificate& certificate = context.certificate;
    System& system = context.system;
    const Sizes& bad = cutoff.bad;
    const Sizes& good = cutoff.good;
    require(bad == united_sizes(bad) && good == united_sizes(good) && common_sizes(bad, good).empty(),
            "the bad and the good sizes are out of order, or overlap");
    Sizes both = bad;
    both.insert(both.end(), good.begin(), good.end());
    const Sizes population = united_sizes(both);
    const Id start = populated(system, Asks::cutoff, system.listed(certificate.query.left));
    check_sizes(context, start, certificate.population, population, {any_count});

    const Evidence& evidence = certificate.subqueries[0];
    const Id set = violations.set_for(evidence);
    if (evidence.direction == Direction::forward && !system.keeps_size) {
        require(bad.empty() && context.bounds(evidence).is_empty(set),
                "the ends of runs do not show the sizes of their starts");
    }
    check_sizes(context, set, evidence, bad, population);
    check_sign_and_value(cutoff);
}

}  // namespace recount::checker
