// Solves with B - shift I, for several scalings B of one matrix and several shifts.
#pragma once

#include "eigen/complex_csc.hpp"
#include "support/context.hpp"

namespace cbalance {

class Resolvent {
  public:
    // Uses KLU, or if may_be_dense and the factors would fill, LAPACK.
    Resolvent(Context &context, const ComplexCsc &pattern, bool may_be_dense);
    Resolvent(const Resolvent &) = delete;
    Resolvent &operator=(const Resolvent &) = delete;
    ~Resolvent();

    // KLU's estimate for one factorisation.
    [[nodiscard]] double flops() const { return flops_; }
    // values are in the order of the pattern. False if the matrix is singular.
    bool factor(Span<const Complex> values, Complex shift);
    void solve(Dense<Complex> b, bool adjoint = false);

  private:
    struct Klu;
    Context &context_;
    const ComplexCsc &pattern_;
    Buffer<Klu> klu_;
    Buffer<Complex> shifted_; // sparse for KLU, and otherwise dense
    Buffer<int> pivots_;
    double flops_ = infinity;
};

} // namespace cbalance
