// geev's second solve, of the exactly balanced matrix, which replaces LAPACK's result only as far as it
// shows that result to be wrong.
#pragma once

#include "eigen/block_balancing.hpp"
#include "eigen/scaled_solve.hpp"

namespace cbalance {

template <class T>
class SecondSolve {
  public:
    // result says which vectors are wanted, and is where improve and replace write.
    SecondSolve(Context &context, Dense<const T> a, double largest,
                const BlockBalancing<T> &balancing, const Spectrum<T> &result);

    // result holds LAPACK's. Returns whether it was changed; if not, no bit of it was.
    // Sets the statistic value_error for whichever it then holds.
    // With in_schur_order, a result is changed only if its eigenvalues can stand in the places, and in
    // the blocks, of this solve's Schur form.
    bool improve(bool in_schur_order = false);
    // For a result that holds nothing of worth. Returns LAPACK's INFO for this solve.
    Vertex replace();

    ScaledSolve<T> solve;

  private:
    bool take_gain(const Discs<RealOf<T>> &discs, bool in_schur_order);
    void merge(Span<const Vertex> kept, const Spectrum<T> &merged);
    [[nodiscard]] bool follows_schur_form(Span<const ComplexOf<T>> values) const;
    [[nodiscard]] double error_of(Span<const ComplexOf<T>> values) const;
    [[nodiscard]] bool vectors_are_worse(const Spectrum<T> &merged) const;

    Context &context_;
    Dense<const T> a_;
    double largest_;
    Span<const Vertex> order_;
    Spectrum<T> result_;
    Buffer<Vertex> origin_; // the eigenvalue of solve that each merged one stands for
};

} // namespace cbalance
