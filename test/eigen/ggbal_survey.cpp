#include "eigen/ggbal_survey.hpp"

#include "eigen/errors.hpp"
#include "eigen/exact.hpp"
#include "eigen/packed.hpp"

#include <algorithm>

using Size = const int *;
using Flag = const char *;
using FloatComplex = std::complex<float>;
using cbalance::testing::Complex;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define BALANCING(x, T, R)                                                                         \
    void x##ggbal_(Flag, Size, T *, Size, T *, Size, int *, int *, R *, R *, R *, int *, size_t);  \
    void x##ggbak_(Flag, Flag, Size, Size, Size, const R *, const R *, Size, T *, Size, int *,     \
                   size_t, size_t)
#define REAL_ROUTINES(x, T)                                                                        \
    BALANCING(x, T, T);                                                                            \
    void x##ggev_(Flag, Flag, Size, T *, Size, T *, Size, T *, T *, T *, T *, Size, T *, Size,     \
                  T *, Size, int *, size_t, size_t)
#define COMPLEX_ROUTINES(x, T, R)                                                                  \
    BALANCING(x, T, R);                                                                            \
    void x##ggev_(Flag, Flag, Size, T *, Size, T *, Size, T *, T *, T *, Size, T *, Size, T *,     \
                  Size, R *, int *, size_t, size_t)
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {
REAL_ROUTINES(s, float);
REAL_ROUTINES(d, double);
COMPLEX_ROUTINES(c, FloatComplex, float);
COMPLEX_ROUTINES(z, Complex, double);
}

