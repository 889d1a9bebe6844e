// The way of easy inputs: sweeps on the weights themselves, with no logarithm, no exponential, no copy
// and no analysis. The result then shows that the problem had a single block.
#pragma once

#include "problems/problem.hpp"

namespace cbalance {

// Sweeps for as long as that promises a quick end, and moves problem.x. Says whether the last sweep met
// the tolerance. It does not start where some vertex plainly cannot be balanced.
bool sweep_directly(Context &context, Problem &problem, double tolerance);

// Sets the structure, if the flows at x prove that all vertices with edges are one feasible block.
bool prove_single_block(Context &context, const Problem &problem, const Verdict &verdict,
                        Structure &structure);

} // namespace cbalance
