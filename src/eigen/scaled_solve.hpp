// The eigenproblem of a, solved as that of 2^-e a 2^e, with an error estimate for each eigenvalue.
#pragma once

#include "eigen/discs.hpp"
#include "eigen/schur_form.hpp"
#include "support/context.hpp"

namespace cbalance {

template <class T>
class ScaledSolve {
  public:
    // a is block upper triangular. The blocks of more than one row are among those at start, which
    // need not reach the ends. Vectors are prepared for, but not yet found.
    ScaledSolve(Context &context, Dense<const T> a, ConstExponents e, Span<const Vertex> start,
                bool left, bool right);

    [[nodiscard]] Discs<RealOf<T>> discs(Span<const ComplexOf<T>> lapack) const {
        return {spectrum.values, lapack, estimate};
    }
    // Once only: the vectors of a.
    void find_vectors();

    OwnedSpectrum<T> spectrum;
    Vertex missing = 0;      // LAPACK's INFO. Unless it is 0, only the later values are known
    Buffer<double> estimate; // as error_estimates
    OwnedDense<T> schur;     // of the scaled matrix, times 2^shift
    Offset shift;

  private:
    Arena &scratch_;
    Buffer<Offset> e_;
};

} // namespace cbalance
