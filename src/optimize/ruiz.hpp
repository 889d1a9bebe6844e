// Ruiz's iteration: every row and column is divided, all at once, by the square root of its largest entry.
// After one step no entry exceeds 1, and each further step halves the logarithms of the largest at least.
#pragma once

#include "graph/entries.hpp"
#include "optimize/descent.hpp"

namespace cbalance {

// x holds the logarithms of the factors: of the lines and then of the others, or one for both if the
// matrix is a triangle. It is the start, and then the result. Sets the statistics sweeps and residual.
struct Equilibrated {
    Ending ending;
    Vertex worst;       // in x
    Buffer<bool> empty; // likewise; their log factors are 0
};
Equilibrated ruiz_iteration(Context &context, Entries &matrix, bool triangle, Vector x);

} // namespace cbalance
