#include "report/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "support/text.hpp"

namespace recount::report {
namespace {

constexpr std::size_t column_gap = 2;

/// The bytes of the longest beginning of `text` that takes at most `width`.
std::size_t prefix_length(std::string_view text, std::size_t width) {
    std::size_t length = 0;
    for (std::size_t used = 0; length < text.size();) {
        const std::size_t bytes = first_character(text.substr(length)).bytes;
        used += display_width(text.substr(length, bytes));
        if (used > width) break;
        length += bytes;
    }
    return length;
}

/// For each column, its widest phrase and its widest cell. Both are 0 for one that is not printed.
struct Extent {
    std::size_t least = 0;
    std::size_t most = 0;
};

std::vector<Extent> extents(const Table& table) {
    std::vector<Extent> result(table.columns.size());
    const auto take = [&](std::size_t column, std::string_view cell) {
        auto& [least, most] = result[column];
        most = std::max(most, display_width(cell));
        for (const std::string_view phrase : phrases(cell)) least = std::max(least, display_width(phrase));
    };
    for (const Table::Row& row : table.rows) {
        for (std::size_t i = 0; i < row.cells.size(); ++i) take(i, row.cells[i]);
    }
    for (std::size_t i = 0; i < result.size(); ++i) {
        if (result[i].most == 0) continue;
        const std::size_t heading = display_width(table.columns[i].heading);
        result[i] = {std::max(result[i].least, heading), std::max(result[i].most, heading)};
    }
    return result;
}

std::size_t total_width(const std::vector<std::size_t>& widths) {
    return std::accumulate(widths.begin(), widths.end(), std::size_t{0}, [](std::size_t sum, std::size_t width) {
        return sum + width + (sum > 0 && width > 0 ? column_gap : 0);
    });
}

/// Finds the largest common cap on the columns with which the table fits. No column gets less than its widest phrase,
/// or more than its widest cell.
std::vector<std::size_t> column_widths(const Table& table, std::size_t width) {
    const std::vector<Extent> all = extents(table);
    std::vector<std::size_t> widths(all.size());
    for (std::size_t cap = width;; --cap) {
        std::ranges::transform(all, widths.begin(),
                               [&](Extent each) { return std::clamp(cap, each.least, each.most); });
        if (cap == 0 || total_width(widths) <= width) return widths;
    }
}

void add_side_by_side(const Table& table, const std::vector<std::string>& cells, const std::vector<std::size_t>& widths,
                      std::vector<std::string>& lines) {
    const std::size_t top = lines.size();
    std::size_t left = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (widths[i] == 0) continue;
        std::size_t line = top;
        for (const std::string& part : wrapped(cells[i], widths[i])) {
            if (line == lines.size()) lines.emplace_back();
            const std::size_t start = left + (table.columns[i].numeric ? widths[i] - display_width(part) : 0);
            lines[line] += std::string(start - display_width(lines[line]), ' ') + part;
            ++line;
        }
        left += widths[i] + column_gap;
    }
}

void add_stacked(const Table& table, const std::vector<std::string>& cells, std::size_t width,
                 std::vector<std::string>& lines) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (cells[i].empty()) continue;
        std::size_t indent = i == 0 ? 0 : column_gap;
        const std::string text = i == 0 ? cells[i] : table.columns[i].heading + ": " + cells[i];
        for (const std::string& part : wrapped(text, width - 2 * column_gap)) {
            lines.push_back(std::string(indent, ' ') + part);
            indent = 2 * column_gap;
        }
    }
}

}  // namespace

std::string shortened(std::string_view text, std::size_t width) {
    constexpr std::string_view dots = " ... ";
    const std::size_t whole = display_width(text);
    if (whole <= width) return std::string(text);
    const std::size_t tail = (width - dots.size()) / 3;
    std::string_view first = text.substr(0, prefix_length(text, width - dots.size() - tail));
    std::string_view last = text.substr(prefix_length(text, whole - tail));
    // Cut at spaces: a part of a name or of a number would look like a different one.
    first = first.substr(0, first.rfind(' '));
    last.remove_prefix(last.find(' ') + 1);
    return fmt::format("{}{}{}", first, dots, last);
}

std::string listed(std::vector<std::string> items, std::size_t most) {
    if (const std::size_t count = items.size(); count > most + 1) {
        items.erase(items.begin() + static_cast<std::ptrdiff_t>(most), items.end() - 1);
        items[most - 1] = fmt::format("({} more)", count - most);
    }
    return fmt::format("{}", fmt::join(items, ", "));
}

// These stay together: an operator or an agent's `#3` with the next word, a comparison with both its neighbours, and a
// count with its state, as in `q: 2`.
std::vector<std::string_view> phrases(std::string_view text) {
    const auto made_of = [](std::string_view word, std::string_view signs) {
        return word.find_first_not_of(signs) == std::string_view::npos;
    };
    std::vector<std::string_view> result;
    bool open = false;
    for (std::size_t begin = 0; begin < text.size();) {
        const std::string_view word = text.substr(begin, text.find(' ', begin) - begin);
        const bool comparison = word.ends_with('=') && made_of(word, "<>!:=");
        const bool count = !result.empty() && result.back().ends_with(':') && made_of(word, "0123456789*.,}");
        if (open || count || (comparison && !result.empty())) {
            result.back() = {result.back().data(), result.back().size() + 1 + word.size()};
        } else {
            result.push_back(word);
        }
        open = comparison || made_of(word, "->+&|:") || word.starts_with('#');
        begin += word.size() + 1;
    }
    return result;
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
    std::vector<std::string> lines;
    std::size_t used = 0;
    for (std::string_view phrase : phrases(text)) {
        if (const std::size_t more = 1 + display_width(phrase); !lines.empty() && used + more <= width) {
            lines.back().append(" ").append(phrase);
            used += more;
            continue;
        }
        while (!phrase.empty()) {
            const std::size_t length = std::max(prefix_length(phrase, width), first_character(phrase).bytes);
            used = display_width(lines.emplace_back(phrase.substr(0, length)));
            phrase.remove_prefix(length);
        }
    }
    return lines;
}

std::string paragraph(std::string_view first, std::string_view text, std::size_t indent, std::size_t width) {
    return fmt::format("{}{}\n", first, fmt::join(wrapped(text, width - indent), '\n' + std::string(indent, ' ')));
}

bool fits(const Table& table, std::size_t width) { return total_width(column_widths(table, width)) <= width; }

std::vector<std::string> lines_of(const Table& table, std::size_t width) {
    const std::vector<std::size_t> widths = column_widths(table, width);
    const bool side_by_side = total_width(widths) <= width;
    const std::string margin(side_by_side ? std::min(widths.front() + column_gap, width / 2) : 0, ' ');
    std::vector<std::string> lines;
    std::vector<std::string> headings;
    for (const Table::Column& column : table.columns) headings.push_back(column.heading);
    if (side_by_side) add_side_by_side(table, headings, widths, lines);
    for (const Table::Row& row : table.rows) {
        side_by_side ? add_side_by_side(table, row.cells, widths, lines) : add_stacked(table, row.cells, width, lines);
        for (const std::string& line : wrapped(row.note, width - margin.size())) lines.push_back(margin + line);
    }
    return lines;
}

}  // namespace recount::report
