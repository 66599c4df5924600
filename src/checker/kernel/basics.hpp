// How the checker says no, and its names for the records of a certificate.
#pragma once

#include <functional>
#include <stdexcept>

#include "certificate/certificate.hpp"

namespace recount::checker {

using certificate::Asks;
using certificate::Certificate;
using certificate::Evidence;
using certificate::Form;
using certificate::Id;
using certificate::Model;
using certificate::Protocol;
using certificate::Rule;
using certificate::Run;
using certificate::Set;
using certificate::Variable;

/// The certificate is ill-formed, or does not show what it claims.
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The claim may be true, but it is beyond the checker or its limits.
struct Beyond : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* fault) {
    if (!condition) throw Refusal(fault);
}

/// Called now and then during long work, which it ends by throwing Beyond.
using Poll = std::function<void()>;

/// Gives a refutation for a formula, or throws. It need not be trusted, since what it gives is checked.
using Refuter = std::function<Refutation(const Formula&)>;

}  // namespace recount::checker
