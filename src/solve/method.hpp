// Minimises the objective on one irreducible block, by the method that the options ask for.
#pragma once

#include "laplacian/sdd_solver.hpp"
#include "optimize/accelerated_sweeps.hpp"
#include "optimize/descent.hpp"

namespace cbalance {

struct Block {
    Network network; // its demands sum to 0
    Vector x;        // the start, and then the best point found, also when interrupted
    double tolerance;
    bool interior;       // by the interior point method, whatever the option method says
    Swept::Ending swept; // of accelerated sweeps so far
};

// How method=auto comes to a block.
enum class Approach {
    direct,
    trial,     // it gives up after a few steps without a gain, because continuation can follow
    pruned,    // as from_stage, but it gives up at a stall, because entries may be missing
    from_stage // the start is the solution of an earlier stage of continuation
};

// Whether accelerated sweeps come first. They do not when a warm start has a chain to use.
inline bool sweeps_first(const Options &options, bool interior, bool holds_chain) {
    return options.method == Method::automatic && !interior && !(options.warm_start && holds_chain);
}

// Runs them, if they come first and have not run yet. Sets block.swept.
void sweep_block(Context &context, Block &block, const SolverState &state, Effort &effort);

// Goes on from there.
Ending minimise(Context &context, const Block &block, Approach approach, SolverState &state,
                Effort &effort);

// The most workspace that these take.
Offset minimise_bytes(const Options &options, Offset size, Offset edges);

} // namespace cbalance
