#include "checker/rules/context.hpp"

#include "checker/kernel/refutation.hpp"

namespace recount::checker {

void Context::refute(const Formula& formula) {
    if (next_refutation_ < certificate.refutations.size()) {
        check_refutation(formula, certificate.refutations[next_refutation_++], poll);
    } else if (refuter_) {
        check_refutation(formula, refuter_(formula), poll);
    } else {
        throw Beyond("a refutation is missing");
    }
}

}  // namespace recount::checker
