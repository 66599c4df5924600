#include "support/source.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <string>
#include <system_error>

#include "support/limits.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace recount {
namespace {

void make_plain(std::string& bytes, std::size_t start, std::size_t end) {
    for (std::size_t i = start; i < std::min(end, bytes.size()); ++i) {
        if (bytes[i] == 0 || (bytes[i] & 0x80) != 0) bytes[i] = '?';
    }
}

/// The offset of the first `#` outside a name, or the length of the line. Names stand in straight or curly quotes, or
/// in Tina's braces.
std::size_t comment_start(std::string_view line) {
    const std::size_t last_brace = line.rfind('}');
    bool quoted = false;
    bool braced = false;
    for (std::size_t i = 0; i < line.size();) {
        const auto [code, length] = first_character(line.substr(i));
        const bool curly = code < 0 ? line[i] == '\x93' || line[i] == '\x94' : code >= 0x201C && code <= 0x201E;
        if (code == '#' && !quoted && !braced) return i;
        if (code == '"' || curly) quoted = !quoted && !braced;
        if (!quoted && (code == '{' || code == '}'))
            braced = code == '{' && last_brace != std::string_view::npos && last_brace > i;
        if (code == ':') braced = false;  // These braces hold a cube, not one of Tina's names.
        i += code == '\\' ? 2 : length;
    }
    return line.size();
}

/// `bytes` with a question mark for each byte of a comment that is zero or not ASCII. A comment stands between `<!--`
/// and `-->` in XML, and elsewhere runs from a `#` outside a name to the end of the line. No encoding is assumed.
std::string with_plain_comments(std::string bytes) {
    const std::size_t first = bytes.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
    if (first != std::string::npos && bytes[first] == '<') {
        for (std::size_t start = bytes.find("<!--"); start != std::string::npos;) {
            const std::size_t end = bytes.find("-->", start + 4);
            make_plain(bytes, start, end);
            start = bytes.find("<!--", end);
        }
        return bytes;
    }
    for (std::size_t start = 0; start < bytes.size();) {
        const std::size_t end = std::min(bytes.find_first_of("\r\n", start), bytes.size());
        make_plain(bytes, start + comment_start(std::string_view(bytes).substr(start, end - start)), end);
        start = end + 1;
    }
    return bytes;
}

}  // namespace

std::string read_bytes(const std::string& path) {
    const auto unreadable = [&] {
        return InputError({path}, "cannot read the file: " + std::generic_category().message(errno));
    };
    const auto check_size = [&](std::size_t bytes) {
        if (bytes <= limits::file_bytes) return;
        throw InputError({path}, fmt::format("the file is larger than the limit of {} MiB", limits::file_bytes >> 20));
    };
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"),
                                                                 std::fclose);
    std::FILE* file = path == "-" ? stdin : opened.get();
    struct stat status {};
    if (file == nullptr || fstat(fileno(file), &status) != 0) throw unreadable();
    std::string bytes;
    if (S_ISREG(status.st_mode)) {
        check_size(static_cast<std::size_t>(status.st_size));
        bytes.reserve(static_cast<std::size_t>(status.st_size));
    }
    std::array<char, 65536> block{};
    while (const std::size_t got = std::fread(block.data(), 1, block.size(), file)) {
        check_size(bytes.size() + got);
        bytes.append(block.data(), got);
    }
    if (std::ferror(file) != 0) throw unreadable();
    return bytes;
}

Source::Source(std::string name, std::string bytes) : name_(std::move(name)), text_(std::move(bytes)) {
    decode();
    if (text_.find('\0') != std::string::npos) text_ = with_plain_comments(std::move(text_));
    text_ = plain_text(std::move(text_));
    index_lines();
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
        fail(zero, "this is not a text file: it holds a zero byte");
    }
}

void Source::decode() {
    std::string encoding = wide_encoding(text_);
    Utf8Survey survey = encoding.empty() ? survey_utf8(text_) : Utf8Survey{};
    if (survey.first_fault) encoding = declared_encoding(text_);
    if (encoding.empty() && !survey.first_fault) return;
    const bool guessed = encoding.empty();
    if (guessed) encoding = "WINDOWS-1252";
    std::optional<std::string> converted;
    if (!guessed || !survey.has_multibyte) converted = to_utf8(text_, encoding.c_str());
    if (survey.first_fault) {
        // Comments are often pasted from other files, so their bytes say nothing about the encoding of the rest.
        text_ = with_plain_comments(std::move(text_));
        survey = survey_utf8(text_);
        index_lines();
    }
    if (!converted && guessed) {
        if (!survey.first_fault) return;
        if (survey.has_multibyte) {
            fail(*survey.first_fault,
                 "this byte is not UTF-8, though other text in the file is; save the file as UTF-8");
        }
    }
    if (!converted) converted = to_utf8(text_, encoding.c_str());
    if (!converted) {
        throw InputError(survey.first_fault ? at(*survey.first_fault) : Location{name_},
                         fmt::format("the file is neither UTF-8 nor valid {}; save it as UTF-8", printable(encoding)));
    }
    if (guessed && survey.first_fault) {
        doubt_ = {{name_}, "the file is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8"};
    }
    text_ = std::move(*converted);
}

void Source::index_lines() {
    line_starts_ = {0};
    for (std::size_t end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
        line_starts_.push_back(end + 1);
    }
}

Location Source::at(std::size_t offset) const {
    constexpr std::size_t longest_quoted_line = 100'000;
    offset = std::min(offset, text_.size());
    const auto next = std::ranges::upper_bound(line_starts_, offset);
    const std::size_t start = *std::prev(next);
    const std::size_t end = next == line_starts_.end() ? text_.size() : *next - 1;
    const std::string_view line = std::string_view(text_).substr(start, end - start);
    const auto characters =
        std::ranges::count_if(line.substr(0, offset - start), [](char c) { return (c & 0xC0) != 0x80; });
    return {name_, static_cast<std::size_t>(next - line_starts_.begin()), static_cast<std::size_t>(characters) + 1,
            std::string(line.size() <= longest_quoted_line ? line : ""), offset};
}

}  // namespace recount
