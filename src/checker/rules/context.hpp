// What the proof rules share while one certificate is checked.
#pragma once

#include "checker/rules/bounds.hpp"

namespace recount::checker {

class Context {
public:
    /// The certificate must outlive the context.
    Context(const Certificate& given, const Poll& polling, Refuter refuter)
        : certificate(given), poll(polling), system(given), refuter_(std::move(refuter)) {}

    const Certificate& certificate;
    const Poll& poll;
    System system;

    /// The sets as this evidence, a part of the certificate, bounds them.
    Bounds& bounds(const Evidence& evidence) {
        return bounds_.try_emplace(&evidence, system, evidence, poll).first->second;
    }

    /// Shows that the formula has no solution, by the next refutation of the certificate.
    void refute(const Formula& formula);

private:
    Refuter refuter_;
    std::size_t next_refutation_ = 0;
    std::map<const Evidence*, Bounds> bounds_;
};

}  // namespace recount::checker
