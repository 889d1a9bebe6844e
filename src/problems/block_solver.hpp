// Minimises the objective on one irreducible block, by the method that the options ask for.
#pragma once

#include "graph/graph.hpp"
#include "laplacian/sdd_solver.hpp"
#include "optimize/descent.hpp"

namespace cbalance {

struct BlockProblem {
    const Graph &graph;
    ConstVector demand; // sums to 0
    Vector x;           // the start, and then the best point found, also when interrupted
    double tolerance;
    bool interior; // by the interior point method, whatever the option method says
    bool swept;    // sweeps have been tried already, and were too slow
};

Ending solve_block(Context &context, const BlockProblem &problem, SolverState &state);

// The most workspace that solve_block takes.
Offset block_solver_bytes(const Options &options, Offset size, Offset edges);

} // namespace cbalance
