// xGEBAL's job, with xGEBAL's results: LAPACK's own, unless trial solves show that exact balancing gains.
#pragma once

#include "eigen/lapack.hpp"
#include "support/context.hpp"

namespace cbalance {

// LAPACK's outputs. They describe a at every moment, so they are valid if the call ends early.
template <class T>
struct GebalOutputs {
    std::int32_t &ilo, &ihi;
    Span<RealOf<T>> scale;
};

// On entry the outputs say that nothing was done. largest bounds the real and imaginary parts of the entries.
template <class T>
void gebal(Context &context, BalanceJob job, Dense<T> a, double largest,
           const GebalOutputs<T> &outputs);

} // namespace cbalance
