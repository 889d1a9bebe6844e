// xGEEV's job: LAPACK's own solve, a second one where exact balancing would differ, the decision
// between them, and a check of the vectors on the matrix as given.
#pragma once

#include "eigen/vectors.hpp"
#include "support/context.hpp"

namespace cbalance {

// largest bounds the real and imaginary parts of the entries. Sets the statistic unconverged to LAPACK's INFO.
template <class T>
void geev(Context &context, Dense<const T> a, double largest, const Spectrum<T> &spectrum);

} // namespace cbalance
