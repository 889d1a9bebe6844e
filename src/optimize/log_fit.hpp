// A starting point from the logarithms of the weights alone.
#pragma once

#include "laplacian/linear_solver.hpp"
#include "optimize/objective.hpp"

namespace cbalance {

// Finds the x that brings all logarithms of flows nearest their mean, by least squares (Curtis and
// Reid), and moves the objective there if f is lower. One Laplacian solve undoes any diagonal scaling
// of the input, however large, and is exact on paths and cycles. It is far off where most entries are
// negligible, as in transport kernels.
void try_log_fit(Context &context, Objective &objective, LinearSolver &solver);

} // namespace cbalance
