// Warnings about the text of rules.
#pragma once

#include "language/syntax/rule_syntax.hpp"

namespace recount::language {

/// Reviews each part of a rule whose instances have been made. Returns whether something is amiss.
bool review_rule(const RuleSyntax& rule, const std::vector<Variable>& variables, const Source& source,
                 Vocabulary& vocabulary);

/// Warns of a letter that is received but never sent, and of a register value that is read but never written. That is
/// usual for the first or last member of a family, so a statement is reported only if all its instances are unmatched.
void warn_of_unmatched(const Source& source, Document& document);

/// In a chemical reaction, `0` is no agent and `2Z` is two. Warns where such a name has silently become a state.
void warn_of_coefficients(const Source& source, Document& document);

/// In a rule an undeclared name is a variable, so a typo silently becomes one. This class warns of likely cases.
class VariableReview {
public:
    VariableReview(const Source& source, Vocabulary& vocabulary) : source_(source), vocabulary_(vocabulary) {}

    void note(const RuleSyntax& rule, const std::vector<Variable>& variables);
    /// Gives one warning for all the variables that are used once, since an author who names one `_` tends to name all.
    void finish();

private:
    [[nodiscard]] std::optional<std::string> intended(const Variable& variable) const;

    const Source& source_;
    Vocabulary& vocabulary_;
    std::vector<std::pair<std::size_t, std::string>> used_once_;  ///< Offsets and names.
};

}  // namespace recount::language
