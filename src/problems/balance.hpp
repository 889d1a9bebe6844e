// Balancing as a graph problem: entry (i, j) is an edge i -> j of weight |a_ij|^p, and x = -p logd.
#pragma once

#include "solve/solve.hpp"

namespace cbalance {

// The matrix is consumed. logd is written last, so not at all if this throws.
// The entries between blocks are brought down to vanishing_share times the others.
Status balance(const Call &call, Entries matrix, Vector logd, double vanishing_share);

} // namespace cbalance
