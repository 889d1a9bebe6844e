#include "eigen/repair.hpp"

#include "eigen/vectors.hpp"
#include "support/random.hpp"
#include "support/sums.hpp"

#include <optional>

namespace cbalance {
namespace {

// (H - w I) G = R, with G a product of rotations and R upper triangular, in the arithmetic of Work.
template <class Work>
class ShiftedHessenberg {
    using Lapack = lapack::Routines<Work>;

  public:
    ShiftedHessenberg(Arena &arena, Vertex n)
        : r_(arena, n, n), rotations_(arena, n), x_(arena, n) {}

    // Replaces v by an approximation to the right (or left) singular vector of the least singular value.
    template <class T>
    void improve(Dense<const T> h, Work w, bool left, Dense<T> v) {
        factor(h, w);
        // The noise keeps the start from being orthogonal to what is sought.
        Random random(1);
        for (Vertex i = 0; i < v.rows; ++i) {
            const ComplexOf<T> start =
                component(v, i) + static_cast<RealOf<T>>((random.uniform() - 0.5) / v.rows);
            if constexpr (is_complex<Work>)
                x_[i] = start;
            else
                x_[i] = start.real();
        }
        if (!left)
            for (Vertex j = v.rows - 1; j > 0; --j)
                turn(j, {rotations_[j].c, conjugate(rotations_[j].s)});
        solve(!left);
        solve(left);
        if (!left)
            for (Vertex j = 1; j < v.rows; ++j)
                turn(j, {rotations_[j].c, -conjugate(rotations_[j].s)});
        for (Vertex i = 0; i < v.rows; ++i)
            set_component(v, i, x_[i]);
    }

  private:
    template <class T>
    void factor(Dense<const T> h, Work w) {
        const Vertex n = h.rows;
        const auto load = [&](Vertex j) {
            std::copy_n(h.column(j).begin(), std::min(j + 2, n), r_.column(j).begin());
            r_(j, j) -= w;
        };
        load(n - 1);
        for (Vertex j = n - 1; j > 0; --j) {
            load(j - 1);
            rotations_[j] = Lapack::rotation(r_(j, j), r_(j, j - 1));
            Lapack::rotate(rotations_[j], r_.column(j).slice(0, j + 1),
                           r_.column(j - 1).slice(0, j + 1));
        }
        // Moving H by far less than its rounding keeps R regular, and the start's part in the result.
        const RealOf<Work> least = std::numeric_limits<RealOf<Work>>::epsilon() / 16;
        for (Vertex j = 0; j < n; ++j)
            r_(j, j) = larger_part(r_(j, j)) < least ? least : r_(j, j);
    }

    // x = R^-1 x or R^-H x, normalised. The growth can pass any range, so x is scaled down on the way.
    // (xLATRS does the same, but its complex versions overflow on these matrices.)
    void solve(bool adjoint) {
        const Vertex n = r_.rows;
        for (Vertex step = 0; step < n; ++step) {
            const Vertex j = adjoint ? step : n - 1 - step;
            const Span<Work> above = r_.column(j).slice(0, j), head = x_.slice(0, j);
            x_[j] = adjoint ? (x_[j] - Lapack::dot(above, head)) / conjugate(r_(j, j))
                            : x_[j] / r_(j, j);
            if (exponent_of(x_[j]) > std::numeric_limits<RealOf<Work>>::max_exponent / 4)
                normalise<Work>(x_);
            if (!adjoint)
                Lapack::add_multiple(-x_[j], above, head);
        }
        normalise<Work>(x_);
    }

    void turn(Vertex j, typename Lapack::Rotation rotation) {
        Lapack::rotate(rotation, x_.slice(j, j + 1), x_.slice(j - 1, j));
    }

    OwnedDense<Work> r_;
    Buffer<typename Lapack::Rotation> rotations_;

    Buffer<Work> x_;
};

template <class T>
class Repair {
    using Lapack = lapack::Routines<T>;

  public:
    Repair(Context &context, const UnitProblem<T> &problem)
        : context_(context), problem_(problem), n_(problem.a.rows), h_(context.scratch, n_, n_),
          q_(context.scratch, n_, n_), rotated_(context.scratch, n_, 2),
          mended_(context.scratch, n_, 2) {
        h_.copy_from(problem.a.view());
        Lapack::hessenberg(context.scratch, h_, {0, n_}, q_);
    }

    // v is the vector of eigenvalue j. Returns its residual afterwards.
    double mend(bool left, Vertex j, Dense<T> v, double residual) {
        const Dense<T> rotated = rotated_.columns(0, v.cols), mended = mended_.columns(0, v.cols);
        const ComplexOf<T> w = problem_.w[j];
        for (int attempt = 0; attempt < 2 && residual > good_residual<T>(n_); ++attempt) {
            Lapack::multiply(true, q_.view(), v.view(), rotated);
            // LAPACK's back substitution can overflow, and then there is nothing to start from.
            for (Vertex part = 0; residual == infinity && part < v.cols; ++part)
                rotated.column(part).fill(0);
            if (v.cols == 2)
                solver(complex_).improve(h_.view(), w, left, rotated);
            else if constexpr (is_complex<T>)
                solver(own_).improve(h_.view(), w, left, rotated);
            else
                solver(own_).improve(h_.view(), w.real(), left, rotated);
            Lapack::multiply(false, q_.view(), rotated.view(), mended);
            rescale(mended, {}, 1);
            std::array<double, 2> after{};
            problem_.residuals(left, mended.view(), j, {after.data(), v.cols});
            if (!(after[0] < residual))
                break;
            v.copy_from(mended.view());
            residual = after[0];
        }
        return residual;
    }

  private:
    template <class Solver>
    Solver &solver(std::optional<Solver> &lazy) {
        return lazy ? *lazy : lazy.emplace(context_.scratch, n_);
    }

    Context &context_;
    const UnitProblem<T> &problem_;
    Vertex n_;
    OwnedDense<T> h_, q_, rotated_, mended_;
    std::optional<ShiftedHessenberg<T>> own_;
    std::optional<ShiftedHessenberg<ComplexOf<T>>> complex_;
};

} // namespace

template <class T>
void check_and_repair(Context &context, Dense<const T> a, const Spectrum<T> &spectrum) {
    const UnitProblem<T> problem(context.scratch, a, spectrum.values);
    const Buffer<double> residual(context.scratch, a.rows);
    std::optional<Repair<T>> repair;
    Statistics &statistics = context.statistics;
    for (const bool left : {true, false}) {
        const Dense<T> v = left ? spectrum.left : spectrum.right;
        if (v.cols == 0)
            continue;
        problem.residuals(left, v.view(), 0, residual);
        for_each_vector<T>(problem.w, [&](Vertex j, Vertex width) {
            if (residual[j] > good_residual<T>(a.rows) &&
                context.monitor.allows("repair", j, residual[j])) {
                if (!repair)
                    repair.emplace(context, problem);
                const double after = repair->mend(left, j, v.columns(j, j + width), residual[j]);
                statistics.repaired += after < residual[j] ? width : 0;
                residual[j] = after;
            }
            statistics.vector_residual = std::max(statistics.vector_residual, residual[j]);
        });
    }
    if (statistics.vector_residual > 100 * good_residual<T>(a.rows))
        context.message.next().append("an eigenvector is left with a relative residual of %.2g",
                                      statistics.vector_residual);
}

#define INSTANTIATE(T)                                                                             \
    template void check_and_repair(Context &, Dense<const T>, const Spectrum<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
