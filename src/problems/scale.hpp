// Scaling as a graph problem: entry (i, j) is an edge of weight |a_ij|^p from row i to column j, rows
// supply r and columns take c, and x = (p logx, -p logy).
#pragma once

#include "solve/solve.hpp"

namespace cbalance {

// The targets; null stands for the default.
struct Targets {
    const double *rows, *cols;
};

// The matrix is consumed. The factors are written last, so not at all if this throws.
// If transposed, it solves the transposed problem, whose rows are the lines of a matrix stored by columns.
Status scale(const Call &call, Entries matrix, bool transposed, const Targets &targets, Vector logx,
             Vector logy);

} // namespace cbalance
