// Discs cannot say which of two values inside them has more correct digits. But a value of LAPACK's can
// have high relative accuracy only if it comes again when every rounding error is changed.
#pragma once

#include "eigen/dense.hpp"
#include "support/context.hpp"

namespace cbalance {

template <class T>
class Jitter {
  public:
    // lapack holds LAPACK's eigenvalues of a. Nothing is solved until it is needed.
    Jitter(Context &context, Dense<const T> a, bool permute, Span<const ComplexOf<T>> lapack)
        : context_(context), a_(a), permute_(permute), lapack_(lapack) {}

    // Whether eigenvalue j comes again to nearly all digits, and much nearer than its rival lies.
    bool is_steady(Vertex j, ComplexOf<T> rival);

  private:
    void solve_again();

    Context &context_;
    Dense<const T> a_;
    bool permute_;
    Span<const ComplexOf<T>> lapack_;
    Buffer<ComplexOf<T>> again_;
};

} // namespace cbalance
