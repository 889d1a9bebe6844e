// Sweeps that remember their last step: nonlinear conjugate gradients on the plain weights, with a
// sweep as the preconditioner. Where plain sweeps need k passes, these need a few times sqrt(k).
#pragma once

#include "graph/row_passes.hpp"

namespace cbalance {

// Rows are the first vertices. The columns are the same ones if the shape is square, and else follow.
struct SweepProblem {
    const RowPasses &passes;
    Shape shape;
    ConstVector demand;
    Vector x; // the start, and then the result
};

// exp(x) and its products with the weights stay far inside the range of double up to here.
inline constexpr double plain_reach = 150;

// Whether a bipartite problem seems to be symmetric, by its demands and a sample of its entries.
bool looks_symmetric(const Rows &rows, ConstVector demand);

// Sweeps until the goal is met, which it says, or Newton's method promises to get there sooner, or the
// monitor objects. Adds the sweeps to count. |x| must be within plain_reach.
bool conjugate_sweeps(Context &context, const SweepProblem &problem, double goal, Offset &count);

Offset conjugate_sweeps_bytes(Offset size, Offset edges);

} // namespace cbalance
