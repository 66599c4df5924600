#pragma once

// Text with gaps for indices and numbers, so that lines which differ only in those can become one `forall`.

#include <string>

#include "model/model.hpp"

namespace recount::invariants {

/// An index or a number in a phrase: `offset` plus the quantified `variables`. With a domain, the offset is a position
/// in the domain.
struct Gap {
    const Domain* domain = nullptr;
    Count offset = 0;
    std::vector<std::pair<std::string, Count>> variables;  ///< Each with the factor 1 or -1.
    bool wraps = false;                                    ///< It is taken modulo the size of the domain.

    auto operator<=>(const Gap&) const = default;
};

class Phrase {
public:
    Phrase& operator<<(const std::string& text);
    Phrase& operator<<(Gap gap);
    /// The indices from one gap to the other; as one index, or `_`, where that says the same.
    Phrase& between(Gap low, Gap high);

    [[nodiscard]] std::string text() const;

    /// Repeatedly replaces phrases by a `forall` of which they are the instances. `names` are unused names for the
    /// variables.
    static std::vector<Phrase> quantified(std::vector<Phrase> phrases, const std::vector<std::string>& names);

private:
    struct Chain;

    [[nodiscard]] bool has_form_of(const Phrase& other) const;
    static Chain chain_through(const std::vector<Phrase>& phrases, std::size_t first, std::size_t second);
    void generalise(const Chain& chain, const std::string& name);

    std::vector<std::string> ranges_;     ///< Of the quantifiers.
    std::vector<std::string> texts_{""};  ///< Before, between and after the gaps.
    std::vector<Gap> gaps_;
};

}  // namespace recount::invariants
