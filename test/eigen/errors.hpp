// How wrong an eigensystem is, computed without the library. NaN gives infinity.
#pragma once

#include "eigen/routines.hpp"

namespace cbalance::testing {

// 10 n eps. Differences below it mean nothing.
double error_floor(const Dense &a);

double spectral_radius(const Spectrum &w);

// The largest distance under the best one-to-one matching, over the largest true eigenvalue.
double eigenvalue_error(const Spectrum &computed, const Spectrum &truth);

// The distance from a true eigenvalue to the nearest computed one, over its own modulus.
double relative_error(const Spectrum &computed, Complex truth);

// |V diag(w) V^-1 - A| / |A| in the Frobenius norm, formed in double from the right vectors.
double reconstruction_error(const Dense &a, const Eigensystem &system);

// A X - X diag(w), summed in twice the precision, for complex columns X.
Dense residual_matrix(const Dense &a, const Spectrum &w, const Dense &x);

// Worst |A v - w v| / (|A| |v|) in the 2-norm, or the same for u^H A - w u^H. The sums are in
// twice the precision, and |A| is estimated from below.
double right_residual(const Dense &a, const Spectrum &w, const Dense &vectors);
double left_residual(const Dense &a, const Spectrum &w, const Dense &vectors);

} // namespace cbalance::testing
