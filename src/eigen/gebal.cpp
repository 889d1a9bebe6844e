#include "eigen/gebal.hpp"

#include "eigen/classical.hpp"
#include "eigen/guard.hpp"
#include "eigen/spectrum.hpp"

#include <numeric>

namespace cbalance {
namespace {

// Moves rows with nothing off the diagonal to the bottom, and then such columns to the left, in the
// order in which LAPACK 3.11 finds them. Each line remembers where it last saw a nonzero, so the whole
// search reads an entry at most twice.
template <class T>
class Isolation {
  public:
    Isolation(Arena &scratch, Dense<T> a, const GebalOutputs<T> &outputs)
        : a_(a), outputs_(outputs), at_(scratch, a.rows), place_(scratch, a.rows),
          witness_(scratch, a.rows, 0) {
        std::iota(at_.begin(), at_.end(), 0);
        std::iota(place_.begin(), place_.end(), 0);
    }

    void run() {
        std::int32_t &ilo = outputs_.ilo, &ihi = outputs_.ihi;
        for (Vertex j = ihi - 1; j >= 0 && ihi > 1; --j) {
            if (isolated(j, true)) {
                exchange(j, --ihi);
                j = ihi;
            }
        }
        witness_.fill(0);
        for (Vertex j = ilo - 1; j < ihi && ihi > 1; ++j) {
            if (isolated(j, false)) {
                exchange(j, ilo++ - 1);
                j = ilo - 2;
            }
        }
    }

  private:
    bool isolated(Vertex j, bool as_row) {
        for (Vertex &other = witness_[at_[j]]; other < a_.rows; ++other) {
            const Vertex k = place_[other];
            if (k != j && k >= outputs_.ilo - 1 && k < outputs_.ihi &&
                (as_row ? a_(j, k) : a_(k, j)) != T(0))
                return false;
        }
        return true;
    }

    void exchange(Vertex j, Vertex to) {
        outputs_.scale[to] = static_cast<RealOf<T>>(j + 1);
        if (j == to)
            return;
        std::ranges::swap_ranges(a_.column(j), a_.column(to));
        for (Vertex k = 0; k < a_.cols; ++k)
            std::swap(a_(j, k), a_(to, k));
        std::swap(at_[j], at_[to]);
        std::swap(place_[at_[j]], place_[at_[to]]);
    }

    Dense<T> a_;
    const GebalOutputs<T> &outputs_;
    Buffer<Vertex> at_, place_, witness_; // the original index at each place, and the reverse
};

// Each exponent also scales a column above the active block and a row to the right of it. Their
// largest entries must neither overflow nor underflow.
template <class T>
ExponentBounds bounds_of(Arena &arena, Dense<const T> a, lapack::Active active) {
    constexpr Offset safe = safe_exponent<T>;
    const Vertex size = active.end - active.begin;
    ExponentBounds bounds{{arena, size, 1 - safe}, {arena, size, safe - 1}};
    const Buffer<RealOf<T>> rows(arena, size, 0);
    for (Vertex j = active.end; j < a.cols; ++j)
        for (Vertex i = 0; i < size; ++i)
            rows[i] = std::max(rows[i], larger_part(a(active.begin + i, j)));
    for (Vertex i = 0; i < size; ++i) {
        const auto keep_near = [&](Offset centre) {
            bounds.low[i] = std::max(bounds.low[i], std::min<Offset>(centre - safe, 0));
            bounds.high[i] = std::min(bounds.high[i], std::max<Offset>(centre + safe, 0));
        };
        const RealOf<T> column =
            largest_entry<T>({&a(0, active.begin + i), active.begin, 1, a.stride});
        if (column > 0)
            keep_near(-exponent_of(column));
        if (rows[i] > 0)
            keep_near(exponent_of(rows[i]));
    }
    return bounds;
}

// The probes can miss a single localised eigenvector. A dense matrix can afford to have them all
// computed, and so the residuals are measured, not estimated.
template <class T>
class GebalConditions final : public Conditions {
  public:
    GebalConditions(Context &context, Dense<const T> a, lapack::Active active,
                    const ComplexCsc &block, const ExponentBounds &bounds, ConstExponents classical)
        : context_(context), a_(a), active_(active), block_(block), bounds_(bounds),
          classical_(classical) {
        protect = {context.options.vectors, context.options.left_vectors};
        dense = true;
    }

