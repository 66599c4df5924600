#include "support/unicode.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <memory>
#include <utility>

#include "support/text.hpp"

namespace recount {
namespace {

std::string composed(const std::string& text) {
    std::uint8_t* result = nullptr;
    const auto length =
        utf8proc_map(reinterpret_cast<const std::uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(text.size()),
                     &result, static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<std::uint8_t, void (*)(void*)> owner(result, std::free);
    if (length < 0) throw std::bad_alloc();
    return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(length)};
}

/// `text` with plain quotes and spaces. Curly double quotes inside straight ones belong to a name, and are kept.
std::string straightened(std::string_view text) {
    enum class Quote : std::uint8_t { none, straight, curly };
    Quote open = Quote::none;
    bool escaped = false;
    std::string result;
    while (!text.empty()) {
        const auto [code, bytes] = first_character(text);
        const bool curly = code >= 0x201C && code <= 0x201E;
        if (code == '\n') open = Quote::none;
        if (!escaped && (code == '"' || (curly && open != Quote::straight))) {
            open = open != Quote::none ? Quote::none : curly ? Quote::curly : Quote::straight;
            result += '"';
        } else if (code == 0x2018 || code == 0x2019) {
            result += '\'';
        } else if (code > 0x7F && utf8proc_category(code) == UTF8PROC_CATEGORY_ZS) {
            result += ' ';
        } else if (code != 0xFEFF && code != 0x200B) {
            result += text.substr(0, bytes);
        }
        escaped = code == '\\' && !escaped;
        text.remove_prefix(bytes);
    }
    return result;
}

void unify_line_ends(std::string& text) {
    if (text.ends_with('\x1A')) text.pop_back();
    if (text.find('\r') == std::string::npos) return;
    std::size_t kept = 0;
    char previous = 0;
    for (const char c : text) {
        if (c != '\n' || previous != '\r') text[kept++] = c == '\r' ? '\n' : c;
        previous = c;
    }
    text.resize(kept);
}

}  // namespace

std::string wide_encoding(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
    // Every format is mostly ASCII, so without a mark UTF-16 shows itself by a zero in every other byte.
    const std::string_view sample = bytes.substr(0, 4096);
    const std::string_view narrow = sample.substr(0, sample.find('\0'));
    const bool in_comment = narrow.find('#') != std::string_view::npos || narrow.find("<!--") != std::string_view::npos;
    if (narrow.size() > 1 && in_comment) return "";
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == 0 ? 1 : 0;
    if (zeros[1] > sample.size() / 8 + 4 * zeros[0]) return "UTF-16LE";
    if (zeros[0] > sample.size() / 8 + 4 * zeros[1]) return "UTF-16BE";
    return "";
}

std::string declared_encoding(std::string_view bytes) {
    const std::string_view declaration = bytes.starts_with("<?xml") ? bytes.substr(0, bytes.find('>')) : "";
    const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (open == std::string_view::npos) return "";
    std::string name;
    for (const char c : declaration.substr(open + 1)) {
        if (std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '-' && c != '_') break;
        name += static_cast<char>(std::toupper(c));
    }
    return name.starts_with("UTF") || name == "ISO-8859-1" || name == "US-ASCII" ? "" : name;
}

Utf8Survey survey_utf8(std::string_view bytes) {
    Utf8Survey survey;
    for (std::size_t i = 0; i < bytes.size();) {
        const Character next = (bytes[i] & 0x80) == 0 ? Character{0, 1} : first_character(bytes.substr(i));
        if (next.code < 0 && !survey.first_fault) survey.first_fault = i;
        survey.has_multibyte = survey.has_multibyte || next.bytes > 1;
        i += next.bytes;
    }
    return survey;
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string result(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = result.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = result.size();
    if (iconv(converter.get(), &in, &in_left, &out, &out_left) == SIZE_MAX) return std::nullopt;
    result.resize(result.size() - out_left);
    return result;
}

std::string utf8_of(std::int32_t code) {
    std::array<std::uint8_t, 4> bytes{};
    return {bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data())};
}

std::string plain_text(std::string text) {
    unify_line_ends(text);
    if (std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; })) return text;
    return composed(straightened(text));
}

}  // namespace recount
