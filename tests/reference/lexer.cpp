#include "reference/tree.hpp"

namespace recount::reference {
namespace {

using Spellings = std::vector<std::pair<std::string_view, std::string_view>>;

/// Of the decomposed accents, only the one that the generator writes.
const Spellings same_text = {{"\r\n", "\n"},   {"\r", "\n"},     {"\u00a0", " "},
                             {"\u201c", "\""}, {"\u201d", "\""}, {"e\u0301", "é"}};
const Spellings long_symbols = {{"->", "->"}, {":=", ":="}, {"..", ".."}, {"<=", "<="}, {">=", ">="}, {"!=", "!="},
                                {"&&", "&"},  {"||", "|"},  {"==", "="},  {"→", "->"},  {"≥", ">="},  {"≤", "<="},
                                {"≠", "!="},  {"¬", "!"},   {"∧", "&"},   {"∨", "|"}};

Spellings::const_iterator long_symbol(std::string_view rest) {
    return std::ranges::find_if(long_symbols, [&](const auto& symbol) { return rest.starts_with(symbol.first); });
}

bool begins_with_letter(std::string_view rest) {
    if (rest.empty()) return false;
    const auto c = static_cast<unsigned char>(rest[0]);
    return c >= 0x80 ? long_symbol(rest) == long_symbols.end() : std::isalnum(c) != 0 || c == '_' || c == '\'';
}

std::string take(std::string_view& rest, std::size_t length) {
    std::string taken(rest.substr(0, length));
    rest.remove_prefix(taken.size());
    return taken;
}

/// After the opening quote. Escapes are known up to two bytes of UTF-8.
std::string take_quoted(std::string_view& rest) {
    std::string name;
    while (!rest.starts_with('"')) {
        require(!rest.empty() && rest[0] != '\n', "a quote is not closed");
        if (rest.starts_with("\\u{")) {
            const int code = std::stoi(take(rest, rest.find('}') + 1).substr(3), nullptr, 16);
            if (code >= 0x80) name += static_cast<char>(0xc0 + code / 64);
            name += static_cast<char>(code >= 0x80 ? 0x80 + code % 64 : code);
        } else {
            name += take(rest, rest.starts_with("\\\"") || rest.starts_with("\\\\") ? 2 : 1).back();
        }
    }
    take(rest, 1);
    return name;
}

Node take_token(std::string_view& rest) {
    if (const auto symbol = long_symbol(rest); symbol != long_symbols.end()) {
        take(rest, symbol->first.size());
        return {std::string(symbol->second)};
    }
    std::string word;
    while (begins_with_letter(rest) || (!word.empty() && rest.starts_with('.') && begins_with_letter(rest.substr(1)))) {
        word += take(rest, 1);
    }
    if (!word.empty()) return {"word", {}, word};
    const std::string symbol = take(rest, 1);
    return symbol == "\"" ? Node{"quoted", {}, take_quoted(rest)} : Node{symbol};
}

}  // namespace

std::vector<std::vector<Node>> tokens_of(std::string text) {
    for (const auto& [from, to] : same_text) {
        while (text.find(from) != std::string::npos) text.replace(text.find(from), from.size(), to);
    }
    std::vector<std::vector<Node>> lines(1);
    int open = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const Node token = take_token(rest);
        if (token.is("(") || token.is("[") || token.is("{")) ++open;
        if (token.is(")") || token.is("]") || token.is("}")) --open;
        if (token.is("#")) {
            take(rest, rest.find('\n'));
        } else if (token.is("\n")) {
            if (open == 0) lines.emplace_back();
        } else if (!token.is(" ") && !token.is("\t")) {
            lines.back().push_back(token);
        }
    }
    std::erase_if(lines, [](const auto& line) { return line.empty(); });
    return lines;
}

}  // namespace recount::reference
