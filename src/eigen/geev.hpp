// xGEEV's job: order into blocks, balance each under the guard, solve, and check the vectors on the
// matrix as given.
#pragma once

#include "eigen/spectrum.hpp"
#include "support/context.hpp"
#include "support/sums.hpp"

namespace cbalance {

// largest bounds the real and imaginary parts of the entries. Sets the statistic unconverged to LAPACK's INFO.
template <class T>
void geev(Context &context, Dense<const T> a, double largest, const Spectrum<T> &spectrum);

} // namespace cbalance
