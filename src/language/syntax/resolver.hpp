#pragma once

// Says what each name in a statement is, once, before any instance is made. So a wrong name is an error also in a
// part that the constants switch off.

#include "language/syntax/node.hpp"
#include "language/vocabulary.hpp"

namespace recount::language {

class Resolver {
public:
    /// With `in_rule`, an undeclared name is a variable of the rule.
    Resolver(const Source& source, Vocabulary& vocabulary, bool in_rule = false)
        : source_(source), vocabulary_(vocabulary), in_rule_(in_rule) {}

    /// What a number may depend on, beside constants and variables. In a `sum`, a state wins over a number that is
    /// spelled like it.
    enum class Place : std::uint8_t { index, assignment, condition, sum };

    /// A name that stands alone in a comparison, and may be a value, is left open until `finish`.
    void set(Node& node);
    /// Call for each set once the whole statement has been resolved, when the values of all variables are known.
    void finish(Node& node);
    void number(Node& node, Place place);
    /// Resolves an index, or a value of a shared variable. The names in `domain` take precedence over other names.
    void value_for(const Domain& domain, Node& node, Place place);
    void range(Node& node);
    /// The variable is known from here on. Its range is left as it is.
    void bind(Node& binding);
    /// A state or a pattern of states.
    void states(Node& node, bool moves = false);
    /// One state. `_` is a new variable.
    void mover(Node& node);
    /// A shared variable or a counter, or a pattern of them.
    void shared(Node& node);
    [[nodiscard]] const Domain& domain_of(const Node& shared) const;

    [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
    /// Reports an unknown name of this kind, with a suggestion if a declared name is near, and otherwise with `advice`.
    [[noreturn]] void unknown(const Token& name, std::string_view kind, std::string_view advice = "") const;

private:
    [[nodiscard]] const char* kind_of(const Node& counter) const;
    void comparison(Node& node);
    [[nodiscard]] bool may_be_value(const Node& side) const;
    void compared_with(const Node& other, Node& side);
    void cube(Node& node);
    void name(Node& node, Place place);
    bool member(Node& node, bool moves = false);
    void indices(Node& node, const Family& family, bool moves);
    void add_variable(Node& node, bool inferred);
    [[nodiscard]] std::optional<std::uint32_t> variable(std::string_view name) const;
    [[nodiscard]] bool is_value(std::string_view name) const;
    [[noreturn]] void fail(const Node& node, const std::string& message) const {
        source_.fail(node.token->offset, message);
    }

    const Source& source_;
    Vocabulary& vocabulary_;
    const Model& model_ = vocabulary_.model();
    const Declarations& declared_ = vocabulary_.declarations();
    bool in_rule_;
    std::vector<Variable> variables_;
    std::vector<std::uint32_t> visible_;
    NameTable<std::uint32_t> listed_;  ///< The values that the statement itself brings in.
};

}  // namespace recount::language
