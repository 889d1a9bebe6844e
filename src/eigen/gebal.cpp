#include "eigen/gebal.hpp"

#include "eigen/classical.hpp"
#include "eigen/trial.hpp"
#include "eigen/way_to_exact.hpp"

namespace cbalance {
namespace {

// The interval that each exponent of the active block must stay in. An exponent also scales a column
// above the block and a row to the right of it, whose largest entries must neither overflow nor
// underflow. The classical exponents are always allowed.
class ExponentBounds {
  public:
    template <class T>
    ExponentBounds(Arena &arena, Dense<const T> a, lapack::Active active, ConstExponents classical)
        : low_(arena, active.size(), 1 - safe_exponent<T>),
          high_(arena, active.size(), safe_exponent<T> - 1) {
        const Buffer<RealOf<T>> rows(arena, active.size(), 0);
        for (Vertex j = active.end; j < a.cols; ++j)
            for (Vertex i = 0; i < active.size(); ++i)
                rows[i] = std::max(rows[i], larger_part(a(active.begin + i, j)));
        for (Vertex i = 0; i < active.size(); ++i) {
            const auto keep_near = [&](Offset centre) {
                low_[i] = std::max(low_[i], std::min<Offset>(centre - safe_exponent<T>, 0));
                high_[i] = std::min(high_[i], std::max<Offset>(centre + safe_exponent<T>, 0));
            };
            const RealOf<T> column =
                largest_entry<T>({&a(0, active.begin + i), active.begin, 1, a.stride});
            if (column > 0)
                keep_near(-exponent_of(column));
            if (rows[i] > 0)
                keep_near(exponent_of(rows[i]));
            low_[i] = std::min(low_[i], classical[i]);
            high_[i] = std::max(high_[i], classical[i]);
        }
    }

    [[nodiscard]] bool hold(ConstExponents e) const {
        for (Offset i = 0; i < e.size(); ++i)
            if (e[i] < low_[i] || e[i] > high_[i])
                return false;
        return true;
    }

  private:
    Buffer<Offset> low_, high_;
};

// a is permuted but not scaled. e holds the classical exponents, and gets better ones if there are any.
template <class T>
double improve(Context &context, Dense<const T> a, lapack::Active active, Trial<T> &trial,
               Exponents e) try {
    using Limits = std::numeric_limits<RealOf<T>>;
    const ComplexCsc block = compress(context.scratch, a.block(active.begin, active.end));
    const ExponentBounds bounds(context.scratch, a, active, e);
    WayToExact way(context, block, e);
    double share = way.farthest([&](ConstExponents candidate) {
        return bounds.hold(candidate) &&
               block.stays_in_range(candidate, Limits::min_exponent, Limits::max_exponent);
    });
    if (context.options.guard) {
        if (way.width() <= least_gain)
            return 0;
        if (share * way.width() <= least_gain || !trial.approves(way.at(share), share < 1))
            share = 0;
    }
    e.copy_from(way.at(share));
    return share;
} catch (const Interrupted &) {
    // The monitor remembers why, and the caller reports it.
    return 0;
}

} // namespace

template <class T>
void gebal(Context &context, BalanceJob job, Dense<T> a, double largest,
           const GebalOutputs<T> &outputs) {
    Arena &scratch = context.scratch;
    const OwnedDense<T> given(scratch, job.scale ? a.view() : Dense<const T>{});
    const lapack::Active active = lapack::Routines<T>::balance(job, a, outputs.scale);
    outputs.ilo = active.begin + 1;
    outputs.ihi = active.end;
    const Balancing<T> classical{active, outputs.scale};
    if (!job.scale || active.size() < 2)
        return;
    const bool nearly_exact = context.options.guard && classical.is_nearly_exact(scratch, a.view());
    const Buffer<Offset> e = classical.exponents(scratch);
    if (nearly_exact && std::ranges::count(e, 0) == e.size())
        return;
    const OwnedDense<T> permuted = reordered(scratch, given.view(), classical.order(scratch));
    if (!nearly_exact) {
        Trial<T> trial(context, job, {given.view(), permuted.view(), largest}, active);
        context.statistics.exact_share =
            improve(context, permuted.view(), active, trial, e.slice(active.begin, active.end));
    }
    // Also for the classical exponents: xGEBAL scales step by step, and can flush an entry on the way.
    scale_dense<T>(scratch, permuted.view(), e, 0, a);
    for (Vertex i = active.begin; i < active.end; ++i)
        outputs.scale[i] = times_power_of_two(RealOf<T>{1}, e[i]);
}

#define INSTANTIATE(T)                                                                             \
    template void gebal(Context &, BalanceJob, Dense<T>, double, const GebalOutputs<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
