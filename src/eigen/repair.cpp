#include "eigen/repair.hpp"

#include "eigen/lapack.hpp"
#include "eigen/residuals.hpp"
#include "eigen/shifted_solve.hpp"
#include "support/random.hpp"
#include "support/sums.hpp"

#include <optional>

namespace cbalance {
namespace {

// a 2^shift = Q H Q^H, with entries of about 1 at most.
template <class T>
class InverseIteration {
    using Lapack = lapack::Routines<T>;

  public:
    InverseIteration(Arena &scratch, Dense<const T> a, double largest)
        : scratch_(scratch), n_(a.rows), shift_(largest > 0 ? -exponent_of(largest) : 0),
          h_(scratch, n_, n_), flipped_(scratch, n_, n_), q_(scratch, n_, n_) {
        scale_dense<T>(scratch, a, {}, shift_, h_);
        Lapack::hessenberg(scratch, h_, {0, n_}, q_);
        for (Vertex j = 0; j < n_; ++j)
            for (Vertex i = 0; i < n_; ++i)
                flipped_(i, j) = conjugate(h_(n_ - 1 - j, n_ - 1 - i));
    }

    // Replaces each vector by an approximation to the right (or left) singular vector of the least
    // singular value of a - w I. Work is complex if the vectors are pairs of real columns.
    template <class Work>
    void improve(bool left, Span<const ComplexOf<T>> w, Dense<T> v) {
        constexpr Vertex width = parts_of<Work, T>;
        const Vertex count = v.cols / width;
        const OwnedDense<T> rotated(scratch_, n_, v.cols);
        const auto vector = [&](Vertex k) { return rotated.columns(k * width, (k + 1) * width); };
        const OwnedDense<Work> x(scratch_, count, n_);
        const Buffer<Work> shifts(scratch_, count);
        Lapack::multiply(true, q_.view(), v.view(), rotated);
        for (Vertex k = 0; k < count; ++k) {
            shifts[k] = narrowed<Work>(times_power_of_two(w[k * width], shift_));
            // The noise keeps the start from being orthogonal to what is sought.
            for (Vertex i = 0; i < n_; ++i)
                x(k, i) = narrowed<Work>(component(vector(k), i)) +
                          static_cast<RealOf<T>>((random_.uniform() - 0.5) / n_);
        }
        solve<Work>(!left, shifts, x);
        solve<Work>(left, shifts, x);
        for (Vertex k = 0; k < count; ++k)
            for (Vertex i = 0; i < n_; ++i)
                set_component(vector(k), i, x(k, i));
        Lapack::multiply(false, q_.view(), rotated.view(), v);
    }

  private:
    template <class Work>
    static Work narrowed(ComplexOf<T> value) {
        if constexpr (is_complex<Work>)
            return value;
        else
            return value.real();
    }

    // H^H in reverse order is upper Hessenberg too.
    template <class Work>
    void solve(bool adjoint, Span<Work> shifts, Dense<Work> x) {
        const auto flip = [&] {
            for (Vertex i = 0; adjoint && i < n_ / 2; ++i)
                std::ranges::swap_ranges(x.column(i), x.column(n_ - 1 - i));
            for (Work &shift : shifts)
                shift = adjoint ? conjugate(shift) : shift;
        };
        flip();
        solve_shifted<T, Work>(scratch_, (adjoint ? flipped_ : h_).view(), shifts, x);
        flip();
        const Buffer<RealOf<T>> largest(scratch_, x.rows, std::numeric_limits<RealOf<T>>::min());
        for (Vertex i = 0; i < n_; ++i)
            for (Vertex k = 0; k < x.rows; ++k)
                largest[k] = std::max(largest[k], larger_part(x(k, i)));
        for (Vertex i = 0; i < n_; ++i)
            for (Vertex k = 0; k < x.rows; ++k)
                x(k, i) /= largest[k];
    }

