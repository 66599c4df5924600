#include "language/outline.hpp"

#include <map>
#include <utility>

#include "language/queries.hpp"
#include "language/syntax/keywords.hpp"
#include "language/syntax/rule_syntax.hpp"

namespace recount::language {
namespace {

using Tokens = std::vector<Token>;

Span span_of(const Token& token) { return {token.offset, token.end}; }
Span span_of(const Tokens& statement) { return {statement.front().offset, statement.back().end}; }

int depth_change(const Token& token) {
    return token.is("(") || token.is("[") || token.is("{")   ? 1
           : token.is(")") || token.is("]") || token.is("}") ? -1
                                                             : 0;
}

/// The position of the token after the `: !`, `: !!` or `: ?` of a rule, or 0.
std::size_t letter_position(const Tokens& rule) {
    auto token = rule.begin() + static_cast<std::ptrdiff_t>(length_of_sides(rule));
    if (token == rule.end() || !token->is(":") || (!token[1].is("!") && !token[1].is("?"))) return 0;
    return static_cast<std::size_t>(token - rule.begin()) + (token[1].is("!") && token[2].is("!") ? 3 : 2);
}

class Outliner {
public:
    explicit Outliner(const Source& source) : source_(source) {}

    std::vector<Symbol> read() {
        for (Lexer lexer(source_, true, Lexer::Faults::tolerated); lexer.next(tokens_);) {
            is_rule(tokens_) ? rule() : statement();
        }
        std::ranges::stable_sort(symbols_, {}, [](const Symbol& symbol) { return symbol.place.begin; });
        return std::move(symbols_);
    }

private:
    using Kind = Symbol::Kind;

    /// Keeps the first place of each name; but a `strong` place replaces one that is not.
    void add(Kind kind, const Token& name, bool strong = true) {
        if (!name.is_name()) return;
        Symbol symbol{kind, std::string(name.text), span_of(name), span_of(tokens_)};
        const auto [known, is_new] = seen_.try_emplace({kind, symbol.name}, symbols_.size(), strong);
        auto& [position, was_strong] = known->second;
        if (is_new) return symbols_.push_back(std::move(symbol));
        if (strong && !std::exchange(was_strong, true)) symbols_[position] = std::move(symbol);
    }

    void rule() {
        const Span whole = span_of(tokens_);
        symbols_.push_back({Kind::rule, text_between(source_, tokens_.front(), tokens_.end()[-2]), whole, whole});
        const std::size_t sides = length_of_sides(tokens_);
        int depth = 0;
        for (std::size_t i = 0; i < sides && i + 1 < tokens_.size(); depth += depth_change(tokens_[i++])) {
            if (depth == 0 && !tokens_[i + 1].is("*")) add(Kind::state, tokens_[i], false);
        }
        if (sides + 2 < tokens_.size() && tokens_[sides + 1].is_word("sees"))
            add(Kind::state, tokens_[sides + 2], false);
        if (const std::size_t at = letter_position(tokens_)) add(Kind::letter, tokens_[at], tokens_[at - 1].is("!"));
    }

    void statement() {
        const Token& first = tokens_.front();
        if (first.is_word("set")) add(Kind::set, tokens_[1]);
        if (first.is_word("check")) check();
        if (first.is_word("const")) names(Kind::constant, true);
        if (first.is_word("type")) names(Kind::type, true);
        if (first.is_word("shared")) names(Kind::shared, true);
        if (first.is_word("param")) names(Kind::parameter, false);
        if (first.is_word("values")) names(Kind::value, false);
        if (first.is_one_of({"states", "input", "accept"})) names(Kind::state, false, first.is_word("states"));
    }

    void check() {
        Cursor cursor(source_, tokens_);
        const Token& keyword = cursor.take();
        const Token& next = cursor.peek();
        std::string name = parse_check_name(cursor, ++checks_);
        const bool is_named = next.is_name() && &cursor.peek() != &next;
        symbols_.push_back({Kind::check, std::move(name), span_of(is_named ? next : keyword), span_of(tokens_)});
    }

    /// The names of a declaration, and the values that it lists in braces.
    void names(Kind kind, bool need_commas, bool strong = true) {
        int depth = 0;
        bool in_braces = false;
        for (std::size_t i = 1; i < tokens_.size(); depth += depth_change(tokens_[i++])) {
            const Token& token = tokens_[i];
            const bool starts_item = i == 1 || tokens_[i - 1].is(",") || tokens_[i - 1].is("{");
            in_braces = token.is("{") || (in_braces && !token.is("}"));
            if (depth == 0 && (starts_item || !need_commas)) add(kind, token, strong);
            if (in_braces && starts_item && !token.is_number()) add(Kind::value, token);
        }
    }

