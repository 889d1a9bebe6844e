// The stages of a call, each in the file of its name, and what they pass on to one another.
#pragma once

#include "graph/totals.hpp"
#include "optimize/accelerated_sweeps.hpp"
#include "optimize/descent.hpp"
#include "solve/problem.hpp"

#include <optional>

namespace cbalance {

struct Run {
    const Call &call;
    Context &context;
    Problem &problem;
    Buffer<double> start; // a copy of the first x, if measure_input=1

    std::optional<PlainWeights> weights{}; // of the whole matrix, while they are of use
    Swept swept{};                         // how sweeps on the whole matrix ended

    // The structure is this one or the handle's. If the analysis is cut short, it is one block.
    Structure own_structure{};
    const Structure *structure = &own_structure;
    bool structure_known = false;
    Buffer<double> surplus{}; // of each block
    double moved = 0;         // the largest fraction by which demands are moved to remove a surplus

    int attempt = 0;
    Ending ending = Ending::converged;
    Verdict verdict{};

    [[nodiscard]] const Blocks &blocks() const { return structure->blocks; }
    [[nodiscard]] double tol() const { return tol_left(context.options.tol, moved); }
};

// Sweeps the whole matrix where it lies. For an easy problem that is all the work.
void sweep(Run &run);
// Finds the irreducible blocks, and the parts that have no solution.
void find_blocks(Run &run);
// Minimises the objective on each block.
void solve_blocks(Run &run);
// Moves the blocks apart, until the edges between them have all but vanished.
void separate_blocks(Run &run);
// Recomputes the residual from the factors. False if a tighter solve of the blocks should mend it.
bool verify(Run &run);
// Turns what happened into a status, statistics, lists and a message.
Status report(const Run &run);

} // namespace cbalance
