#include "lsp/positions.hpp"

#include <algorithm>

#include "support/text.hpp"
#include "support/unicode.hpp"

namespace recount::lsp {
namespace {

bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

/// The UTF-16 units of the character that starts with this byte.
std::size_t units_of(char byte) { return (byte & 0xF8) == 0xF0 ? 2 : starts_character(byte) ? 1 : 0; }

/// The length of the longest beginning of the line whose plain form ends before the column.
std::size_t characters_before(std::string_view line, std::size_t column) {
    std::vector<std::size_t> ends;
    for (std::size_t end = 1; end <= line.size(); ++end) {
        if (end == line.size() || starts_character(line[end])) ends.push_back(end);
    }
    const auto beyond = std::ranges::partition_point(ends, [&](std::size_t end) {
        const auto characters = std::ranges::count_if(plain_text(std::string(line.substr(0, end))), starts_character);
        return static_cast<std::size_t>(characters) < column;
    });
    return static_cast<std::size_t>(beyond - ends.begin());
}

std::size_t natural(const Json& position, const char* key) {
    const Json& value = position.at(key);
    if (!value.is_number_unsigned()) throw Failure(Failure::Code::invalid_params, "a position has natural numbers");
    return value.get<std::size_t>();
}

}  // namespace

Json position_in(const Json& holder, const char* key) {
    const Json& position = holder.at(key);
    return {{"line", natural(position, "line")}, {"character", natural(position, "character")}};
}

Positions::Positions(std::string_view text) : text_(text) {
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\n' || (text[i] == '\r' && !text.substr(i).starts_with("\r\n"))) line_starts_.push_back(i + 1);
    }
}

std::string_view Positions::line(std::size_t number) const {
    if (number >= line_starts_.size()) return text_.substr(text_.size());
    const std::string_view rest = text_.substr(line_starts_[number]);
    if (number + 1 == line_starts_.size()) return rest;
    const std::string_view line = rest.substr(0, line_starts_[number + 1] - line_starts_[number] - 1);
    return line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0));
}

std::string_view Positions::before(const Json& position) const {
    const std::string_view text = line(natural(position, "line"));
    std::size_t bytes = 0;
    for (std::size_t left = natural(position, "character"); bytes < text.size() && units_of(text[bytes]) <= left;) {
        left -= units_of(text[bytes++]);
    }
    return text.substr(0, bytes);
}

std::size_t Positions::offset(const Json& position) const {
    const std::string_view start = before(position);
    return static_cast<std::size_t>(start.data() - text_.data()) + start.size();
}

std::size_t Positions::source_offset(const Json& position, std::string_view source_text) const {
    std::size_t start = 0;
    for (std::size_t lines = natural(position, "line"); lines > 0 && start < source_text.size(); --lines) {
        start = std::min(source_text.find('\n', start), source_text.size()) + 1;
    }
    return std::min(start + plain_text(std::string(before(position))).size(), source_text.size());
}

Json Positions::position(const Location& where) const {
    if (where.line == 0) return {{"line", 0}, {"character", 0}};
    const std::string_view text = line(where.line - 1);
    const auto is_ascii = [](char byte) { return (byte & 0x80) == 0; };
    const bool is_plain = text == where.text || std::ranges::all_of(text.substr(0, where.column), is_ascii);
    std::size_t left = is_plain ? where.column : characters_before(text, where.column) + 1;
    std::size_t units = 0;
    for (const char byte : text) {
        if (starts_character(byte) && --left == 0) break;
        units += units_of(byte);
    }
    return {{"line", where.line - 1}, {"character", units}};
}

}  // namespace recount::lsp
