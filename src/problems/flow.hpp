// The nonlinear flow problem, which is the graph problem itself.
#pragma once

#include "solve/solve.hpp"

namespace cbalance {

// The matrix is consumed. x is written last, so not at all if this throws.
Status flow(const Call &call, Entries matrix, ConstVector demand, Vector x);

} // namespace cbalance
