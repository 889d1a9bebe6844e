// xGGBAL's job: LAPACK's permutation of a pencil A - lambda B, and a scaling of |A|^2 + |B|^2.
#pragma once

#include "eigen/lapack.hpp"
#include "support/context.hpp"

namespace cbalance {

// LAPACK's outputs. They describe a and b at every moment, so they are valid if the call ends early.
template <class T>
struct GgbalOutputs {
    std::int32_t &ilo, &ihi;
    Span<RealOf<T>> lscale, rscale;
};

// On entry the outputs say that nothing was done. If the call is stopped, the pencil is only permuted.
template <class T>
void ggbal(Context &context, BalanceJob job, Dense<T> a, Dense<T> b,
           const GgbalOutputs<T> &outputs);

} // namespace cbalance