namespace cbalance::testing {
namespace {

// call(n, a, b, result, lscale, rscale) returns the status.
template <class Call>
BalancedPencil balanced_by(char job, const Pencil &pencil, Call call) {
    return with_scalar(pencil.a.precision, [&]<class T>(T) {
        Packed<T> a(pencil.a), b(pencil.b);
        std::vector<RealOf<T>> lscale(pencil.a.rows), rscale(pencil.a.rows);
        BalancedPencil result;
        result.job = job;
        result.status =
            call(static_cast<int>(pencil.a.rows), a, b, result, lscale.data(), rscale.data());
        result.pencil = {a.unpack(), b.unpack()};
        result.lscale.assign(lscale.begin(), lscale.end());
        result.rscale.assign(rscale.begin(), rscale.end());
        return result;
    });
}

template <class T>
PencilSolution typed_ggev(const Pencil &pencil) {
    const size_t size = pencil.a.rows;
    const int n = static_cast<int>(size), lwork = 100 * n;
    Packed<T> a(pencil.a), b(pencil.b), left(pencil.a), right(pencil.a);
    std::vector<T> alpha(size), beta(size), work(100 * size);
    std::vector<RealOf<T>> imaginary(size), reals(8 * size);
    int info = 0;
    const auto ggev = routine_for<T>(sggev_, dggev_, cggev_, zggev_);
    if constexpr (RealScalar<T>)
        ggev("V", "V", &n, a.data(), &a.ld, b.data(), &b.ld, alpha.data(), imaginary.data(),
             beta.data(), left.data(), &left.ld, right.data(), &right.ld, work.data(), &lwork,
             &info, 1, 1);
    else
        ggev("V", "V", &n, a.data(), &a.ld, b.data(), &b.ld, alpha.data(), beta.data(), left.data(),
             &left.ld, right.data(), &right.ld, work.data(), &lwork, reals.data(), &info, 1, 1);
    PencilSolution result{info,
                          {alpha.begin(), alpha.end()},
                          {beta.begin(), beta.end()},
                          left.unpack(),
                          right.unpack()};
    for (size_t j = 0; j < size; ++j)
        result.alpha[j] += Complex(0, imaginary[j]);
    return result;
}

// NaN counts as 1.
double capped(double error) {
    return error < 1 ? error : 1;
}

double length(const Spectrum &x) {
    double sum = 0;
    for (const Complex value : x)
        sum = std::hypot(sum, std::abs(value));
    return sum;
}

double chordal_error(const PencilSolution &solution, const Spectrum &truth) {
    const size_t n = solution.alpha.size();
    Vector from_true(n, 1), from_computed(n, 1);
    for (size_t i = 0; i < n; ++i) {
        const Complex top = i < truth.size() ? truth[i] : 1, bottom = i < truth.size() ? 1 : 0;
        for (size_t j = 0; j < n; ++j) {
            const Complex alpha = solution.alpha[j], beta = solution.beta[j];
            const double distance = capped(std::abs(alpha * bottom - beta * top) /
                                           length({alpha, beta}) / length({top, bottom}));
            from_true[i] = std::min(from_true[i], distance);
            from_computed[j] = std::min(from_computed[j], distance);
        }
    }
    return std::max(std::ranges::max(from_true), std::ranges::max(from_computed));
}

double worst_relative_error(const PencilSolution &solution, const Spectrum &truth) {
    double worst = 0;
    for (const Complex value : truth) {
        double nearest = value == 0.0 ? 0 : 1;
        for (size_t j = 0; j < solution.alpha.size(); ++j)
            nearest =
                std::min(nearest, capped(std::abs(solution.alpha[j] / solution.beta[j] - value) /
                                         std::abs(value)));
        worst = std::max(worst, nearest);
    }
    return worst;
}

double worst_residual(const Pencil &pencil, const PencilSolution &solution, const Dense &x) {
    const size_t n = x.rows;
    const double of_a = length(pencil.a.values), of_b = length(pencil.b.values);
    double worst = 0;
    for (size_t k = 0; k < n; ++k) {
        const Complex alpha = solution.alpha[k], beta = solution.beta[k];
        Spectrum residual(n), vector(n);
        for (size_t j = 0; j < n; ++j) {
            vector[j] = x(j, k);
            for (size_t i = 0; i < n; ++i)
                residual[i] += (beta * pencil.a(i, j) - alpha * pencil.b(i, j)) * x(j, k);
        }
        worst = std::max(worst, capped(length(residual) / length(vector) /
                                       (std::abs(beta) * of_a + std::abs(alpha) * of_b)));
    }
    return worst;
}

} // namespace

BalancedPencil our_ggbal(cbalance_handle *h, char job, const Pencil &pencil) {
    return balanced_by(job, pencil,
                       [&]<class T>(int n, Packed<T> &a, Packed<T> &b, BalancedPencil &out,
                                    auto *lscale, auto *rscale) {
                           return routine_for<T>(cbalance_sggbal, cbalance_dggbal, cbalance_cggbal,
                                                 cbalance_zggbal)(
                               h, job, n, a.data(), a.ld, b.data(), b.ld, &out.ilo, &out.ihi,
                               lscale, rscale, nullptr, 0);
                       });
}

BalancedPencil lapack_ggbal(char job, const Pencil &pencil) {
    return balanced_by(job, pencil,
                       [&]<class T>(int n, Packed<T> &a, Packed<T> &b, BalancedPencil &out,
                                    auto *lscale, auto *rscale) {
                           std::vector<RealOf<T>> work(6 * pencil.a.rows + 1);
                           int info = 0;
                           routine_for<T>(sggbal_, dggbal_, cggbal_, zggbal_)(
                               &job, &n, a.data(), &a.ld, b.data(), &b.ld, &out.ilo, &out.ihi,
                               lscale, rscale, work.data(), &info, 1);
                           return info;
                       });
}

Dense lapack_ggbak(const BalancedPencil &balanced, char side, const Dense &v) {
    return with_scalar(v.precision, [&]<class T>(T) {
        const std::vector<RealOf<T>> lscale(balanced.lscale.begin(), balanced.lscale.end()),
            rscale(balanced.rscale.begin(), balanced.rscale.end());
        const int n = static_cast<int>(v.rows), m = static_cast<int>(v.cols);
        Packed<T> x(v);
        int info = 0;
        routine_for<T>(sggbak_, dggbak_, cggbak_,
                       zggbak_)(&balanced.job, &side, &n, &balanced.ilo, &balanced.ihi,
                                lscale.data(), rscale.data(), &m, x.data(), &x.ld, &info, 1, 1);
        if (info != 0)
            throw std::runtime_error("xGGBAK refused its arguments");
        return x.unpack();
    });
}

PencilSolution lapack_ggev(const Pencil &pencil) {
    return with_scalar(pencil.a.precision, [&]<class T>(T) { return typed_ggev<T>(pencil); });
}

PencilErrors pencil_errors(const Pencil &given, const BalancedPencil &balanced,
                           const Spectrum &truth) {
    // xGGBAL can overflow.
    if (!std::isfinite(length(balanced.pencil.a.values) + length(balanced.pencil.b.values)))
        return {};
    const PencilSolution solution = lapack_ggev(balanced.pencil);
    if (solution.info != 0)
        return {};
    const auto back = [&](char side, const Dense &v) {
        return complex_vectors(lapack_ggbak(balanced, side, v), solution.alpha);
    };
    return {chordal_error(solution, truth), worst_relative_error(solution, truth),
            worst_residual(given, solution, back('R', solution.right)),
            worst_residual({transposed(given.a), transposed(given.b)}, solution,
                           conjugated(back('L', solution.left)))};
}

std::optional<PencilComparison> compare_balancings(cbalance_handle *h, const Pencil &pencil) {
    const std::optional<Spectrum> truth = exact_finite_spectrum(pencil.a, pencil.b);
    if (!truth)
        return {};
    const BalancedPencil ours = our_ggbal(h, 'B', pencil);
    if (ours.status != CBALANCE_OK)
        throw std::runtime_error("xggbal returned " + std::to_string(ours.status));
    return PencilComparison{pencil_errors(pencil, lapack_ggbal('N', pencil), *truth),
                            pencil_errors(pencil, lapack_ggbal('B', pencil), *truth),
                            pencil_errors(pencil, ours, *truth), error_floor(pencil.a)};
}

} // namespace cbalance::testing
