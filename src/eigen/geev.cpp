#include "eigen/geev.hpp"

#include "eigen/repair.hpp"
#include "eigen/residuals.hpp"
#include "eigen/second_solve.hpp"
#include "support/sums.hpp"

namespace cbalance {
namespace {

// A bound above this leaves too few digits to pass without a word.
template <class T>
constexpr double poor_error = std::is_same_v<RealOf<T>, float> ? 1e-2 : 1e-8;

// The eigenvalues must not depend on whether vectors are wanted. Only xLAHQR in real arithmetic, which
// LAPACK uses up to order 75, rounds them alike with and without the whole Schur form.
template <class T>
bool rounds_alike(Vertex n) {
    return !is_complex<T> && n <= 75;
}

// Returns whether the spectrum, which holds LAPACK's result, now holds another.
template <class T>
bool solve_again(Context &context, Dense<const T> a, double largest,
                 const ClassicalSolve<T> &classical, const Spectrum<T> &spectrum) {
    Statistics &statistics = context.statistics;
    const BlockBalancing<T> balancing(context, a, classical);
    const bool failed = statistics.unconverged > 0;
    if (!(balancing.differs || failed) ||
        !context.monitor.allows("probes", statistics.probes + 1, infinity))
        return false;
    ++statistics.probes;
    SecondSolve<T> second(context, a, largest, balancing, spectrum);
    if (!failed)
        return second.improve();
    statistics.unconverged = second.replace();
    return true;
}

// LAPACK's result stands. Its own condition numbers may bound it better than the second solve did.
template <class T>
void check_classical(Context &context, Dense<const T> a, double largest,
                     const ClassicalSolve<T> &classical, const Spectrum<T> &spectrum) {
    double &error = context.statistics.value_error;
    if (context.options.measure_error || error > poor_error<T>) {
        const double bound = reported_margin * extent_of(classical.estimates()).high;
        error = std::fmin(error, relative_error<RealOf<T>>(bound, spectrum.values));
    }
    check_and_repair(context, a, largest, spectrum);
}

template <class T>
void explain(Context &context, Span<const ComplexOf<T>> w) {
    const Statistics &statistics = context.statistics;
    const auto n = static_cast<Vertex>(w.size());
    if (std::ranges::any_of(w, [](ComplexOf<T> value) { return std::isinf(larger_part(value)); }))
        context.message.next().append("an eigenvalue overflows");
    // If a gain was passed up, the message has given the reason already.
    else if (statistics.value_error > poor_error<T> && *context.message.text() == '\0')
        context.message.next().append(
            "the eigenvalues are ill-conditioned, and no diagonal similarity was found that makes "
            "them accurate: their error may be %.1e times the largest modulus",
            statistics.value_error);
    if (statistics.vector_residual > 100 * good_residual<T>(n))
        context.message.next().append("an eigenvector is left with a relative residual of %.2g",
                                      statistics.vector_residual);
}

} // namespace

template <class T>
void geev(Context &context, Dense<const T> a, double largest, const Spectrum<T> &spectrum) {
    Statistics &statistics = context.statistics;
    ClassicalSolve<T> classical(context.scratch, a, largest);
    if (context.options.guard) {
        const bool nearly_exact = classical.is_nearly_exact();
        statistics.blocks = a.rows - classical.balancing().active.size() + 1;
        const bool whole = spectrum.has_vectors() || !nearly_exact ||
                           context.options.measure_error || !rounds_alike<T>(a.rows);
        statistics.unconverged = classical.solve(spectrum, whole);
        const bool changed = (!nearly_exact || statistics.unconverged > 0) &&
                             solve_again(context, a, largest, classical, spectrum);
        if (!changed && statistics.unconverged == 0)
            check_classical(context, a, largest, classical, spectrum);
    } else {
        const BlockBalancing<T> balancing(context, a, classical);
        statistics.unconverged = SecondSolve<T>(context, a, largest, balancing, spectrum).replace();
    }
    explain<T>(context, spectrum.values);
}

#define INSTANTIATE(T) template void geev(Context &, Dense<const T>, double, const Spectrum<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
