#pragma once

// Fits text to a width. Widths are columns of a terminal, and the text must be printable already.

#include <string>
#include <string_view>
#include <vector>

namespace recount::report {

/// The beginning and the end of `text`, with dots for the middle if that takes more than `width`.
std::string shortened(std::string_view text, std::size_t width);
/// The items, joined by commas. If there are more than `most` + 1, "(N more)" replaces some before the last.
std::string listed(std::vector<std::string> items, std::size_t most);

/// Splits `text` into phrases: words, or groups of words such as `x >= 1` that a line should not break.
std::vector<std::string_view> phrases(std::string_view text);
/// Lines that break between phrases, and inside one only if it is too long for any line.
std::vector<std::string> wrapped(std::string_view text, std::size_t width);
/// `text` after `first`, and what does not fit on further lines, each after `indent` spaces.
std::string paragraph(std::string_view first, std::string_view text, std::size_t indent, std::size_t width);

struct Table {
    struct Column {
        std::string heading;
        bool numeric = false;
    };
    struct Row {
        std::vector<std::string> cells;
        std::string note;  ///< A line below the cells, from the second column on. A row may have either alone.
    };

    std::vector<Column> columns;  ///< One with no text in any row is not printed.
    std::vector<Row> rows;
};

/// Whether the columns can stand side by side with no phrase broken.
bool fits(const Table& table, std::size_t width);
/// The widest columns are wrapped first. In a table that does not fit, each cell gets lines of its own.
std::vector<std::string> lines_of(const Table& table, std::size_t width);

}  // namespace recount::report
