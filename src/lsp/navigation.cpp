#include "lsp/navigation.hpp"

#include <fmt/format.h>

#include "language/reader.hpp"
#include "language/syntax/keywords.hpp"
#include "model/printing.hpp"
#include "report/layout.hpp"
#include "support/text.hpp"

namespace recount::lsp {
namespace {

using language::outline_of;
using language::Span;
using language::Spot;
using language::Symbol;

constexpr std::size_t longest_text = 400;

class HoverText {
public:
    explicit HoverText(bool markdown) : markdown_(markdown) {}

    void sentence(const std::string& words) { text += (text.empty() ? "" : "\n\n") + words; }
    /// Names stand only in code, where Markdown leaves them alone. Its fence is longer than any run of backticks
    /// inside.
    void code(const std::string& lines) {
        const std::string fence(3 + static_cast<std::size_t>(std::ranges::count(lines, '`')), '`');
        sentence(markdown_ ? fmt::format("{0}recount\n{1}\n{0}", fence, lines) : lines);
    }

    std::string text;

private:
    bool markdown_;
};

std::string about(const Symbol& symbol, const Source& source, const std::optional<Document>& document) {
    std::string words =
        fmt::format("A {}; see line {}.", look_of(symbol.kind).noun, source.at(symbol.place.begin).line);
    if (!document) return words;
    const Declarations& declared = document->declarations;
    if (symbol.kind == Symbol::Kind::constant)
        return fmt::format("{} Its value is {}.", words, declared.constants.at(symbol.name));
    if (symbol.kind < Symbol::Kind::parameter || symbol.kind > Symbol::Kind::state) return words;
    for (const auto* families : {&declared.state_families, &declared.variable_families}) {
        const auto family = families->find(symbol.name);
        if (family == families->end()) continue;
        Count members = 1;
        for (const Domain& index : family->second.indices) members *= index.size;
        words += fmt::format(" It is a family with {}.", plural(members, "member"));
    }
    return words;
}

void add_instances(const Document& document, Span rule, HoverText& hover) {
    constexpr Count most_shown = 4;
    Count count = 0;
    std::string shown;
    for (const RuleId id : document.model.rule_ids()) {
        if (!rule.touches(document.rule_offsets[id]) || document.model.rules[id].is_implied() || ++count > most_shown)
            continue;
        shown +=
            (count == 1 ? "" : "\n") + report::shortened(spell(document.model, document.model.rules[id]), longest_text);
    }
    hover.sentence(fmt::format("This rule has {}{}", plural(count, "instance"),
                               count == 0   ? " that no earlier rule has."
                               : count == 1 ? "."
                                            : ":"));
    if (count > 1) hover.code(shown + (count > most_shown ? "\n..." : ""));
}

/// The statement, or only the line of the name if the statement is long.
std::string declaration_of(const Symbol& symbol, const Source& source) {
    const std::size_t length = symbol.statement.end - symbol.statement.begin;
    return length <= longest_text ? source.text().substr(symbol.statement.begin, length)
                                  : report::shortened(printable(source.at(symbol.place.begin).text), longest_text);
}

}  // namespace

Json hover(const Snapshot& file, const Json& position, bool markdown, bool expanded) {
    const Spot spot = file.spot(position);
    const std::optional<Symbol> symbol = meaning_of(spot, outline_of(file.source));
    if (spot.token.begin == spot.token.end || (!symbol && !spot.rule)) return nullptr;
    std::optional<Document> document;
    std::string obstacle = "The file takes too long to expand, so the instances of this rule are not counted.";
    try {
        if (expanded) document = language::read_language(file.source);
    } catch (const InputError& error) {
        obstacle = fmt::format("The instances of this rule are counted once the error in line {} is mended.",
                               error.where().line);
    }
    HoverText text(markdown);
    if (symbol) {
        text.code(declaration_of(*symbol, file.source));
        text.sentence(about(*symbol, file.source, document));
    }
    if (spot.rule) document ? add_instances(*document, *spot.rule, text) : text.sentence(obstacle);
    return {{"contents", {{"kind", markdown ? "markdown" : "plaintext"}, {"value", text.text}}},
            {"range", file.range(spot.token)}};
}

Json definition(const Snapshot& file, const Json& position) {
    const std::optional<Symbol> symbol = meaning_of(file.spot(position), outline_of(file.source));
    if (!symbol) return nullptr;
    return {{"uri", file.source.name()}, {"range", file.range(symbol->place)}};
}

Json completion(const Snapshot& file, const Json& position, const KnownKinds& kinds) {
    const Spot spot = file.spot(position);
    if (spot.slot == Spot::Slot::comment) return nullptr;
    const std::size_t cursor = file.positions.source_offset(position, file.source.text());
    const Span replaced = spot.name.empty() ? Span{cursor, cursor} : spot.token;
    const Json range = file.range(replaced);
    const std::string typed = file.source.text().substr(replaced.begin, cursor - replaced.begin);
    std::vector<std::pair<std::string, Look>> words;
    for (const Symbol& symbol : outline_of(file.source)) {
        const bool fits = spot.slot == Spot::Slot::letter       ? symbol.kind == Symbol::Kind::letter
                          : spot.slot == Spot::Slot::first_word ? symbol.kind == Symbol::Kind::state
                                                                : symbol.kind < Symbol::Kind::letter;
        if (!fits || symbol.place.begin == spot.token.begin) continue;
        words.emplace_back(spell(symbol.name), look_of(symbol.kind));
    }
    const auto add_keywords = [&](const auto& keywords) {
        for (const std::string_view keyword : keywords) words.emplace_back(keyword, keyword_look);
    };
    if (spot.slot == Spot::Slot::first_word) add_keywords(language::statement_keywords);
    if (spot.slot > Spot::Slot::letter) add_keywords(language::inner_keywords);
    if (spot.slot > Spot::Slot::letter) add_keywords(language::built_in_names);
    // The editor filters a short list by itself, and asks again for one that is incomplete.
    const bool is_long = words.size() > most_items;
    Json items = Json::array();
    for (const auto& [word, look] : words) {
        if (items.size() == most_items || (is_long && !word.starts_with(typed))) continue;
        items.push_back({{"label", word},
                         {"kind", kinds.choose(look.completion)},
                         {"detail", look.noun},
                         {"textEdit", {{"range", range}, {"newText", word}}}});
    }
    return {{"isIncomplete", is_long}, {"items", std::move(items)}};
}

Json document_symbols(const Snapshot& file, bool nested, const KnownKinds& kinds) {
    std::vector<Symbol> symbols = outline_of(file.source);
    // A long outline leaves out the rules, and then the states, so that it keeps its sets and checks.
    for (const Symbol::Kind kind :
         {Symbol::Kind::rule, Symbol::Kind::letter, Symbol::Kind::state, Symbol::Kind::value}) {
        if (symbols.size() > most_items)
            std::erase_if(symbols, [&](const Symbol& symbol) { return symbol.kind == kind; });
    }
    Json list = Json::array();
    for (const Symbol& symbol : std::span(symbols).first(std::min(symbols.size(), most_items))) {
        const bool is_rule = symbol.kind == Symbol::Kind::rule;
        const bool fills_statement = is_rule || symbol.kind == Symbol::Kind::set || symbol.kind == Symbol::Kind::check;
        const Json range = file.range(fills_statement ? symbol.statement : symbol.place);
        Json& entry = list.emplace_back(
            Json{{"name", report::shortened(is_rule ? printable(symbol.name) : spell(symbol.name), longest_text)},
                 {"kind", kinds.choose(look_of(symbol.kind).symbol)}});
        entry.update(nested ? Json{{"detail", look_of(symbol.kind).noun},
                                   {"range", range},
                                   {"selectionRange", file.range(symbol.place)}}
                            : Json{{"location", {{"uri", file.source.name()}, {"range", range}}}});
    }
    return list;
}

Json checks_of(const Snapshot& file) {
    Json list = Json::array();
    for (const Symbol& symbol : outline_of(file.source)) {
        if (symbol.kind != Symbol::Kind::check) continue;
        list.push_back(
            {{"name", symbol.name}, {"range", file.range(symbol.statement)}, {"place", file.range(symbol.place)}});
    }
    return list;
}

}  // namespace recount::lsp
