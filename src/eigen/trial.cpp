#include "eigen/trial.hpp"

#include "eigen/classical.hpp"
#include "eigen/residuals.hpp"
#include "eigen/way_to_exact.hpp"

#include <array>

namespace cbalance {

template <class T>
void Trial<T>::count_solve() {
    context_.monitor.report("probes", ++context_.statistics.probes, infinity);
}

template <class T>
Vertex Trial<T>::solve_classically(Dense<const T> a, double largest, const Spectrum<T> &spectrum) {
    count_solve();
    return ClassicalSolve<T>(context_.scratch, a, largest, job_.permute)
        .solve(spectrum, spectrum.has_vectors());
}

// The discs cannot say which of two small eigenvalues has more correct digits. But LAPACK's has high
// relative accuracy only if it comes again when every rounding error is changed, as a factor 3/4 does.
template <class T>
bool Trial<T>::loses_small_eigenvalue(const ScaledSolve<T> &ours, Span<const ComplexOf<T>> lapack) {
    Arena &scratch = context_.scratch;
    const Vertex n = matrix_.given.rows;
    const Discs discs = ours.discs(lapack);
    const Buffer<Vertex> unrefuted = discs.unrefuted();
    const auto gap = [&](Vertex i) {
        return std::abs(ours.spectrum.values[i] - lapack[unrefuted[i]]);
    };
    const Buffer<Vertex> doubtful(scratch, n);
    Vertex count = 0;
    for (Vertex i = 0; i < n; ++i)
        if (const double size = unrefuted[i] < 0 ? 0 : std::abs(lapack[unrefuted[i]]);
            size > 0 && gap(i) > discs.rounding_level() * size)
            doubtful[count++] = i;
    if (count == 0)
        return false;
    constexpr RealOf<T> factor = 0.75;
    const OwnedDense<T> other(scratch, matrix_.given);
    lapack::Routines<T>::rescale(1, factor, other);
    const OwnedSpectrum<T> again(scratch, n, false, false);
    if (solve_classically(other.view(), factor * matrix_.largest, again) > 0)
        return false;
    return std::ranges::any_of(doubtful.slice(0, count), [&](Vertex i) {
        const ComplexOf<T> value = lapack[unrefuted[i]];
        const double near = std::min(gap(i) / 4.0, discs.rounding_level() * std::abs(value));
        return std::ranges::any_of(again.values, [&](ComplexOf<T> repeated) {
            return std::abs(repeated / factor - value) <= near;
        });
    });
}

template <class T>
bool Trial<T>::approves(ConstExponents e, bool cut_short) {
    Arena &scratch = context_.scratch;
    const Vertex n = matrix_.given.rows;
    const Buffer<Offset> all(scratch, n, 0);
    all.slice(active_.begin, active_.end).copy_from(e);
    const std::array start{active_.begin, active_.end};
    count_solve();
    ScaledSolve<T> ours(context_, matrix_.permuted, all, span(start), context_.options.left_vectors,
                        context_.options.vectors);
    if (ours.missing > 0)
        return false;
    ours.find_vectors();
    const Residuals<T> residuals(scratch, matrix_.permuted, matrix_.largest);
    const double left = residuals.worst(ours.spectrum, true),
                 right = residuals.worst(ours.spectrum, false), allowed = 3 * good_residual<T>(n);
    // LAPACK's vectors matter only if ours are not good.
    const OwnedSpectrum<T> lapack(scratch, n, left > allowed, right > allowed);
    if (solve_classically(matrix_.given, matrix_.largest, lapack) > 0)
        return true;
    if (!ours.discs(lapack.values).show_gain()) {
        if (cut_short)
            explain_lack_of_range(context_.message);
        return false;
    }
    const Residuals<T> theirs(scratch, matrix_.given, matrix_.largest);
    if (left > std::max(allowed, 4 * theirs.worst(lapack, true)) ||
        right > std::max(allowed, 4 * theirs.worst(lapack, false))) {
        explain_worse_vectors(context_.message);
        return false;
    }
    if (!loses_small_eigenvalue(ours, lapack.values))
        return true;
    context_.message.next().append("exact balancing would give some better eigenvalues, but cost "
                                   "a small one its relative accuracy; geev keeps both");
    return false;
}

#define INSTANTIATE(T) template class Trial<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
