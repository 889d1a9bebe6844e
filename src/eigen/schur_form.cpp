#include "eigen/schur_form.hpp"

#include <array>

namespace cbalance {
namespace {

template <class T>
Buffer<std::complex<double>> eigenvalues_of(Arena &arena, Dense<T> t) {
    Buffer<std::complex<double>> w(arena, t.rows);
    for (Vertex i = 0; i < t.rows; ++i)
        w[i] = t(i, i);
    for (Vertex i = 1; !is_complex<T> && i < t.rows; ++i) {
        if (t(i, i - 1) != T(0)) {
            w[i - 1].imag(std::sqrt(std::abs(t(i, i - 1))) * std::sqrt(std::abs(t(i - 1, i))));
            w[i].imag(-w[i - 1].imag());
        }
    }
    return w;
}

// Rounding scatters an m-fold defective eigenvalue over a ring, m times wider than first order says.
// Such eigenvalues are ill-conditioned, and their estimates are not small beside their gaps.
template <class T>
void widen_rings(Arena &scratch, Dense<T> t, double least, Vector estimate) {
    const Buffer<std::complex<double>> w = eigenvalues_of(scratch, t);
    const Buffer<Vertex> ring(scratch, t.rows);
    Vertex count = 0;
    for (Vertex i = 0; i < t.rows; ++i) {
        bool crowded = false;
        for (Vertex k = 0; k < t.rows && estimate[i] > least && !crowded; ++k)
            crowded = k != i && larger_part(w[i] - w[k]) < 32 * estimate[i];
        if (crowded)
            ring[count++] = i;
    }
    for (const Vertex i : ring.slice(0, count))
        estimate[i] *= std::max(count / 4.0, 1.0);
}

template <class T>
void estimate_block(Arena &scratch, Dense<T> t, Vector estimate) {
    if (t.rows < 2)
        return;
    constexpr double eps = std::numeric_limits<RealOf<T>>::epsilon();
    const Buffer<RealOf<T>> s(scratch, t.rows);
    find_conditions<T>(scratch, t.view(), s, {});
    const double norm = length_of(t);
    // A defective eigenvalue has s = 0, but moves no further than that of one whole Jordan block.
    const double most = std::pow(eps, 1.0 / t.rows);
    for (Vertex i = 0; i < t.rows; ++i)
        estimate[i] = (s[i] * most > eps ? eps / s[i] : most) * norm;
    widen_rings(scratch, t, 64 * eps * norm, estimate);
    for (double &error : estimate)
        error = std::min(error, most * norm);
}

} // namespace

template <class T>
void find_conditions(Arena &scratch, Dense<const T> t, Span<RealOf<T>> of_values,
                     Span<RealOf<T>> of_vectors) {
    // xTREVC perturbs pivots that are near underflow, and can overflow on large entries.
    const OwnedDense<T> unit(scratch, t.rows, t.rows);
    const Offset top = std::max(exponent_of(largest_entry(t)), Offset{-2000});
    scale_dense<T>(scratch, t, {}, -top, unit);
    lapack::Routines<T>::conditions(scratch, unit, of_values, of_vectors);
    for (RealOf<T> &s : of_values)
        s = std::isfinite(s) ? s : 0;
    for (RealOf<T> &separation : of_vectors)
        separation = std::isfinite(separation) ? times_power_of_two(separation, top) : 0;
}

template <class T>
Buffer<double> error_estimates(Arena &scratch, Dense<T> t, Span<const Vertex> start) {
    Buffer<double> estimate(scratch, t.rows, 0);
    for (Vertex b = 0; b + 1 < start.size(); ++b)
        estimate_block(scratch, t.block(start[b], start[b + 1]),
                       estimate.slice(start[b], start[b + 1]));
    return estimate;
}

template <class T>
Buffer<double> error_estimates(Arena &scratch, Dense<T> t, lapack::Active active) {
    const std::array start{active.begin, active.end};
    return error_estimates(scratch, t, span(start));
}

#define INSTANTIATE(T)                                                                             \
    template void find_conditions<T>(Arena &, Dense<const T>, Span<RealOf<T>>, Span<RealOf<T>>);   \
    template Buffer<double> error_estimates(Arena &, Dense<T>, Span<const Vertex>);                \
    template Buffer<double> error_estimates(Arena &, Dense<T>, lapack::Active);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
