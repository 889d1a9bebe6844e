// A test in O(n^2) that spares ordinary dense matrices the exact balancing.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance {

// True if a is irreducible and within a few bits of its exact balancing, or too small to gain. False
// says nothing. It is a heuristic, whose mistakes can only miss a gain.
// largest bounds the parts of the entries.
template <class T>
bool nearly_balanced(Arena &scratch, Dense<const T> a, double largest);

} // namespace cbalance
