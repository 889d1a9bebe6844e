// Sweeps that remember their last step: nonlinear conjugate gradients on the plain weights, with a
// sweep as the preconditioner. Where plain sweeps need k passes, these need a few times sqrt(k).
#pragma once

#include "graph/plain_weights.hpp"

namespace cbalance {

struct SweepTask {
    PlainWeights &weights;
    ConstVector demand; // sums to 0, unless a margin is soft
    Vector x;           // the start, and then the result
    double goal;
    // Then the sweeps give up sooner, and go on beyond a loose goal if that soon makes the imbalance
    // small enough to prove the blocks.
    bool before_analysis = false;
    Vector col_error = {}; // if not empty, gets the error of each column
};

struct Swept {
    enum Ending { untried, converged, too_slow, out_of_range } ending = untried;
    double imbalance = infinity; // at least the sum of |outflow - inflow - demand|
};

// Sweeps until the goal is met, or Newton's method promises to get there sooner, or the monitor objects.
// Adds the sweeps to count.
Swept accelerated_sweeps(Context &context, const SweepTask &task, Offset &count);

Offset accelerated_sweeps_bytes(Offset size, Offset edges);

} // namespace cbalance
