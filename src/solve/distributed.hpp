// The way through a call whose graph is spread over several ranks. It must be one block, because the
// analysis is not distributed, and neither are accelerated sweeps, continuation and the barrier.
#pragma once

#include "optimize/descent.hpp"
#include "solve/verdict.hpp"

namespace cbalance {

struct DistributedOutcome {
    Ending ending;
    Verdict verdict; // its errors are those of all ranks; worst is -1 on the ranks that lack it
    double moved;    // as in Run
};

// Collective. graph and demand are this rank's, and x has room for the ghosts.
DistributedOutcome solve_share(Context &context, const Graph &graph, ConstVector demand,
                               Softness softness, Vector x, Measure measure, LinearSolver &solver);

} // namespace cbalance
