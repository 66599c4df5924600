#include "language/queries.hpp"

#include <fmt/format.h>

#include <array>

#include "language/advice/query_advice.hpp"
#include "language/expansion/sets.hpp"
#include "language/syntax/parser.hpp"

namespace recount::language {
namespace {

constexpr std::array<std::pair<std::string_view, QueryKind>, 4> relations{{{"reaches", QueryKind::reaches},
                                                                           {"avoids", QueryKind::avoids},
                                                                           {"subset", QueryKind::subset},
                                                                           {"equals", QueryKind::equals}}};

class QueryParser {
public:
    QueryParser(Cursor& cursor, Vocabulary& vocabulary) : cursor_(cursor), vocabulary_(vocabulary) {}

    Query query() {
        if (cursor_.peek(3).kind == Token::Kind::end && cursor_.skip_words("well", "specified")) {
            return {QueryKind::well_specified};
        }
        if (parser_.skip_prefix("computes")) return {QueryKind::computes, set()};
        if (parser_.skip_prefix("empty")) return {QueryKind::empty, set(Role::subject)};
        if (parser_.skip_prefix("finite")) return {QueryKind::finite, set()};
        if (parser_.skip_prefix("max")) return maximum();
        if (parser_.skip_prefix("cutoff") || (!starts_condition(cursor_, 2) && cursor_.skip_words("cut", "off"))) {
            return cutoff();
        }
        const Cursor start = cursor_;
        if (parser_.is_prefix("always") || parser_.is_prefix("eventually")) lacks_start(start);
        SetPtr left = set(asks_about_runs() ? Role::start : Role::other);
        for (const auto& [word, kind] : relations) {
            if (cursor_.skip_word(word)) return {kind, std::move(left), set()};
        }
        if (cursor_.peek().is_word("leads")) lacks_start(start);
        if (cursor_.at_end() && !start.peek().is("{")) lacks_start(start, "always ");
        if (!cursor_.skip_word("ensures")) cursor_.expected("'reaches', 'avoids', 'ensures', 'subset' or 'equals'");
        return {.kind = QueryKind::ensures, .left = std::move(left), .property = property()};
    }

private:
    using Kind = Property::Kind;

    SetPtr set(Role role = Role::other) { return parse_set(cursor_, vocabulary_, role); }

    [[noreturn]] void lacks_start(const Cursor& start, std::string_view prefix = "") const {
        cursor_.fail(start.peek(), advice_for_missing_start(vocabulary_.model(), start, prefix));
    }

    /// Whether the statement has a word that asks about runs from its first set.
    [[nodiscard]] bool asks_about_runs() const {
        for (std::size_t ahead = 0; cursor_.peek(ahead).kind != Token::Kind::end; ++ahead) {
            if (cursor_.peek(ahead).is_one_of({"reaches", "avoids", "ensures"})) return true;
        }
        return false;
    }

    Query maximum() {
        Query query{.kind = QueryKind::maximum, .objective = parse_objective(cursor_, vocabulary_)};
        if (!cursor_.skip_word("from")) cursor_.expected("'from' and the initial set");
        query.left = set(Role::start);
        return query;
    }

    Query cutoff() {
        const Token& start = cursor_.peek();
        Query query{QueryKind::cutoff, set(Role::start)};
        if (cursor_.peek().is_one_of({"reaches", "avoids"}) && cursor_.peek(1).kind != Token::Kind::end) {
            cursor_.fail(cursor_.peek(), advice_for_cutoff_of_runs(start, cursor_));
        }
        if (cursor_.skip_word("to")) {
            query.right = set();
        } else if (cursor_.skip_word("until")) {
            query.until = parse_states(cursor_, vocabulary_, true).front();
            query.right = count_in(*query.until, {1, unbounded});
        } else if (cursor_.skip_word("ensures")) {
            query.property = property();
        } else {
            cursor_.expected("'to', 'until' or 'ensures'");
        }
        return query;
    }

    /// Whether `always (` is next, with `implies eventually` directly inside the bracket.
    [[nodiscard]] bool starts_response() const {
        if (!cursor_.peek().is_word("always") || !cursor_.peek(1).is("(")) return false;
        for (std::size_t ahead = 2, open = 1; open > 0 && cursor_.peek(ahead).kind != Token::Kind::end; ++ahead) {
            const Token& token = cursor_.peek(ahead);
            open = token.is("(") ? open + 1 : token.is(")") ? open - 1 : open;
            const std::size_t next = ahead + (cursor_.peek(ahead + 1).is("(") ? 2 : 1);
            if (open == 1 && token.is_word("implies") && parser_.is_prefix("eventually", next)) return true;
        }
        return false;
    }

