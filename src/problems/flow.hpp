// The nonlinear flow problem, which is the graph problem itself.
#pragma once

#include "solve/solve.hpp"

namespace cbalance {

// The matrix is consumed. x is written last, so not at all if this throws.
Status flow(const Call &call, Entries matrix, ConstVector demand, Vector x);

// Problem::vanishing_bounds for a problem whose errors are relative to volumes.
void bounds_by_volume(Arena &scratch, const Problem &problem, const Vanishing &vanishing,
                      Vector log_bound);

} // namespace cbalance
