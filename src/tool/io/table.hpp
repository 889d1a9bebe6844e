// A sheet read as a matrix.
#pragma once

#include "layout.hpp"
#include "matrix.hpp"

namespace cbalance::io {

// Infers the layout, gathers the entries that it points to, and removes the totals among them.
Matrix read_table(const Sheet &sheet, const ReadOptions &options);

// The same for a layout of the long form. The matrix keeps the lines as its listing.
Matrix read_long_table(const Sheet &sheet, const Layout &layout, const ReadOptions &options);

} // namespace cbalance::io
