// The eigenvalues of a matrix as it is stored, with a bound on how far they can be trusted.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance::testing {

struct Truth {
    Spectrum w;
    double doubt = INFINITY; // an absolute error bound
};

// For values that are right to a few roundings.
Truth closed_form(Spectrum w);

// Each irreducible block is solved apart: as a symmetric matrix if it is a tridiagonal one in
// disguise, and otherwise in double, with a correction from residuals in long double and a bound
// from Gershgorin's theorem. The bound is large or infinite where that is not enough.
Truth computed_truth(const Dense &a);

} // namespace cbalance::testing
