#pragma once

// The syntax of docs/language.md, written from that page alone. Nothing here may come from the product's reader.

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

namespace recount::reference {

/// The manual forbids the file.
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* complaint) {
    if (!condition) throw Refusal(complaint);
}

/// A token, or a piece of syntax. A name has the `op` "word" or "quoted", and its indices as parts.
struct Node {
    std::string op;
    std::vector<Node> parts;
    std::string text;

    [[nodiscard]] const Node& operator[](std::size_t position) const { return parts.at(position); }
    [[nodiscard]] bool is(std::string_view wanted) const { return op == wanted; }
    [[nodiscard]] bool is_name() const { return is("word") || is("quoted"); }
    [[nodiscard]] bool is_alone() const { return is_name() && parts.empty(); }
    [[nodiscard]] bool is_digits() const { return is("word") && text.find_first_not_of("0123456789") == text.npos; }
    [[nodiscard]] bool has_only_digits() const {
        return is_name() ? is_digits() : std::ranges::all_of(parts, &Node::has_only_digits);
    }
    [[nodiscard]] bool spells(std::string_view keyword) const {
        const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
        return is("word") && std::ranges::equal(text, keyword, {}, lower);
    }
};

/// The positions of the parts of a rule. `sees`, `read` and `write` are also spelled out in the guard and the writes.
enum RulePart : std::size_t { sources_part, targets_part, action_part, guard_part, writes_part, for_part };

/// The tokens of each statement.
std::vector<std::vector<Node>> tokens_of(std::string text);
std::vector<Node> statements_of(const std::string& text);

}  // namespace recount::reference
