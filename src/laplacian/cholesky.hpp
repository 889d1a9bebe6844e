// CHOLMOD's factorisation of an SDD matrix: the reference that the chain is measured against.
#pragma once

#include "kernels/kernels.hpp"
#include "support/arena.hpp"

namespace cbalance {

class Cholesky {
  public:
    Cholesky();
    Cholesky(Cholesky &&) noexcept;
    Cholesky &operator=(Cholesky &&) noexcept;
    ~Cholesky();

    // The first call analyses the pattern, which must then stay the same. Elimination subtracts, so
    // the diagonal is raised by a rounding error, or by more until all pivots are positive: the factor
    // is a preconditioner, if a nearly exact one. The same values are not factored twice.
    void factor(Arena &arena, const SddMatrix &matrix);
    void solve(ConstVector b, Vector x);

  private:
    struct State;
    Buffer<State> state_;
};

} // namespace cbalance
