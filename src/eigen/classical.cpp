#include "eigen/classical.hpp"

#include "eigen/nearly_balanced.hpp"

#include <numeric>

namespace cbalance {

// The exchanges were made from the last index down to the active block, and then from the first up.
template <class T>
Buffer<Vertex> Balancing<T>::order(Arena &arena) const {
    Buffer<Vertex> order(arena, scale.size());
    std::iota(order.begin(), order.end(), 0);
    const auto exchange = [&](Offset j) {
        std::swap(order[j], order[static_cast<Offset>(scale[j]) - 1]);
    };
    for (Offset j = scale.size() - 1; j >= active.end; --j)
        exchange(j);
    for (Offset j = 0; j < active.begin; ++j)
        exchange(j);
    return order;
}

template <class T>
Buffer<Offset> Balancing<T>::exponents(Arena &arena) const {
    Buffer<Offset> e(arena, scale.size(), 0);
    for (Vertex j = active.begin; j < active.end; ++j)
        e[j] = exponent_of(scale[j]);
    return e;
}

template <class T>
bool Balancing<T>::is_nearly_exact(Arena &scratch, Dense<const T> b) const {
    const Dense<const T> block = b.block(active.begin, active.end);
    return active.size() < 2 || nearly_balanced(scratch, block, largest_entry(block));
}

template <class T>
ClassicalSolve<T>::ClassicalSolve(Arena &scratch, Dense<const T> a, double largest, bool permute)
    : scratch_(scratch), job_{permute, true}, b_(scratch, a), scale_(scratch, a.rows) {
    using Limits = std::numeric_limits<RealOf<T>>;
    const RealOf<T> small = std::sqrt(Limits::min()) / Limits::epsilon();
    if (largest > 0 && (largest < small || 2 * largest > 1 / small)) {
        norm_ = 0;
        for (Vertex j = 0; j < a.cols; ++j)
            for (const T &value : a.column(j))
                norm_ = std::max(norm_, std::min(std::abs(value), Limits::max()));
        safe_norm_ = std::clamp(norm_, small, 1 / small);
        lapack::Routines<T>::rescale(norm_, safe_norm_, b_);
    }
    active_ = lapack::Routines<T>::balance(job_, b_, scale_);
}

template <class T>
Vertex ClassicalSolve<T>::solve(const Spectrum<T> &spectrum, bool whole) {
    const Vertex missing = reduce_to_schur<T>(scratch_, b_, active_, whole, spectrum);
    if (missing == 0)
        find_eigenvectors<T>(scratch_, b_, spectrum, [&](bool left, Dense<T> v) {
            lapack::Routines<T>::unbalance(job_, active_, scale_, left, v);
        });
    for (Offset j = 0; was_rescaled() && j < spectrum.values.size(); ++j) {
        ComplexOf<T> value = spectrum.values[j];
        lapack::Routines<ComplexOf<T>>::rescale(safe_norm_, norm_, {&value, 1, 1, 1});
        spectrum.values[j] = still_paired<T>(spectrum.values[j], value);
    }
    return missing;
}

template <class T>
Buffer<double> ClassicalSolve<T>::estimates() const {
    Buffer<double> estimate = error_estimates<T>(scratch_, b_, active_);
    using Limits = std::numeric_limits<RealOf<T>>;
    // Rescaling rounds every entry. What it flushed to 0 was never seen, so then nothing is known.
    for (Vertex i = 0; was_rescaled() && i < b_.rows; ++i)
        estimate[i] = norm_ > safe_norm_ ? infinity
                                         : (estimate[i] + Limits::epsilon() * std::abs(b_(i, i))) /
                                                   safe_norm_ * norm_ +
                                               Limits::denorm_min();
    return estimate;
}

#define INSTANTIATE(T)                                                                             \
    template struct Balancing<T>;                                                                  \
    template class ClassicalSolve<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
