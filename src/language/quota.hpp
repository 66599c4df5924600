#pragma once

// A line of text can stand for millions of instances. Whatever the reader expands is counted against a quota, so that a
// short file cannot take unbounded time or memory. docs/limits.md states the limits.

#include <string>
#include <string_view>

#include "support/limits.hpp"

namespace recount::language {

class Quota {
public:
    /// A refusal reads "`subject` more than `limit` `unit`".
    Quota(std::string_view subject, std::size_t limit, std::string_view unit)
        : subject_(subject), limit_(limit), unit_(unit) {}

    /// Counts `count` things of `each` units. Returns false, and counts nothing, if they do not fit.
    [[nodiscard]] bool take(std::size_t count, std::size_t each = 1) {
        if (each > 0 && count > left() / each) return false;
        used_ += count * each;
        return true;
    }
    [[nodiscard]] std::size_t used() const { return used_; }
    [[nodiscard]] std::size_t left() const { return limit_ - used_; }
    [[nodiscard]] std::string refusal() const {
        return std::string(subject_) + " more than " + std::to_string(limit_) + ' ' + std::string(unit_) +
               ", which is the limit";
    }

private:
    std::string_view subject_;
    std::size_t limit_;
    std::string_view unit_;
    std::size_t used_ = 0;
};

/// What the sets and rules of one text may expand to.
struct Quotas {
    Quota quantified{"the quantifiers have", limits::quantified, "instances"};
    Quota quantified_tokens{"the instances of the quantifiers have", limits::instance_tokens, "tokens"};
    Quota terms{"the expanded sets and rules have", limits::expanded_terms, "terms"};
};

}  // namespace recount::language
