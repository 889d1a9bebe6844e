#include "eigen/second_solve.hpp"

#include "eigen/repair.hpp"
#include "eigen/residuals.hpp"
#include "eigen/steady_values.hpp"

namespace cbalance {
namespace {

template <class T>
void copy_eigenpairs(const Spectrum<T> &from, Vertex first, Vertex count, const Spectrum<T> &to,
                     Vertex place) {
    to.values.slice(place, place + count).copy_from(from.values.slice(first, first + count));
    for (const bool left : {true, false})
        if (to.side(left).cols > 0)
            to.side(left)
                .columns(place, place + count)
                .copy_from(from.side(left).view().columns(first, first + count));
}

} // namespace

template <class T>
SecondSolve<T>::SecondSolve(Context &context, Dense<const T> a, double largest,
                            const BlockBalancing<T> &balancing, const Spectrum<T> &result)
    : solve(context, balancing.ordered.view(), balancing.exponent, balancing.starts(),
            result.left.cols > 0, result.right.cols > 0),
      context_(context), a_(a), largest_(largest), order_(balancing.order()), result_(result),
      origin_(context.scratch, a.rows) {}

template <class T>
bool SecondSolve<T>::improve(bool in_schur_order) {
    if (solve.missing > 0)
        return false;
    Statistics &statistics = context_.statistics;
    const Discs discs = solve.discs(result_.values);
    if (discs.show_gain(context_.scratch) && take_gain(discs, in_schur_order)) {
        statistics.value_error = error_of(result_.values);
        statistics.exact_share = 1;
        return true;
    }
    statistics.value_error =
        relative_error<RealOf<T>>(discs.lapack_error(context_.scratch), result_.values);
    return false;
}

template <class T>
Vertex SecondSolve<T>::replace() {
    context_.statistics.exact_share = 1;
    if (solve.missing > 0) {
        result_.values.copy_from(solve.spectrum.values);
        return solve.missing;
    }
    merge(Buffer<Vertex>(context_.scratch, a_.rows, -1), result_);
    context_.statistics.value_error = error_of(result_.values);
    return 0;
}

template <class T>
bool SecondSolve<T>::take_gain(const Discs<RealOf<T>> &discs, bool in_schur_order) {
    Arena &scratch = context_.scratch;
    const auto pass_up = [&](const char *loss) {
        context_.message.next().append(
            "exact balancing gives better eigenvalues, but %s, so the result is LAPACK's", loss);
        return false;
    };
    const Buffer<Vertex> kept(scratch, a_.rows);
    if (!SteadyValues<T>(context_, a_, true, discs).find_places(kept))
        return pass_up("would cost one its relative accuracy");
    const OwnedSpectrum<T> merged(scratch, a_.rows, result_.left.cols > 0, result_.right.cols > 0);
    merge(kept, merged);
    if (in_schur_order && !follows_schur_form(merged.values))
        return pass_up("no Schur form that holds them");
    if (vectors_are_worse(merged))
        return pass_up(
            "an eigenvector that cannot be repaired (without vectors they are returned)");
    copy_eigenpairs<T>(merged, 0, a_.rows, result_, 0);
    return true;
}

// Our eigenpairs in our order, but LAPACK's in the places that kept names; and then the repair.
template <class T>
void SecondSolve<T>::merge(Span<const Vertex> kept, const Spectrum<T> &merged) {
    const Vertex n = a_.rows;
    solve.find_vectors();
    for (const bool left : {true, false})
        permute_rows(context_.scratch, order_, solve.spectrum.side(left));
    const Buffer<Vertex> keeper(context_.scratch, n, -1);
    for (Vertex i = 0; i < n; ++i)
        if (kept[i] >= 0)
            keeper[kept[i]] = i;
    Vertex place = 0;
    for (Vertex i = 0; i < n; ++i) {
        const bool ours = kept[i] < 0;
        const Spectrum<T> &from = ours ? solve.spectrum : result_;
        const Vertex j = ours ? i : kept[i];
        // A pair of a real matrix comes whole, with its first member.
        const auto sign = is_complex<T> ? 0 : from.values[j].imag();
        const Vertex width = sign > 0 ? 2 : sign < 0 ? 0 : 1;
        copy_eigenpairs<T>(from, j, width, merged, place);
        // LAPACK leaves halves of a vector, if the imaginary part of their eigenvalue underflowed.
        for (const bool left : {true, false})
            if (!ours && width > 0 && merged.side(left).cols > 0)
                normalise(merged.side(left).columns(place, place + width));
        for (Vertex k = j; k < j + width; ++k)
            origin_[place++] = ours ? k : keeper[k];
    }
    assert(place == n);
    check_and_repair(context_, a_, largest_, merged);
}

template <class T>
bool SecondSolve<T>::follows_schur_form(Span<const ComplexOf<T>> values) const {
    for (Vertex j = 0; j < a_.rows; ++j)
        if (origin_[j] != j ||
            (!is_complex<T> && (values[j].imag() > 0) != (solve.spectrum.values[j].imag() > 0)))
            return false;
    return true;
}

template <class T>
double SecondSolve<T>::error_of(Span<const ComplexOf<T>> values) const {
    double bound = 0;
    for (Vertex j = 0; j < a_.rows; ++j)
        bound = std::max(bound, std::abs(values[j] - solve.spectrum.values[origin_[j]]) +
                                    reported_margin * solve.estimate[origin_[j]]);
    return relative_error<RealOf<T>>(bound, values);
}

template <class T>
bool SecondSolve<T>::vectors_are_worse(const Spectrum<T> &merged) const {
    const double allowed = 2 * good_residual<T>(a_.rows);
    if (context_.statistics.vector_residual <= allowed)
        return false;
    const Residuals<T> residuals(context_.scratch, a_, largest_);
    const auto is_worse = [&](bool left) {
        return residuals.worst(merged, left) > std::max(allowed, residuals.worst(result_, left));
    };
    return is_worse(true) || is_worse(false);
}

#define INSTANTIATE(T) template class SecondSolve<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
