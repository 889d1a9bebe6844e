// What LAPACK does: xGEBAL's balancing, and the rest of xGEEV step by step.
#pragma once

#include "eigen/schur_form.hpp"

namespace cbalance {

// xGEBAL's outputs.
template <class T>
struct Balancing {
    lapack::Active active;
    Span<const RealOf<T>> scale;

    // The original index at each place, and the binary exponent of each place's factor.
    [[nodiscard]] Buffer<Vertex> order(Arena &arena) const;
    [[nodiscard]] Buffer<Offset> exponents(Arena &arena) const;
    // Whether the quick test shows that exact balancing would not change the balanced matrix b much.
    [[nodiscard]] bool is_nearly_exact(Arena &scratch, Dense<const T> b) const;
};

template <class T>
class ClassicalSolve {
  public:
    // Balances a copy of a. largest bounds the real and imaginary parts of its entries.
    ClassicalSolve(Arena &scratch, Dense<const T> a, double largest, bool permute = true);

    [[nodiscard]] Balancing<T> balancing() const { return {active_, scale_}; }
    // xGEEV scales a matrix of extreme norm before it balances, which can flush entries to 0.
    [[nodiscard]] bool was_rescaled() const { return norm_ != safe_norm_; }
    [[nodiscard]] bool is_nearly_exact() const {
        return !was_rescaled() && balancing().is_nearly_exact(scratch_, b_.view());
    }

    // Once only. Returns LAPACK's INFO. whole is as for reduce_to_schur.
    Vertex solve(const Spectrum<T> &spectrum, bool whole);
    // After a whole solve: as error_estimates.
    [[nodiscard]] Buffer<double> estimates() const;

  private:
    Arena &scratch_;
    BalanceJob job_;
    OwnedDense<T> b_;
    Buffer<RealOf<T>> scale_;
    lapack::Active active_{};
    RealOf<T> norm_ = 1, safe_norm_ = 1;
};

} // namespace cbalance