    Arena &scratch_;
    Vertex n_;
    Offset shift_;
    OwnedDense<T> h_, flipped_, q_;
    Random random_{1};
};

template <class T>
class Repair {
  public:
    Repair(Context &context, Dense<const T> a, double largest, const Spectrum<T> &spectrum)
        : context_(context), a_(a), largest_(largest), spectrum_(spectrum),
          residuals_(context.scratch, a, largest) {}

    void check_side(bool left) {
        const Buffer<double> residual =
            residuals_.of(left, spectrum_.values, spectrum_.side(left).view());
        if (extent_of(residual).high > good_residual<T>(a_.rows)) {
            const Buffer<double> before = copy_of(context_.scratch, residual);
            for (int attempt = 0; attempt < 2; ++attempt) {
                mend_all<T>(left, residual);
                if constexpr (!is_complex<T>)
                    mend_all<ComplexOf<T>>(left, residual);
            }
            for_each_vector<T>(spectrum_.values, [&](Vertex j, Vertex width) {
                context_.statistics.repaired += residual[j] < before[j] ? width : 0;
            });
        }
        double &worst = context_.statistics.vector_residual;
        worst = std::max(worst, extent_of(residual).high);
    }

  private:
    // Those of the failed vectors that have Work's width, in batches that fit the cache.
    template <class Work>
    void mend_all(bool left, Vector residual) {
        constexpr Vertex batch = 64;
        const Buffer<Vertex> failed(context_.scratch, a_.rows);
        Vertex count = 0;
        for_each_vector<T>(spectrum_.values, [&](Vertex j, Vertex width) {
            if (width == parts_of<Work, T> && residual[j] > good_residual<T>(a_.rows))
                failed[count++] = j;
        });
        for (Vertex first = 0; first < count; first += batch) {
            if (!context_.monitor.allows("repair", failed[first], residual[failed[first]]))
                return;
            mend<Work>(left, failed.slice(first, std::min(first + batch, count)), residual);
        }
    }

    template <class Work>
    void mend(bool left, Span<const Vertex> failed, Vector residual) {
        constexpr Vertex width = parts_of<Work, T>;
        const Vertex columns = width * static_cast<Vertex>(failed.size());
        const Dense<T> v = spectrum_.side(left);
        if (!iteration_)
            iteration_.emplace(context_.scratch, a_, largest_);
        const OwnedDense<T> mended(context_.scratch, a_.rows, columns);
        const Buffer<ComplexOf<T>> w(context_.scratch, columns);
        for (Vertex k = 0; k < columns; ++k) {
            const Vertex j = failed[k / width];
            w[k] = spectrum_.values[j + k % width];
            mended.column(k).copy_from(v.column(j + k % width));
            // LAPACK's back substitution can overflow, and then there is nothing to start from.
            if (residual[j] == infinity)
                mended.column(k).fill(0);
        }
        iteration_->template improve<Work>(left, w, mended);
        for (Vertex k = 0; k < columns; k += width)
            lapack::Routines<T>::standardise(mended.columns(k, k + width));
        const Buffer<double> after = residuals_.of(left, w, mended.view());
        for (Vertex k = 0; k < columns; k += width) {
            if (const Vertex j = failed[k / width]; after[k] < residual[j]) {
                v.columns(j, j + width).copy_from(mended.view().columns(k, k + width));
                residual[j] = after[k];
            }
        }
    }

    Context &context_;
    Dense<const T> a_;
    double largest_;
    const Spectrum<T> &spectrum_;
    Residuals<T> residuals_;
    std::optional<InverseIteration<T>> iteration_;
};

} // namespace

template <class T>
void check_and_repair(Context &context, Dense<const T> a, double largest,
                      const Spectrum<T> &spectrum) {
    context.statistics.repaired = 0;
    context.statistics.vector_residual = 0;
    if (!spectrum.has_vectors())
        return;
    Repair<T> repair(context, a, largest, spectrum);
    for (const bool left : {true, false})
        if (spectrum.side(left).cols > 0)
            repair.check_side(left);
}

#define INSTANTIATE(T)                                                                             \
    template void check_and_repair(Context &, Dense<const T>, double, const Spectrum<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
