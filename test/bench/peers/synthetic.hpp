// Large matrices, written row by row with about the given number of entries. All are irreducible
// and fully indecomposable, and depend on their argument alone.
#pragma once

#include "common/matrix.hpp"

namespace cbalance::testing {

// Five- and seven-point stencils with weights exp(normal), drawn for each entry.
Matrix square_grid(double entries);
Matrix cubic_grid(double entries);

// In- and out-degrees with tails of exponent 2.5 and a mean near 16; weights exp(normal).
Matrix power_law_graph(double entries);

// The upper triangle of a band of contact counts that fall as 1 / distance, with biased bins.
Matrix contact_band(double entries);

// exp(-distance^2 / 1e-3) between two sets of random points in the unit square. Stored in full,
// with zeros where it is below the normal range.
Matrix transport_kernel(double entries);

// A full table with weights exp(2 normal).
Matrix full_table(double entries);

// 100 entries a row, spread over the columns, with uniform weights. Sweeps need few passes.
Matrix uniform_graph(double entries);

} // namespace cbalance::testing
