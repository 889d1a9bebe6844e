#include "eigen/trial.hpp"

#include "eigen/classical.hpp"
#include "eigen/residuals.hpp"
#include "eigen/steady_values.hpp"
#include "eigen/way_to_exact.hpp"

#include <array>

namespace cbalance {

template <class T>
void Trial<T>::count_solve() {
    context_.monitor.report("probes", ++context_.statistics.probes, infinity);
}

// A large eigenvalue may lose: its error stays below LAPACK's largest.
template <class T>
bool Trial<T>::loses_small_eigenvalue(const Discs<RealOf<T>> &discs) {
    const double small = largest_modulus(discs.lapack) / 16;
    const SteadyValues<T> steady(context_, matrix_.given, job_.permute, discs);
    for (Vertex j = 0; j < discs.size(); ++j)
        if (modulus(discs.lapack[j]) < small && steady.must_keep(j))
            return true;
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
                 right = residuals.worst(ours.spectrum, false);
    // The caller's rounding errors will not be quite these, least of all if it rescales an extreme
    // matrix. At small orders they vary most.
    const double margin = ours.shift == 0 ? std::clamp(n / 32.0, 1.0, 2.0) : 0.25;
    const double allowed = margin * good_residual<T>(n);
    // LAPACK's vectors matter only if ours are not good.
    const OwnedSpectrum<T> lapack(scratch, n, left > allowed, right > allowed);
    count_solve();
    if (ClassicalSolve<T>(scratch, matrix_.given, matrix_.largest, job_.permute)
            .solve(lapack, lapack.has_vectors()) > 0)
        return true;
    if (!ours.discs(lapack.values).show_gain(scratch)) {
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
    if (!loses_small_eigenvalue(ours.discs(lapack.values)))
        return true;
    context_.message.next().append("exact balancing would give some better eigenvalues, but cost "
                                   "a small one its relative accuracy; geev keeps both");
    return false;
}

#define INSTANTIATE(T) template class Trial<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
