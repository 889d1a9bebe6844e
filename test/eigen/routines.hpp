// cbalance's dense routines and LAPACK's, in the precision of their argument. All throw if the
// padding of an array is written.
#pragma once

#include "common/calls.hpp"
#include "eigen/dense.hpp"

namespace cbalance::testing {

struct Balanced {
    int status = 0;
    Dense b;
    int ilo = -1, ihi = -1;
    Vector scale;
    bool operator==(const Balanced &) const = default;
};

// Vectors are in LAPACK's storage, and have no columns if they were not asked for.
struct Eigensystem {
    int status = 0;
    Spectrum w;
    Dense left, right;
    Dense a; // as the routine left it
};

Balanced gebal(cbalance_handle *h, char job, const Dense &a);
Eigensystem geev(cbalance_handle *h, char jobvl, char jobvr, const Dense &a);

namespace lapack {

Balanced gebal(char job, const Dense &a);
Dense gebak(char job, char side, const Balanced &balanced, const Dense &v);
Eigensystem geev(char jobvl, char jobvr, const Dense &a);
Eigensystem geev_unbalanced(char jobvl, char jobvr, const Dense &a);

// geev_unbalanced on the result of a gebal with job 'B', and then gebak.
Eigensystem solve_balanced(char jobvl, char jobvr, const Balanced &balanced);

Dense hessenberg_form(const Dense &a);
Vector symmetric_tridiagonal_spectrum(Vector diagonal, Vector beside);

// These two work in z. The inverse of a singular matrix is NaN.
Dense inverse(Dense a);
Dense product(const Dense &a, const Dense &b);

} // namespace lapack
} // namespace cbalance::testing
