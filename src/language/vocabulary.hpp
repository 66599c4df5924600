#pragma once

// What the names in a statement stand for.

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "language/quota.hpp"
#include "language/syntax/lexer.hpp"
#include "model/builtin_sets.hpp"
#include "model/query.hpp"

namespace recount::language {

/// What a set is for. Hints and warnings depend on it.
enum class Role : std::uint8_t {
    start,
    definition,  ///< Of a named set, which may be a start too.
    subject,     ///< Of `empty`, where an empty set is no mistake.
    guard,
    other
};

/// A set may be defined after its first use, so definitions are read on demand.
class Vocabulary {
public:
    /// Knows the sets that `document` has. The document may still grow.
    explicit Vocabulary(const Document& document);

    /// `definition` stands after the `=`.
    void declare(const Token& name, const Cursor& definition);
    [[nodiscard]] bool has_set(std::string_view name) const { return sets_.contains(name); }
    /// Whether the name is that of a constant, a state, a shared variable or a family of them.
    [[nodiscard]] bool has_quantity(std::string_view name) const;
    /// The user's set of that name, else the built-in one. `depth` is the nesting around it.
    SetPtr set(const Source& source, const Token& name, std::size_t depth);

    [[nodiscard]] const Model& model() const { return document_.model; }
    [[nodiscard]] const Declarations& declarations() const { return document_.declarations; }
    /// The declared sets that have been read, each after those that it uses.
    [[nodiscard]] const std::vector<SetPtr>& parsed() const { return parsed_; }

    /// Adds a warning, unless one with the same `cause` is there. Without a cause, the message counts as one.
    void warn(const Source& source, const Token& token, std::string message, const std::string& cause = "");
    std::vector<Diagnostic> warnings;
    /// The role of the set that is being read.
    Role role = Role::other;
    /// The definitions of the named sets in which `size` would mislead, if they stood in a guard.
    std::set<const SetExpr*> sized;

    /// The parameters without indices that have no value, from their declaration on.
    std::set<std::string, std::less<>> parameters;
    /// False while the rules are being read, when `deadlock` and the sets of a protocol are not yet defined.
    bool rules_are_known = true;
    /// Whether what is expanded now is kept, or only counted; see reader.cpp.
    bool keeps_expansion();
    [[nodiscard]] bool has_kept_all() const { return has_kept_all_; }
    /// The set; or if it is not to be kept, a small one that is no constant either.
    SetPtr kept_or_stand_in(const SetPtr& set);
    std::size_t kept_terms = limits::expanded_terms;

    Quotas quotas;
    Quota name_bytes{"the names of all members and values have", limits::name_bytes, "bytes"};

private:
    struct Definition {
        std::optional<Cursor> text;
        SetPtr set;
    };

    SetPtr built_in(const Source& source, const Token& name);
    SetPtr deadlock(const Source& source, const Token& name);

    const Document& document_;
    std::vector<SetPtr> parsed_;
    std::map<std::string, Definition, std::less<>> sets_;
    std::vector<std::string_view> in_progress_;
    std::set<std::string> causes_;
    bool has_kept_all_ = true;
    SetPtr deadlock_;
    std::optional<ProtocolSets> protocol_;
};

}  // namespace recount::language
