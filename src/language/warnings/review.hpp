// Warnings about a statement that is read without an error, and probably says something else than its author meant.
// Most follow one principle: a part that is always true or always false is a slip, unless it compares only constants
// and indices, which is how a part is switched off on purpose.
#pragma once

#include "language/syntax/node.hpp"
#include "language/vocabulary.hpp"

namespace recount::language {

/// Looks at one statement, after its instances have been made. The warnings go to the vocabulary.
class Review {
public:
    Review(const Source& source, Vocabulary& vocabulary, const std::vector<Variable>& variables, Role role)
        : source_(source), vocabulary_(vocabulary), variables_(variables), role_(role) {}

    /// `set` is the expansion of `node`.
    void whole_set(const Node& node, const SetExpr& set);
    /// Any part of the statement. Returns whether something in it is amiss, reported now or earlier.
    bool part(const Node& node);
    /// Whether a part has used `size` in a way that would mislead in a guard.
    [[nodiscard]] bool has_misleading_size() const { return misleading_size_; }

private:
    [[nodiscard]] std::string text_of(const Node& node) const;
    [[nodiscard]] bool is_meant(const Node& node) const;
    bool constant_part(const Node& node);
    bool unlike_sides(const Node& comparison);
    void digit_names(const Node& comparison);
    void size_in_guard(const Node& node);
    void hidden_name(const Token& variable);

    const Source& source_;
    Vocabulary& vocabulary_;
    const Model& model_ = vocabulary_.model();
    const std::vector<Variable>& variables_;
    Role role_;
    const Node* exempt_ = nullptr;
    bool misleading_size_ = false;
};

}  // namespace recount::language
