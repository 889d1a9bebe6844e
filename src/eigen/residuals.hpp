// The residuals of eigenvectors, on the matrix as the caller gave it.
#pragma once

#include "eigen/vectors.hpp"

namespace cbalance {

// A relative residual that needs no excuse, for order n.
template <class T>
double good_residual(Vertex n) {
    return 3 * std::max(n, 2) * static_cast<double>(std::numeric_limits<RealOf<T>>::epsilon());
}

template <class T>
class Residuals {
  public:
    // largest bounds the real and imaginary parts of the entries, and is one of them.
    Residuals(Arena &scratch, Dense<const T> a, double largest);

    // |a v - w v| (or |a^H v - conj(w) v|) for the unit vector of each w, at its first column, over
    // an estimate of the 2-norm of a that is never too large.
    [[nodiscard]] Buffer<double> of(bool left, Span<const ComplexOf<T>> w, Dense<const T> v) const;
    // The largest of them, on one side; 0 if the spectrum has no vectors there.
    [[nodiscard]] double worst(const Spectrum<T> &spectrum, bool left) const;

  private:
    Arena &scratch_;
    Offset shift_; // a_ is the matrix times 2^shift, so that no product with it overflows
    OwnedDense<T> scaled_;
    Dense<const T> a_;
    double norm_ = 0;
};

} // namespace cbalance
