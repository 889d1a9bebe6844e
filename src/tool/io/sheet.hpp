// Delimited text, as spreadsheets save it, cut into a rectangle of cells.
#pragma once

#include "read_options.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace cbalance::io {

struct Record {
    std::int64_t line = 0;
    std::vector<std::string_view> cells; // trimmed and unquoted
};

struct Sheet {
    char delimiter = '\0'; // none in a single column
    std::vector<Record> records;
    std::int64_t blank_row_line = 0; // of the last row dropped that had delimiters, or 0
    bool had_blank_column = false;

    std::size_t height() const { return records.size(); }
    std::size_t width() const { return records.front().cells.size(); }
    std::string_view cell(std::size_t row, std::size_t col) const {
        return records[row].cells[col];
    }
};

// Finds the delimiter, and drops comments, titles, and blank rows and columns. The result has at
// least one cell. Cells are views into text, which is unquoted in place.
Sheet cut_sheet(std::string &text, const ReadOptions &options);

} // namespace cbalance::io
