// The one step that decides what the cells of a sheet are: labels, keys or values. It reads no
// matrix, and the readers that follow it guess nothing about cells.
//
// Where the evidence is clear, it decides. Where two readings are possible, it takes the likelier
// and adds a warning; for a grid of bare numbers that is a plain matrix, unless the grid is long and
// ordered as only a list is. Where neither is likelier, it refuses.
#pragma once

#include "axis.hpp"
#include "reading.hpp"
#include "sheet.hpp"

#include <optional>

namespace cbalance::io {

struct Layout {
    Form form = Form::wide;
    std::size_t header_rows = 0;
    std::vector<std::size_t> row_key; // the columns whose cells, joined, label a row
    std::vector<std::size_t> col_key; // likewise for a column, in a long table
    std::size_t value_col = 0;        // the first column of a wide table, or the only one
    bool from_cooler = false;         // the columns are those of `cooler dump`
    Reading reading;                  // without warnings, the layout is certain
};

Layout infer_layout(const Sheet &sheet, const ReadOptions &options);

// For a list of targets, whose length the axis gives. A list that runs across is transposed.
Layout infer_layout(Sheet &sheet, const Axis &axis, const ReadOptions &options);

// The two halves of the first. find_long gives nothing for a wide table, and may add a doubt.
std::optional<Layout> find_long(const Sheet &sheet, const ReadOptions &options, Reading &doubts);
Layout find_wide(const Sheet &sheet, const ReadOptions &options);

// What any layout starts from: the lines that were dropped when the sheet was cut.
void report_dropped_lines(const Sheet &sheet, Reading &reading);

// Whether the first column holds the line numbers that pandas and R write.
bool has_index_column(const Sheet &sheet);

} // namespace cbalance::io
