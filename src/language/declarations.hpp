#pragma once

// `const`, `type`, `values`, `states`, `shared` and `param`.

#include "language/syntax/node.hpp"
#include "language/vocabulary.hpp"

namespace recount::language {

/// Each function takes a cursor that stands after the keyword, and whose tokens outlive this object. They are called
/// in the order given here, since each kind of declaration may use those before it.
class Declarer {
public:
    Declarer(const Source& source, Vocabulary& vocabulary, Document& document)
        : source_(source), vocabulary_(vocabulary), document_(document) {}

    /// A parameter that is given a value from outside becomes a constant.
    void parameters(Cursor cursor);
    void constants(Cursor cursor);
    void types(Cursor cursor);
    /// All `values` lines at once.
    void register_values(const std::vector<Cursor>& lines);
    void states(Cursor cursor);
    void shared(Cursor cursor);

    /// Whether `parameters` or `shared` has left something for `add_counters`.
    [[nodiscard]] bool has_counters() const { return !counters_.empty() || !fixed_.empty(); }
    /// Counters and parameters are numbered after the states, so call this when those are known.
    void add_counters();
    /// A number that is made of constants.
    Count number(Cursor& cursor);
    /// A state that is named without a `states` line.
    void add_state(const Token& name);
    /// Refuses a constant, shared variable or family that is named like a state. Call when the states are known.
    void check_names() const;

private:
    void claim(const Token& name);
    void counter(std::vector<Node> names, Node range, Cursor& cursor);
    void variable(std::vector<Node> names, Node range, Cursor& cursor);
    Count number(Node node);
    Domain domain(Node node, std::size_t most, std::string_view what);
    std::vector<std::string> add_family(Node node, Op kind);
    void spend_on_names(const Token& token, std::size_t count, std::size_t bytes);
    void check_limit(const Token& token, std::size_t count, std::size_t limit, std::string_view what) const;

    const Source& source_;
    Vocabulary& vocabulary_;
    Document& document_;
    Model& model_ = document_.model;
    Declarations& declared_ = document_.declarations;
    std::map<std::string_view, const Token*> claimed_;
    std::vector<std::pair<Node, Counter>> counters_;
    std::vector<std::string> fixed_;  ///< The parameters that have a value.
};

}  // namespace recount::language