    const Source& source_;
    Tokens tokens_;
    std::vector<Symbol> symbols_;
    std::map<std::pair<Kind, std::string>, std::pair<std::size_t, bool>> seen_;
    std::size_t checks_ = 0;
};

Spot::Slot slot_of(const Tokens& statement, std::size_t position) {
    if (position == 0) return Spot::Slot::first_word;
    if (is_rule(statement) && position == letter_position(statement)) return Spot::Slot::letter;
    const auto computes = [&](std::size_t i) {
        return i < statement.size() && statement[i].kind == Token::Kind::symbol &&
               statement[i].text.find_first_of("<=>+-*/%^[].") != std::string_view::npos;
    };
    const bool is_defined = position == 3 && statement.front().is_word("set");
    const bool is_key = position + 1 < statement.size() && statement[position + 1].is(":");
    const bool has_sets = position >= length_of_sides(statement) && !statement[position - 1].is_word("sees");
    return has_sets && !is_key && !computes(position + 1) && (is_defined || !computes(position - 1))
               ? Spot::Slot::set
               : Spot::Slot::quantity;
}

/// A quantifier binds what follows it, and the `for` at the end of a rule binds the whole rule.
void find_variable(const Tokens& statement, std::size_t position, Spot& spot) {
    const Token& name = statement[position];
    for (std::size_t i = 0; i + 1 < statement.size(); ++i) {
        if (!statement[i].is_name() || statement[i].text != name.text) continue;
        const Symbol symbol{Symbol::Kind::variable, spot.name, span_of(statement[i]), span_of(statement)};
        if (statement[i + 1].is_word("in") && (i <= position || !spot.variable)) spot.variable = symbol;
        if (spot.rule && !spot.inferred && !name.is_number() && !name.is_one_of(inner_keywords) &&
            !name.is_one_of(built_in_names)) {
            spot.inferred = symbol;
        }
    }
}

}  // namespace

std::vector<Symbol> outline_of(const Source& source) { return Outliner(source).read(); }

Spot spot_at(const Source& source, std::size_t offset) {
    const std::string_view text = source.text();
    const std::size_t line = offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
    Lexer lexer(source, true, Lexer::Faults::tolerated);
    Tokens statement;
    lexer.next_from(line, statement);
    auto token = std::ranges::find_if(statement, [&](const Token& each) {
        return each.kind == Token::Kind::end || each.end > offset || (each.end == offset && each.is_name());
    });
    const auto position = static_cast<std::size_t>(token - statement.begin());
    const bool on_token = token->kind != Token::Kind::end && token->offset <= offset;
    const std::size_t gap = position == 0 ? line : std::max(line, token[-1].end);
    if (!on_token && text.substr(gap, offset - gap).find('#') != std::string_view::npos) return {Spot::Slot::comment};
    Spot spot{slot_of(statement, position), on_token ? span_of(*token) : Span{offset, offset}};
    if ((position > 0 || on_token) && is_rule(statement)) spot.rule = span_of(statement);
    if (!on_token || !token->is_name()) return spot;
    spot.name = token->text;
    if (spot.slot != Spot::Slot::letter) find_variable(statement, position, spot);
    return spot;
}

std::optional<Symbol> meaning_of(const Spot& spot, const std::vector<Symbol>& outline) {
    using Kind = Symbol::Kind;
    if (spot.variable) return spot.variable;
    const auto rank = [&](const Symbol& symbol) {
        return std::tuple(symbol.place.begin != spot.token.begin || symbol.kind == Kind::value,
                          (symbol.kind == Kind::set) != (spot.slot == Spot::Slot::set), symbol.kind);
    };
    std::optional<Symbol> best;
    for (const Symbol& symbol : outline) {
        if (symbol.name != spot.name || symbol.kind == Kind::rule) continue;
        if ((symbol.kind == Kind::letter) != (spot.slot == Spot::Slot::letter)) continue;
        if (symbol.kind == Kind::check && symbol.place.begin != spot.token.begin) continue;
        if (!best || rank(symbol) < rank(*best)) best = symbol;
    }
    return best ? best : spot.inferred;
}

std::size_t token_end(const Source& source, std::size_t offset) {
    Lexer lexer(source, true, Lexer::Faults::tolerated);
    lexer.seek(offset);
    const bool has_token = offset < source.text().size() && static_cast<unsigned char>(source.text()[offset]) > ' ';
    return has_token && source.text()[offset] != '#' ? lexer.token().end : offset;
}

}  // namespace recount::language
