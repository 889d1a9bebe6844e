// A sheet read as a matrix.
#pragma once

#include "matrix.hpp"
#include "sheet.hpp"

namespace cbalance::io {

// Blank cells are absent entries. Refuses a sheet whose labels cannot be told from its numbers.
Matrix read_table(const Sheet &sheet, const ReadOptions &options);

// Whether a label says that its row or column is a sum of the others.
bool is_total(std::string_view label);

} // namespace cbalance::io