    /// `always (A implies eventually B)`, which is `A leads to B`.
    Property response() {
        cursor_.take();
        cursor_.take();
        SetPtr cause = expand_set(parser_.premises(), cursor_, vocabulary_, Role::other);
        cursor_.take();
        const bool in_brackets = cursor_.skip("(");
        cursor_.take();
        SetPtr consequence = set();
        if (in_brackets) cursor_.expect(")");
        cursor_.expect(")");
        return {Kind::leads_to, std::move(cause), std::move(consequence)};
    }

    Property property() {
        std::size_t ahead = 0;
        while (cursor_.peek(ahead).is("(") || cursor_.peek(ahead).is("!") || parser_.is_prefix("not", ahead)) ++ahead;
        if (parser_.is_prefix("always", ahead) || parser_.is_prefix("eventually", ahead)) return implication(0);
        SetPtr cause = set();
        if (!cursor_.skip_word("leads") || !cursor_.skip_word("to")) {
            cursor_.expected("'leads to' after this set, or 'always' or 'eventually' before it");
        }
        return {Kind::leads_to, std::move(cause), set()};
    }

    Property implication(std::size_t depth) {
        const Token& first = cursor_.peek();
        std::vector<Property> parts;
        parts.push_back(junction(Kind::any, depth));
        while (cursor_.skip_word("implies")) {
            parts.back() = combined(Kind::negation, {parts.back()}, first);
            parts.push_back(junction(Kind::any, depth));
        }
        return combined(Kind::any, std::move(parts), first);
    }

    Property junction(Kind kind, std::size_t depth) {
        const Token& first = cursor_.peek();
        std::vector<Property> parts;
        do {
            parts.push_back(kind == Kind::any ? junction(Kind::all, depth) : operand(depth));
        } while (cursor_.skip(kind == Kind::any ? "|" : "&") || cursor_.skip_word(kind == Kind::any ? "or" : "and"));
        return combined(kind, std::move(parts), first);
    }

    Property operand(std::size_t depth) {
        const Token& first = cursor_.peek();
        check_nesting(cursor_.source(), first, depth);
        if (cursor_.skip("!") || cursor_.skip_word("not")) return combined(Kind::negation, {operand(depth + 1)}, first);
        if (starts_response()) return response();
        if (cursor_.skip_word("always")) {
            return {parser_.skip_prefix("eventually") ? Kind::always_eventually : Kind::always, set()};
        }
        if (cursor_.skip_word("eventually")) {
            return {parser_.skip_prefix("always") ? Kind::eventually_always : Kind::eventually, set()};
        }
        if (!cursor_.skip("(")) cursor_.expected("'always eventually' or 'eventually always'");
        Property inner = implication(depth + 1);
        cursor_.expect(")");
        return inner;
    }

    [[nodiscard]] Property combined(Kind kind, std::vector<Property> parts, const Token& first) const {
        if (kind != Kind::negation && parts.size() == 1) return std::move(parts.front());
        for (const Property& part : parts) {
            if (part.kind != Kind::always && part.kind != Kind::eventually && part.kind != Kind::leads_to) continue;
            cursor_.fail(first,
                         "only 'always eventually' and 'eventually always' can be combined; give a plain "
                         "'always', 'eventually' or 'leads to' a check of its own");
        }
        return {.kind = kind, .operands = std::move(parts)};
    }

    Cursor& cursor_;
    Vocabulary& vocabulary_;
    Parser parser_{cursor_, vocabulary_};
};

}  // namespace

std::string parse_check_name(Cursor& cursor, std::size_t position) {
    const bool is_named = cursor.peek().is_name() && cursor.peek(1).is(":");
    std::string name = is_named ? std::string(cursor.take().text) : fmt::format("check{}", position);
    cursor.skip(":");
    return name;
}

Check parse_check(Cursor& cursor, Vocabulary& vocabulary, std::size_t position) {
    Check check{parse_check_name(cursor, position)};
    check.where = cursor.source().at(cursor.peek().offset);
    check.text = cursor.rest();
    check.query = QueryParser(cursor, vocabulary).query();
    cursor.expect_end();
    if (check.query.is_about_protocol() && !vocabulary.model().protocol) {
        throw InputError(check.where, "this query needs a protocol: add 'input' and 'accept' lines");
    }

    return check;
}

}  // namespace recount::language
