// The compiled baselines. Each starts from the caller's arrays, and ends when the watch says so, or
// when its factors leave the range of double.
#pragma once

#include "bench/peers/problem.hpp"
#include "bench/peers/watch.hpp"

namespace cbalance::testing {

// Osborne's iteration, Sinkhorn's, or the symmetric form of Sinkhorn's, as the task requires.
// Osborne's balances each irreducible block, and does not move the blocks apart.
Factors sweeps(const Problem &problem, Watch &watch);

// For scaling only.
Factors knight_ruiz(const Problem &problem, Watch &watch);

} // namespace cbalance::testing
