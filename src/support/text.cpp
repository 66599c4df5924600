#include <fmt/format.h>
#include <utf8proc.h>

#include "support/text.hpp"

#include <algorithm>

namespace recount {
namespace {

bool is_name_character(std::int32_t code) {
    if (code < 0x80) {
        return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || (code >= '0' && code <= '9') ||
               code == '_' || code == '\'';
    }
    const auto category = utf8proc_category(code);  // Letters, marks and numbers are neighbours in this enumeration.
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

bool is_control(std::int32_t code) {
    const auto category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_ZL && category <= UTF8PROC_CATEGORY_CF;
}

std::string escaped(std::string_view text, bool in_quotes) {
    std::string result;
    while (!text.empty()) {
        const auto [code, bytes] = first_character(text);
        // Reading a file turns these into plain quotes and spaces.
        const bool typographic =
            (code >= 0x2018 && code <= 0x201E) || (code > ' ' && utf8proc_category(code) == UTF8PROC_CATEGORY_ZS);
        if (code < 0) {
            result += "\uFFFD";
        } else if (is_control(code) || (in_quotes && typographic)) {
            result += fmt::format("\\u{{{:x}}}", code);
        } else {
            if (in_quotes && (code == '"' || code == '\\')) result += '\\';
            result += text.substr(0, bytes);
        }
        text.remove_prefix(bytes);
    }
    return result;
}

}  // namespace

Character first_character(std::string_view text) {
    std::int32_t code = static_cast<unsigned char>(text.front());
    if (code < 0x80) return {code, 1};
    const auto bytes = utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(text.data()),
                                        static_cast<utf8proc_ssize_t>(text.size()), &code);
    return bytes > 0 ? Character{code, static_cast<std::size_t>(bytes)} : Character{-1, 1};
}

std::size_t bare_name_length(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size()) {
        const std::size_t dot = length > 0 && text[length] == '.' && length + 1 < text.size() ? 1 : 0;
        const Character next = first_character(text.substr(length + dot));
        if (!is_name_character(next.code)) break;
        length += dot + next.bytes;
    }
    return length;
}

std::string spell(std::string_view name) {
    if (!name.empty() && bare_name_length(name) == name.size()) return std::string(name);
    return '"' + escaped(name, true) + '"';
}

std::string printable(std::string_view text) { return escaped(text, false); }

std::size_t display_width(std::string_view text) {
    std::size_t width = 0;
    while (!text.empty()) {
        const auto [code, bytes] = first_character(text);
        width += code < 0x80 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(code));
        text.remove_prefix(bytes);
    }
    return width;
}

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = lower_letter(c);
    return result;
}

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

std::string plural(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace recount
