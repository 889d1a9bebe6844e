// Rows and columns that are sums of others, and so no part of the matrix.
#pragma once

#include "matrix.hpp"
#include "read_options.hpp"

#include <span>

namespace cbalance::io {

// Finds totals and subtotals by their sums, removes them, and records that in the matrix's reading
// and hints. A sum that may be an accident stays, with a warning. Refuses a line that is called a
// total and is none.
void remove_totals(Matrix &matrix, const ReadOptions &options);

// Whether total is the sum of parts, to within their rounding.
bool adds_up(std::span<const double> parts, double total);

// The place of each of count lines once those at the ascending places `removed` are gone, or -1.
std::vector<std::int64_t> places_without(std::size_t count, std::span<const std::size_t> removed);

} // namespace cbalance::io
