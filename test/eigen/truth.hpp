// The eigenvalues of a matrix as it is stored, with a bound on how far they can be trusted.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance::testing {

struct Truth {
    Spectrum w;
    double doubt = INFINITY; // an absolute error bound
    bool exact = false;      // each value is also right to 2 eps of its own size
};

// For values that are right to a few roundings.
Truth closed_form(Spectrum w);

// Each irreducible block is solved apart, by exact_spectrum up to order 64. A block that is larger,
// or any in a build without PARI, is solved as by estimated_truth.
Truth computed_truth(const Dense &a);

// A tridiagonal block that is symmetric in disguise is solved as such. Any other is solved by
// LAPACK, with a correction from compensated residuals and a bound from Gershgorin's theorem. The
// bound is large or infinite where that is not enough.
Truth estimated_truth(const Dense &a);

inline constexpr size_t largest_exact_order = 64;

} // namespace cbalance::testing
