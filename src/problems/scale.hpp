// Scaling as a graph problem: entry (i, j) is an edge of weight |a_ij|^p from row i to column j.
#pragma once

#include "problems/two_sided.hpp"

namespace cbalance {

// The matrix is consumed. The factors are written last, so not at all if this throws.
// If transposed, it solves the transposed problem, whose rows are the lines of a matrix stored by columns.
Status scale(const Call &call, Entries matrix, bool transposed, const Targets &targets, Vector logx,
             Vector logy);

} // namespace cbalance
