// What a cell of a sheet means: a number in one of two conventions, or a label.
#pragma once

#include "number.hpp"
#include "sheet.hpp"

namespace cbalance::io {

// With the decimal mark given, point or comma. The other mark may group thousands.
Number parse_cell(std::string_view cell, Decimal decimal);

// Neither blank nor a number in either convention.
bool is_text(std::string_view cell);

// A finite number in either convention, for weighing evidence before the convention is known.
std::optional<double> any_number(std::string_view cell);

// A mark for a value that is not there: NA, -, .., NaN and their like.
bool is_missing(std::string_view cell);

// Those of the marks that a calculation leaves when it fails: NaN and #N/A.
bool is_failed_result(std::string_view cell);

// Text that is no such mark.
bool is_word(std::string_view cell);

// The decimal mark of the cells from first_row on, in the columns from first_col up to end_col.
// Refuses a sheet that mixes the two, or whose only marks could as well group thousands.
Decimal find_decimal(const Sheet &sheet, std::size_t first_row, std::size_t first_col,
                     std::size_t end_col, Decimal stated);

// The cell's number, or a refusal that names it.
double cell_value(const Sheet &sheet, std::size_t row, std::size_t col, Decimal decimal);

// A label that a spreadsheet would take for a formula, a number or a date gets an apostrophe in
// front when it is written, and loses it when it is read.
std::string guard_label(std::string_view label);
std::string unguard_label(std::string_view cell);

} // namespace cbalance::io
