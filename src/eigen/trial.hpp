// gebal's trial solves. Its caller does the solve that counts, so nothing can be merged or repaired:
// a scaling must gain, and lose nothing.
#pragma once

#include "eigen/scaled_solve.hpp"

namespace cbalance {

template <class T>
class Trial {
  public:
    struct Matrix {
        Dense<const T> given, permuted; // neither is scaled
        double largest;                 // of the real and imaginary parts of the entries
    };

    Trial(Context &context, BalanceJob job, const Matrix &matrix, lapack::Active active)
        : context_(context), job_(job), matrix_(matrix), active_(active) {}

    // Whether these exponents of the active block are to be taken. Where a gain is passed up, the
    // message says why. cut_short says that they fall short of exact balancing, for lack of range.
    // Throws Interrupted if the call is stopped.
    bool approves(ConstExponents e, bool cut_short);

  private:
    void count_solve();
    bool loses_small_eigenvalue(const Discs<RealOf<T>> &discs);

    Context &context_;
    BalanceJob job_;
    Matrix matrix_;
    lapack::Active active_;
};

} // namespace cbalance
