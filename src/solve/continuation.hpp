// Continuation in the exponent. A cold transport kernel and a high p-norm both have weights w^t with a
// large t, at which nearly all flows are negligible and Newton's model holds only for tiny steps. The
// solution is nearly linear in t, so that for t / 4 gives a good start.
#pragma once

#include "solve/method.hpp"

namespace cbalance {

// Whether the flows at x show at a glance that sweeps and Newton's method would be wasted without it.
bool is_surely_cold(const Options &options, const Network &network, ConstVector x);

// Solves the block as it is, and with method=auto by continuation if it proves to need that.
Ending solve_block(Context &context, Block block, SolverState &state, Effort &effort);

} // namespace cbalance
