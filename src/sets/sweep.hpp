#pragma once

#include "sets/boolean.hpp"

namespace recount::sets {

/// In a sweep, Y[next] = X | step(Y[current]) over values on which X is constant, and `step` is monotone. Once Y has
/// grown from one value to the next it keeps growing, and then Y[current] may stand for X in that union. The result
/// is the same, but the two operands are now neighbours in one sequence: a level meets linearly many such pairs, and
/// quadratically many of the others.
class Growth {
public:
    [[nodiscard]] Ref base(Ref given, Ref current) const { return growing_ ? current : given; }
    void observe(Store& store, Ref current, Ref next) { growing_ = growing_ || subset(store, current, next); }

private:
    bool growing_ = false;
};

}  // namespace recount::sets
