#include "support/transcript.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace recount {

Transcript Transcript::without_text() {
    Transcript counter;
    counter.has_text_ = false;
    return counter;
}

void Transcript::add(const Transcript& other) {
    body_ += other.body_;
    obligations_ += other.obligations_;
}

void Transcript::comment(const std::string& text) { body_ += "; " + printable(text) + '\n'; }

std::string Transcript::script(const std::string& title) const {
    bool linear = true;
    for (const char* beyond : {"(mod ", "(div ", "(exists ", "(forall "}) {
        linear = linear && body_.find(beyond) == std::string::npos;
    }
    return fmt::format(
        "; {}\n; Each check-sat looks for a counterexample to the claim above it, and must answer unsat.\n"
        "(set-info :smt-lib-version 2.6)\n(set-logic {})\n\n{}",
        printable(title), linear ? "QF_LIA" : "ALL", body_);
}

}  // namespace recount
