#pragma once

#include <cstdint>
#include <string>

namespace recount {

/// Proof obligations as an SMT-LIB 2 script, in which every `check-sat` must answer `unsat`.
class Transcript {
public:
    /// A transcript that only counts the obligations, since writing them out costs more than deciding them.
    static Transcript without_text();

    [[nodiscard]] bool has_text() const { return has_text_; }
    /// Control characters in `text` are escaped, so the comment stays on one line.
    void comment(const std::string& text);
    void add(const std::string& commands) { body_ += commands; }
    void add(const Transcript& other);
    void count_obligation() { ++obligations_; }
    [[nodiscard]] std::uint64_t obligations() const { return obligations_; }

    [[nodiscard]] std::string script(const std::string& title) const;

private:
    std::string body_;
    std::uint64_t obligations_ = 0;
    bool has_text_ = true;
};

}  // namespace recount
