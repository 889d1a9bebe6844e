#include "eigen/steady_values.hpp"

#include "eigen/classical.hpp"

#include <tuple>

namespace cbalance {
namespace {

// How far each of LAPACK's eigenvalues moves in a solve of 3/4 of the matrix, which has other rounding
// errors.
template <class T>
Buffer<double> jitter_of(Context &context, Dense<const T> a, bool permute,
                         Span<const ComplexOf<T>> lapack) {
    constexpr RealOf<T> factor = 0.75;
    Arena &scratch = context.scratch;
    ++context.statistics.probes;
    Buffer<double> jitter(scratch, a.rows, infinity);
    const OwnedDense<T> other(scratch, a);
    lapack::Routines<T>::rescale(1, factor, other);
    const Buffer<ComplexOf<T>> again(scratch, a.rows, 0);
    ClassicalSolve<T>(scratch, other.view(), largest_entry(other.view()), permute)
        .solve({again, {}, {}}, false);
    for (const ComplexOf<T> &repeated : again)
        for (Vertex j = 0; j < a.rows; ++j)
            jitter[j] = std::min(jitter[j], modulus(repeated / factor - lapack[j]));
    return jitter;
}

// The index below n that is allowed and has the least distance, or -1.
template <class Allowed, class Distance>
Vertex nearest(Vertex n, Allowed allowed, Distance distance) {
    Vertex best = -1;
    for (Vertex k = 0; k < n; ++k)
        if (allowed(k) && (best < 0 || distance(k) < distance(best)))
            best = k;
    return best;
}

template <class Values>
Vertex conjugate_of(Values values, Vertex i) {
    const Vertex other = values[i].imag() > 0 ? i + 1 : values[i].imag() < 0 ? i - 1 : i;
    return std::clamp(other, 0, static_cast<Vertex>(values.size()) - 1);
}

Buffer<bool> taken_by(Arena &arena, Span<const Vertex> partner) {
    Buffer<bool> taken(arena, partner.size(), false);
    for (const Vertex j : partner)
        if (j >= 0)
            taken[j] = true;
    return taken;
}

// Conjugates must come from one solve. So must the copies of a multiple eigenvalue, or both solves
// might give the same eigenvector. Returns whether any partner was dropped.
template <class Real>
bool drop_split_groups(Arena &scratch, const Discs<Real> &discs, bool paired,
                       Span<Vertex> partner) {
    const Buffer<bool> taken = taken_by(scratch, partner);
    bool dropped = false;
    for (Vertex i = 0; i < discs.size(); ++i) {
        if (partner[i] < 0)
            continue;
        bool split = paired && (partner[conjugate_of(discs.centres, i)] < 0 ||
                                !taken[conjugate_of(discs.lapack, partner[i])]);
        const double copy = rounding_level<Real>(discs.size()) * modulus(discs.centres[i]);
        for (Vertex k = 0; k < discs.size() && !split; ++k)
            split = partner[k] < 0 && modulus(discs.centres[i] - discs.centres[k]) < copy;
        if (split)
            partner[i] = -1;
        dropped = dropped || split;
    }
    return dropped;
}

// Two real eigenvalues that we could not tell apart may have come out as a pair.
template <class Real>
void complete_pairs(Arena &scratch, const Discs<Real> &discs, Span<Vertex> partner) {
    const Buffer<bool> taken = taken_by(scratch, partner);
    for (Vertex i = 0; i < discs.size(); ++i) {
        if (partner[i] >= 0 || partner[conjugate_of(discs.centres, i)] < 0)
            continue;
        const auto is_free = [&](Vertex j) {
            return !taken[j] && discs.lapack[j].imag() == 0 && discs.may_be_better(i, j);
        };
        partner[i] = nearest(discs.size(), is_free, [&](Vertex j) { return discs.distance(i, j); });
        if (partner[i] >= 0)
            taken[partner[i]] = true;
    }
}

} // namespace

template <class T>
SteadyValues<T>::SteadyValues(Context &context, Dense<const T> a, bool permute,
                              const Discs<RealOf<T>> &discs)
    : scratch_(context.scratch), discs_(discs), n_(a.rows),
      level_(5 * rounding_level<RealOf<T>>(n_)) {
    for (Vertex j = 0; j < n_ && jitter_.empty(); ++j)
        if (has_no_equal(j, level_ * size(j)))
            jitter_ = jitter_of(context, a, permute, discs.lapack);
}

template <class T>
bool SteadyValues<T>::has_no_equal(Vertex j, double tolerance) const {
    bool inside = false;
    for (Vertex i = 0; i < n_; ++i) {
        if (discs_.distance(i, j) <= tolerance)
            return false;
        inside = inside || discs_.may_be_better(i, j);
    }
    return inside;
}

template <class T>
bool SteadyValues<T>::must_keep(Vertex j) const {
    return !jitter_.empty() && is_accurate(j) && size(j) > 0 && has_no_equal(j, tolerance(j));
}

// Accurate values choose first, and among them those that share the most digits with a centre.
template <class T>
void SteadyValues<T>::claim_centres(double harmless, Span<Vertex> partner) const {
    const Buffer<bool> claimed(scratch_, n_, false);
    const auto free_centre = [&](Vertex j) {
        const auto distance = [&](Vertex i) { return discs_.distance(i, j); };
        const auto is_free = [&, equal = tolerance(j)](Vertex i) {
            return !claimed[i] && (distance(i) <= equal || discs_.may_be_better(i, j));
        };
        return nearest(n_, is_free, distance);
    };
    const Buffer<std::tuple<bool, double, Vertex>> turns(scratch_, n_);
    for (Vertex j = 0; j < n_; ++j) {
        const Vertex i = free_centre(j);
        const double distance = i < 0 ? infinity : discs_.distance(i, j);
        turns[j] = {!is_accurate(j), distance == 0 ? 0 : std::fmin(distance / size(j), infinity),
                    j};
    }
    std::ranges::sort(turns);
    for (const auto &[inaccurate, mismatch, j] : turns) {
        const Vertex i = free_centre(j);
        if (i < 0 ||
            (inaccurate && !(jitter_[j] < size(j) / 64 && discs_.distance(i, j) <= harmless)))
            continue;
        claimed[i] = true;
        partner[i] = discs_.distance(i, j) > tolerance(j) ? j : -1;
    }
}

template <class T>
bool SteadyValues<T>::find_places(Span<Vertex> partner) const {
    partner.fill(-1);
    if (jitter_.empty())
        return true;
    // A value that differs from ours by rounding, beside the largest, costs nothing to keep.
    claim_centres(level_ / 10 * largest_modulus(discs_.centres), partner);
    if (!is_complex<T>)
        complete_pairs(scratch_, discs_, partner);
    while (drop_split_groups(scratch_, discs_, !is_complex<T>, partner)) {
    }
    const Buffer<bool> taken = taken_by(scratch_, partner);
    for (Vertex j = 0; j < n_; ++j)
        if (!taken[j] && must_keep(j))
            return false;
    return true;
}

#define INSTANTIATE(T) template class SteadyValues<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
