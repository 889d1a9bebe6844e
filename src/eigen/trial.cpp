#include "eigen/trial.hpp"

#include "eigen/classical.hpp"
#include "eigen/jitter.hpp"
#include "eigen/residuals.hpp"
#include "eigen/way_to_exact.hpp"

#include <array>

namespace cbalance {

template <class T>
void Trial<T>::count_solve() {
    context_.monitor.report("probes", ++context_.statistics.probes, infinity);
}

template <class T>
bool Trial<T>::loses_small_eigenvalue(const ScaledSolve<T> &ours, Span<const ComplexOf<T>> lapack) {
    const Vertex n = matrix_.given.rows;
    // A large eigenvalue may lose: its error stays below the largest one of LAPACK.
    const double small = largest_modulus(lapack) / 16;
    Jitter<T> jitter(context_, matrix_.given, job_.permute, lapack);
    const Buffer<Vertex> partner = ours.discs(lapack).unrefuted(
        [&](Vertex j, ComplexOf<T> rival) { return jitter.is_steady(j, rival); });
    for (Vertex i = 0; i < n; ++i) {
        const Vertex j = partner[i];
        const ComplexOf<T> value = ours.spectrum.values[i];
        if (j >= 0 && std::abs(lapack[j]) > 0 && std::abs(lapack[j]) < small &&
            std::abs(value - lapack[j]) > rounding_level<RealOf<T>>(n) * std::abs(lapack[j]) &&
            jitter.is_steady(j, value))
            return true;
    }
    return false;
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
                 right = residuals.worst(ours.spectrum, false), allowed = 2 * good_residual<T>(n);
    // LAPACK's vectors matter only if ours are not good.
    const OwnedSpectrum<T> lapack(scratch, n, left > allowed, right > allowed);
    count_solve();
    if (ClassicalSolve<T>(scratch, matrix_.given, matrix_.largest, job_.permute)
            .solve(lapack, lapack.has_vectors()) > 0)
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
