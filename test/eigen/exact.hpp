// Eigenvalues from the exact characteristic polynomial, in PARI's integers.
#pragma once

#include "eigen/dense.hpp"

#include <optional>

namespace cbalance::testing {

// Whether the tests were built with PARI.
bool have_exact_arithmetic();

// Each eigenvalue of a finite matrix to a relative error of 2 eps in double, however small,
// ill-conditioned or multiple it is. A guess of all of them only saves time. There is no result
// without PARI, or if an eigenvalue is outside the range of double.
std::optional<Spectrum> exact_spectrum(const Dense &a, const Spectrum &guess);

// The same for the finite eigenvalues of A - lambda B. A singular pencil has no result.
std::optional<Spectrum> exact_finite_spectrum(const Dense &a, const Dense &b);

} // namespace cbalance::testing
