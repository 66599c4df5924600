// What the proof rules share while one certificate is checked.
#pragma once

#include "checker/rules/bounds.hpp"

namespace recount::checker {

class Context {
public:
    /// The certificate must outlive the context.
    Context(const Certificate& given, const Poll& polling) : certificate(given), poll(polling), system(given) {}

    const Certificate& certificate;
    const Poll& poll;
    System system;

    /// The sets as this evidence, a part of the certificate, bounds them.
    Bounds& bounds(const Evidence& evidence) {
        return bounds_.try_emplace(&evidence, system, evidence, poll).first->second;
    }

private:
    std::map<const Evidence*, Bounds> bounds_;
};

}  // namespace recount::checker
