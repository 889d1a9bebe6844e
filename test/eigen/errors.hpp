// How wrong an eigensystem is, computed without the library. NaN gives infinity.
#pragma once

#include "eigen/routines.hpp"

namespace cbalance::testing {

// 10 n eps. Differences below it mean nothing.
double error_floor(const Dense &a);

double spectral_radius(const Spectrum &w);

// The largest distance under the best one-to-one matching, over the largest true eigenvalue.
double eigenvalue_error(const Spectrum &computed, const Spectrum &truth);

// A X - X diag(w), summed in long double, for complex columns X.
Dense residual_matrix(const Dense &a, const Spectrum &w, const Dense &x);

// Worst |A v - w v| / (|A| |v|) in the 2-norm, or the same for u^H A - w u^H. The sums are in long
// double, and |A| is estimated from below.
double right_residual(const Dense &a, const Spectrum &w, const Dense &vectors);
double left_residual(const Dense &a, const Spectrum &w, const Dense &vectors);

} // namespace cbalance::testing