    [[nodiscard]] bool fits(ConstExponents e) const override {
        for (Vertex i = 0; i < e.size(); ++i)
            if (e[i] < bounds_.low[i] || e[i] > bounds_.high[i])
                return false;
        using Limits = std::numeric_limits<RealOf<T>>;
        return block_.stays_in_range(e, Limits::min_exponent, Limits::max_exponent);
    }

    double vector_excess(ConstExponents e, double /*estimate*/) override {
        const double residual = worst_residual(e);
        if (residual > allowed_ && !std::exchange(compared_, true))
            allowed_ = std::max(allowed_, 4 * worst_residual(classical_));
        return std::log2(std::min(residual, 1e3) / allowed_);
    }

  private:
    double worst_residual(ConstExponents e) {
        Arena &scratch = context_.scratch;
        const Vertex n = a_.rows;
        context_.monitor.report("probes", ++context_.statistics.probes, infinity);
        const Buffer<Offset> all(scratch, n, 0);
        all.slice(active_.begin, active_.end).copy_from(e);
        const Buffer<ComplexOf<T>> w(scratch, n);
        const OwnedDense<T> left(scratch, n, protect.left ? n : 0),
            right(scratch, n, protect.right ? n : 0);
        if (solve_scaled<T>(scratch, a_, all, active_, {w, left, right}) > 0)
            return infinity;
        const UnitProblem<T> problem(scratch, a_, w);
        const Buffer<double> residuals(scratch, 2 * Offset{n}, 0);
        if (protect.left)
            problem.residuals(true, left.view(), 0, residuals.slice(0, n));
        if (protect.right)
            problem.residuals(false, right.view(), 0, residuals.slice(n, residuals.size()));
        return extent_of(residuals).high;
    }

    Context &context_;
    Dense<const T> a_;
    lapack::Active active_;
    const ComplexCsc &block_;
    const ExponentBounds &bounds_;
    ConstExponents classical_;
    double allowed_ = 3 * good_residual<T>(a_.rows);
    bool compared_ = false;
};

} // namespace

template <class T>
void gebal(Context &context, BalanceJob job, Dense<T> a, double largest,
           const GebalOutputs<T> &outputs) {
    Arena &scratch = context.scratch;
    if (job.permute)
        Isolation<T>(scratch, a, outputs).run();
    const lapack::Active active{outputs.ilo - 1, outputs.ihi};
    if (!job.scale || active.end - active.begin < 2)
        return;
    const Dense<const T> block = a.view().block(active.begin, active.end);
    const ExponentBounds bounds = bounds_of(scratch, a.view(), active);
    const Buffer<Offset> all(scratch, a.rows, 0);
    const Exponents e = all.slice(active.begin, active.end);
    if (!balance_classically(context, block, largest, bounds, e) || !context.options.guard) {
        const ComplexCsc columns = compress(scratch, block);
        GebalConditions<T> conditions(context, a.view(), active, columns, bounds, e);
        improve_balancing(context, columns, conditions, e);
    }
    if (std::ranges::any_of(e, [](Offset exponent) { return exponent != 0; }))
        scale_dense<T>(scratch, a.view(), all, 0, a);
    for (Vertex i = active.begin; i < active.end; ++i)
        outputs.scale[i] = times_power_of_two(RealOf<T>{1}, all[i]);
}

#define INSTANTIATE(T)                                                                             \
    template void gebal(Context &, BalanceJob, Dense<T>, double, const GebalOutputs<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
