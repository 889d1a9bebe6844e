#include "eigen/scaled_solve.hpp"

namespace cbalance {
namespace {

// The power of 2 by which to multiply the scaled matrix, so that the QR iteration can square its
// entries. It is 0 for all but extreme matrices.
template <class T>
Offset safe_shift(Dense<const T> a, ConstExponents e) {
    Offset top = exponent_of(0.0);
    for (Vertex j = 0; j < a.cols; ++j)
        for (Vertex i = 0; i < a.rows; ++i)
            top = std::max(top, exponent_of(a(i, j)) + e[j] - e[i]);
    const Offset limit =
        -std::numeric_limits<RealOf<T>>::min_exponent / 2 - std::numeric_limits<RealOf<T>>::digits;
    return top < exponent_of(0.0) / 2 ? 0 : std::clamp(top, -limit, limit) - top;
}

lapack::Active span_of_blocks(Span<const Vertex> start) {
    lapack::Active active{0, 1};
    for (Vertex b = 0; b + 1 < start.size(); ++b)
        if (start[b + 1] - start[b] > 1)
            active = {active.end > 1 ? active.begin : start[b], start[b + 1]};
    return active;
}

} // namespace

template <class T>
ScaledSolve<T>::ScaledSolve(Context &context, Dense<const T> a, ConstExponents e,
                            Span<const Vertex> start, bool left, bool right)
    : spectrum(context.scratch, a.rows, left, right), schur(context.scratch, a.rows, a.rows),
      shift(safe_shift(a, e)), scratch_(context.scratch), e_(copy_of(scratch_, e)) {
    scale_dense<T>(scratch_, a, e, shift, schur);
    missing = reduce_to_schur<T>(scratch_, schur, span_of_blocks(start), true, spectrum);
    for (ComplexOf<T> &value : spectrum.values)
        value = still_paired<T>(value, times_power_of_two(value, -shift));
    if (missing > 0)
        return;
    estimate = error_estimates<T>(scratch_, schur, start);
    // The QR iteration takes what is near underflow for 0, and the eigenvalues may underflow too.
    using Limits = std::numeric_limits<RealOf<T>>;
    const double flushed = a.rows * double{Limits::min() / Limits::epsilon()};
    for (double &error : estimate)
        if (error > 0)
            error = times_power_of_two(error + flushed, -shift) + Limits::denorm_min();
}

template <class T>
void ScaledSolve<T>::find_vectors() {
    find_eigenvectors<T>(scratch_, schur, spectrum, [&](bool left, Dense<T> v) {
        for_each_vector<T>(spectrum.values, [&](Vertex j, Vertex width) {
            rescale(v.columns(j, j + width), e_, left ? -1 : 1);
        });
    });
}

#define INSTANTIATE(T) template class ScaledSolve<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
