// Delimited text, as spreadsheets save it, cut into a rectangle of cells.
#pragma once

#include "read_options.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace cbalance::io {

// Trimmed, and without its quotes.
struct Cell : std::string_view {
    bool quoted = false; // and so meant as text: the file has numbers without quotes
};

struct Record {
    std::int64_t line = 0;
    std::vector<Cell> cells;
};

struct Sheet {
    char delimiter = '\0'; // none in a single column; a space stands for any run of blanks
    std::vector<Record> records;
    std::int64_t blank_row_line = 0; // of the last row dropped that had delimiters, or 0
    bool had_blank_column = false;
    std::size_t title_lines = 0, footnote_lines = 0, comment_lines = 0;
    // The last comment above the cells, if it has a word for each column, as numpy.savetxt writes.
    std::vector<std::string_view> comment_names{};

    std::size_t height() const { return records.size(); }
    std::size_t width() const { return records.front().cells.size(); }
    const Cell &cell(std::size_t row, std::size_t col) const { return records[row].cells[col]; }
};

// Finds the delimiter, and drops comments, titles, footnotes, and blank rows and columns. The
// result has at least one cell. Cells are views into text, which is unquoted in place.
Sheet cut_sheet(std::string &text, const ReadOptions &options);

} // namespace cbalance::io
