// The eigenvalues and eigenvectors of a matrix, computed from its scaled form, and their residuals.
#pragma once

#include "eigen/dense.hpp"
#include "eigen/lapack.hpp"

namespace cbalance {

template <class T>
struct Spectrum {
    Span<ComplexOf<T>> values;
    Dense<T> left, right; // no columns if not wanted
};

// Solves for 2^-e a 2^e, and takes the vectors back to a, with 2-norm 1. Outside active, a is already
// triangular. Returns the number of leading eigenvalues that the QR iteration did not find.
template <class T>
Vertex solve_scaled(Arena &scratch, Dense<const T> a, ConstExponents e, lapack::Active active,
                    const Spectrum<T> &spectrum);

// A matrix and its eigenvalues, divided by one power of 2 so that no product with them overflows.
template <class T>
class UnitProblem {
  public:
    UnitProblem(Arena &scratch, Dense<const T> matrix, Span<const ComplexOf<T>> eigenvalues);

    // |a v - w v| (or |a^H v - conj(w) v|) for the vectors of eigenvalues first, first + 1, ..., each at
    // its first column, divided by an estimate of the 2-norm of a that is never too large.
    void residuals(bool left, Dense<const T> v, Vertex first, Vector result) const;

    OwnedDense<T> a;
    Buffer<ComplexOf<T>> w;

  private:
    Arena &scratch_;
    double norm_ = 0;
};

// A relative residual that needs no excuse, for order n.
template <class T>
double good_residual(Vertex n) {
    return 3 * std::max(n, 2) * static_cast<double>(std::numeric_limits<RealOf<T>>::epsilon());
}

} // namespace cbalance
