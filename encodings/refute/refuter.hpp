// Finds the refutations that the checker asks for. Nothing here is trusted.
#pragma once

#include <memory>

#include "certificate/arithmetic.hpp"
#include "support/budget.hpp"

namespace recount::smt {

class Session;

/// A formula that should have had no solution has one.
class Satisfiable : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// It serves any number of formulas, on one thread. Z3 is started only once one of them needs it.
class Refuter {
public:
    explicit Refuter(const Budget& budget);
    ~Refuter();

    /// Throws Satisfiable or LimitReached.
    Refutation refute(const Formula& formula);

private:
    const Budget& budget_;
    std::unique_ptr<Session> session_;
};

}  // namespace recount::smt
