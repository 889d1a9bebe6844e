#include "eigen/steady_values.hpp"

#include "eigen/classical.hpp"

#include <numeric>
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

} // namespace

template <class T>
Buffer<Vertex> steady_values(Context &context, Dense<const T> a, bool permute,
                             const Discs<RealOf<T>> &discs, double harmless) {
    Arena &scratch = context.scratch;
    const Vertex n = a.rows;
    const double level = 5 * rounding_level<RealOf<T>>(n);
    Buffer<Vertex> partner(scratch, n, -1);
    // An error of deflation is steady too, so a value also stands for a centre that it only resembles.
    const auto may_stand_for = [&](Vertex i, Vertex j) {
        return discs.may_be_better(i, j) || discs.distance(i, j) <= modulus(discs.lapack[j]) / 1024;
    };
    const Buffer<double> mismatch(scratch, n, infinity); // relative, to the nearest such centre
    bool in_doubt = false;
    for (Vertex j = 0; j < n; ++j) {
        const auto distance = [&](Vertex i) { return discs.distance(i, j); };
        const Vertex i = nearest(
            n, [&](Vertex k) { return may_stand_for(k, j); }, distance);
        if (i < 0)
            continue;
        mismatch[j] =
            distance(i) == 0 ? 0 : std::fmin(distance(i) / modulus(discs.lapack[j]), infinity);
        in_doubt = in_doubt || (discs.may_be_better(i, j) && mismatch[j] > level);
    }
    if (!in_doubt)
        return partner;
    const Buffer<double> jitter = jitter_of(context, a, permute, discs.lapack);
    const auto is_accurate = [&](Vertex j) {
        return jitter[j] <= 4 * level * modulus(discs.lapack[j]);
    };
    // Accurate values choose first, and among them those that share the most digits with a centre.
    const Buffer<Vertex> order(scratch, n);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](Vertex j) { return std::tuple(!is_accurate(j), mismatch[j], j); });
    const Buffer<bool> claimed(scratch, n, false);
    for (const Vertex j : order) {
        const double size = modulus(discs.lapack[j]), same = std::max(3 * jitter[j], level * size);
        const auto distance = [&](Vertex i) { return discs.distance(i, j); };
        const auto is_free = [&](Vertex i) {
            return !claimed[i] && (distance(i) <= same || may_stand_for(i, j));
        };
        const Vertex i = nearest(n, is_free, distance);
        if (i < 0 || !(is_accurate(j) || (jitter[j] < size / 64 && distance(i) <= harmless)))
            continue;
        claimed[i] = true;
        partner[i] = distance(i) > same && discs.may_be_better(i, j) ? j : -1;
    }
    return partner;
}

template <class Real>
void make_groups_whole(Arena &scratch, const Discs<Real> &discs, bool paired,
                       Span<Vertex> partner) {
    const Buffer<bool> taken = taken_by(scratch, partner);
    // Two real eigenvalues that we could not tell apart may have come out as a pair.
    for (Vertex i = 0; paired && i < discs.size(); ++i) {
        if (partner[i] >= 0 || partner[conjugate_of(discs.centres, i)] < 0)
            continue;
        const auto is_free = [&](Vertex j) {
            return !taken[j] && discs.lapack[j].imag() == 0 && discs.may_be_better(i, j);
        };
        partner[i] = nearest(discs.size(), is_free, [&](Vertex j) { return discs.distance(i, j); });
        if (partner[i] >= 0)
            taken[partner[i]] = true;
    }
    while (drop_split_groups(scratch, discs, paired, partner)) {
    }
}

#define INSTANTIATE(T)                                                                             \
    template Buffer<Vertex> steady_values(Context &, Dense<const T>, bool,                         \
                                          const Discs<RealOf<T>> &, double);
CBALANCE_EACH_SCALAR(INSTANTIATE)
template void make_groups_whole(Arena &, const Discs<float> &, bool, Span<Vertex>);
template void make_groups_whole(Arena &, const Discs<double> &, bool, Span<Vertex>);

} // namespace cbalance
