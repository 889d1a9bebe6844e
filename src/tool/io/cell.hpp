// What a cell of a sheet means: a number in one of two conventions, or a label.
#pragma once

#include "number.hpp"
#include "sheet.hpp"

namespace cbalance::io {

// With the decimal mark given, point or comma. The other mark may group thousands.
Number parse_cell(std::string_view cell, Decimal decimal);

// Neither blank nor a number in either convention.
bool is_text(std::string_view cell);

// The decimal mark of the cells from (first_row, first_col) on. Refuses a sheet that mixes the two,
// or whose only marks could as well group thousands.
Decimal find_decimal(const Sheet &sheet, std::size_t first_row, std::size_t first_col,
                     Decimal stated);

// The cell's number, or a refusal that names it.
double cell_value(const Sheet &sheet, std::size_t row, std::size_t col, Decimal decimal);

// A label that a spreadsheet would take for a formula, a number or a date gets an apostrophe in
// front when it is written, and loses it when it is read.
std::string guard_label(std::string_view label);
std::string unguard_label(std::string_view cell);

} // namespace cbalance::io
