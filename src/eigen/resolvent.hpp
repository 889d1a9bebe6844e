// Solves with B - shift I through KLU, for several scalings B of one matrix and several shifts.
#pragma once

#include "eigen/complex_csc.hpp"
#include "support/context.hpp"

namespace cbalance {

class Resolvent {
  public:
    Resolvent(Context &context, const ComplexCsc &pattern);
    Resolvent(const Resolvent &) = delete;
    Resolvent &operator=(const Resolvent &) = delete;
    ~Resolvent();

    // KLU's estimate for one factorisation.
    [[nodiscard]] double flops() const;
    // values are in the order of the pattern. False if the matrix is singular.
    bool factor(Span<const Complex> values, Complex shift);
    void solve(Dense<Complex> b, bool adjoint = false);

  private:
    struct Klu;
    Context &context_;
    const ComplexCsc &pattern_;
    Buffer<Klu> klu_;
    Buffer<Complex> shifted_;
};

} // namespace cbalance
