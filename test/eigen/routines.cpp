#include "eigen/routines.hpp"

#include "eigen/packed.hpp"

using Size = const int *;
using Flag = const char *;
using FloatComplex = std::complex<float>;
using cbalance::testing::Complex;

// The trailing arguments are the lengths of the character arguments.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define COMMON_ROUTINES(x, T, R)                                                                   \
    void x##gebal_(Flag, Size, T *, Size, int *, int *, R *, int *, size_t);                       \
    void x##gebak_(Flag, Flag, Size, Size, Size, const R *, Size, T *, Size, int *, size_t,        \
                   size_t);                                                                        \
    void x##gehrd_(Size, Size, Size, T *, Size, T *, T *, Size, int *)
#define REAL_ROUTINES(x, T)                                                                        \
    COMMON_ROUTINES(x, T, T);                                                                      \
    void x##geev_(Flag, Flag, Size, T *, Size, T *, T *, T *, Size, T *, Size, T *, Size, int *,   \
                  size_t, size_t);                                                                 \
    void x##geevx_(Flag, Flag, Flag, Flag, Size, T *, Size, T *, T *, T *, Size, T *, Size, int *, \
                   int *, T *, T *, T *, T *, T *, Size, int *, int *, size_t, size_t, size_t,     \
                   size_t)
#define COMPLEX_ROUTINES(x, T, R)                                                                  \
    COMMON_ROUTINES(x, T, R);                                                                      \
    void x##geev_(Flag, Flag, Size, T *, Size, T *, T *, Size, T *, Size, T *, Size, R *, int *,   \
                  size_t, size_t);                                                                 \
    void x##geevx_(Flag, Flag, Flag, Flag, Size, T *, Size, T *, T *, Size, T *, Size, int *,      \
                   int *, R *, R *, R *, R *, T *, Size, R *, int *, size_t, size_t, size_t,       \
                   size_t)
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {
REAL_ROUTINES(s, float);
REAL_ROUTINES(d, double);
COMPLEX_ROUTINES(c, FloatComplex, float);
COMPLEX_ROUTINES(z, Complex, double);
void dsterf_(Size, double *, double *, int *);
void zgesv_(Size, Size, Complex *, Size, int *, Complex *, Size, int *);
void zgemm_(Flag, Flag, Size, Size, Size, const Complex *, const Complex *, Size, const Complex *,
            Size, const Complex *, Complex *, Size, size_t, size_t);
}

namespace cbalance::testing {
namespace {

int order(const Dense &a) {
    return static_cast<int>(a.rows);
}

// More than the blocked algorithms ask for.
template <class T>
struct Scratch {
    explicit Scratch(int n)
        : length(200 * n + 8192), work(static_cast<size_t>(length)),
          reals(5 * static_cast<size_t>(n) + 1) {}
    int length;
    std::vector<T> work;
    std::vector<RealOf<T>> reals;
};

// call(a, scale, result) sets the status, ilo and ihi.
template <class Call>
Balanced run_gebal(const Dense &a, Call call) {
    return with_scalar(a.precision, [&]<class T>(T) {
        Packed<T> b(a);
        Packed<RealOf<T>> scale(a.precision, a.rows, 1);
        Balanced result;
        call(b, scale.data(), result);
        result.b = b.unpack();
        for (const Complex x : scale.unpack().values)
            result.scale.push_back(x.real());
        return result;
    });
}

template <class T>
struct GeevArrays {
    Packed<T> a, w, wi, vl, vr;
};

// call(arrays) returns the status.
template <class Call>
Eigensystem run_geev(char jobvl, char jobvr, const Dense &a, Call call) {
    return with_scalar(a.precision, [&]<class T>(T) {
        const Precision p = a.precision;
        const size_t n = a.rows;
        const auto vectors = [&](char job) {
            return Packed<T>(p, n, job == 'V' || job == 'v' ? n : 0);
        };
        GeevArrays<T> x{Packed<T>(a), {p, n, 1}, {p, n, 1}, vectors(jobvl), vectors(jobvr)};
        const int status = call(x);
        Eigensystem result{status, x.w.unpack().values, x.vl.unpack(), x.vr.unpack(), x.a.unpack()};
        const Dense wi = x.wi.unpack();
        for (size_t j = 0; RealScalar<T> && j < n; ++j)
            result.w[j].imag(wi(j, 0).real());
        return result;
    });
}

} // namespace

Balanced gebal(cbalance_handle *h, char job, const Dense &a) {
    return run_gebal(a, [&]<class T>(Packed<T> &b, RealOf<T> *scale, Balanced &out) {
        out.status =
            routine_for<T>(cbalance_sgebal, cbalance_dgebal, cbalance_cgebal, cbalance_zgebal)(
                h, job, order(a), b.data(), b.ld, &out.ilo, &out.ihi, scale, nullptr, 0);
    });
}

Eigensystem geev(cbalance_handle *h, char jobvl, char jobvr, const Dense &a) {
    return run_geev(jobvl, jobvr, a, [&]<class T>(GeevArrays<T> &x) {
        const auto call = [&](auto... w) {
            return routine_for<T>(cbalance_sgeev, cbalance_dgeev, cbalance_cgeev, cbalance_zgeev)(
                h, jobvl, jobvr, order(a), x.a.data(), x.a.ld, w..., x.vl.data(), x.vl.ld,
                x.vr.data(), x.vr.ld, nullptr, 0);
        };
        if constexpr (RealScalar<T>)
            return call(x.w.data(), x.wi.data());
        else
            return call(x.w.data());
    });
}

Balanced lapack::gebal(char job, const Dense &a) {
    const int n = order(a);
    return run_gebal(a, [&]<class T>(Packed<T> &b, RealOf<T> *scale, Balanced &out) {
        routine_for<T>(sgebal_, dgebal_, cgebal_, zgebal_)(&job, &n, b.data(), &b.ld, &out.ilo,
                                                           &out.ihi, scale, &out.status, 1);
    });
}

Dense lapack::gebak(char job, char side, const Balanced &balanced, const Dense &v) {
    return with_scalar(v.precision, [&]<class T>(T) {
        const int n = order(v), m = static_cast<int>(v.cols);
        const std::vector<RealOf<T>> scale(balanced.scale.begin(), balanced.scale.end());
        Packed<T> x(v);
        int info = 0;
        routine_for<T>(sgebak_, dgebak_, cgebak_, zgebak_)(&job, &side, &n, &balanced.ilo,
                                                           &balanced.ihi, scale.data(), &m,
                                                           x.data(), &x.ld, &info, 1, 1);
        if (info != 0)
            throw std::runtime_error("xGEBAK refuses argument " + std::to_string(-info));
        return x.unpack();
    });
}

Eigensystem lapack::geev(char jobvl, char jobvr, const Dense &a) {
    return run_geev(jobvl, jobvr, a, [&]<class T>(GeevArrays<T> &x) {
        const auto routine = routine_for<T>(sgeev_, dgeev_, cgeev_, zgeev_);
        const int n = order(a);
        Scratch<T> s(n);
        int info = 0;
        if constexpr (RealScalar<T>)
            routine(&jobvl, &jobvr, &n, x.a.data(), &x.a.ld, x.w.data(), x.wi.data(), x.vl.data(),
                    &x.vl.ld, x.vr.data(), &x.vr.ld, s.work.data(), &s.length, &info, 1, 1);
        else
            routine(&jobvl, &jobvr, &n, x.a.data(), &x.a.ld, x.w.data(), x.vl.data(), &x.vl.ld,
                    x.vr.data(), &x.vr.ld, s.work.data(), &s.length, s.reals.data(), &info, 1, 1);
        return info;
    });
}

Eigensystem lapack::geev_unbalanced(char jobvl, char jobvr, const Dense &a) {
    return run_geev(jobvl, jobvr, a, [&]<class T>(GeevArrays<T> &x) {
        const auto routine = routine_for<T>(sgeevx_, dgeevx_, cgeevx_, zgeevx_);
        const int n = order(a);
        Scratch<T> s(n);
        RealOf<T> norm = 0, *scale = s.reals.data(), *rconde = scale + n, *rcondv = rconde + n;
        int ilo = 0, ihi = 0, unused = 0, info = 0;
        if constexpr (RealScalar<T>)
            routine("N", &jobvl, &jobvr, "N", &n, x.a.data(), &x.a.ld, x.w.data(), x.wi.data(),
                    x.vl.data(), &x.vl.ld, x.vr.data(), &x.vr.ld, &ilo, &ihi, scale, &norm, rconde,
                    rcondv, s.work.data(), &s.length, &unused, &info, 1, 1, 1, 1);
        else
            routine("N", &jobvl, &jobvr, "N", &n, x.a.data(), &x.a.ld, x.w.data(), x.vl.data(),
                    &x.vl.ld, x.vr.data(), &x.vr.ld, &ilo, &ihi, scale, &norm, rconde, rcondv,
                    s.work.data(), &s.length, rcondv + n, &info, 1, 1, 1, 1);
        return info;
    });
}

Eigensystem lapack::solve_balanced(char jobvl, char jobvr, const Balanced &balanced) {
    Eigensystem result = geev_unbalanced(jobvl, jobvr, balanced.b);
    result.left = gebak('B', 'L', balanced, result.left);
    result.right = gebak('B', 'R', balanced, result.right);
    if (balanced.status != 0)
        result.status = balanced.status;
    return result;
}

Dense lapack::hessenberg_form(const Dense &a) {
    const Dense reduced = with_scalar(a.precision, [&]<class T>(T) {
        const int n = order(a), first = 1;
        Packed<T> h(a);
        std::vector<T> tau(a.rows);
        Scratch<T> s(n);
        int info = 0;
        routine_for<T>(sgehrd_, dgehrd_, cgehrd_, zgehrd_)(
            &n, &first, &n, h.data(), &h.ld, tau.data(), s.work.data(), &s.length, &info);
        return h.unpack();
    });
    return tabulate(a.precision, a.rows,
                    [&](size_t i, size_t j) { return i <= j + 1 ? reduced(i, j) : 0.0; });
}

Vector lapack::symmetric_tridiagonal_spectrum(Vector diagonal, Vector beside) {
    const int n = static_cast<int>(diagonal.size());
    int info = 0;
    dsterf_(&n, diagonal.data(), beside.data(), &info);
    if (info != 0)
        throw std::runtime_error("DSTERF did not converge");
    return diagonal;
}

Dense lapack::inverse(Dense a) {
    const int n = order(a);
    Dense x = identity(Precision::z, a.rows);
    std::vector<int> pivots(a.rows);
    int info = 0;
    zgesv_(&n, &n, a.values.data(), &n, pivots.data(), x.values.data(), &n, &info);
    if (info != 0)
        x.values.assign(x.values.size(), NAN);
    return x;
}

Dense lapack::product(const Dense &a, const Dense &b) {
    const int n = order(a);
    const Complex one = 1, zero = 0;
    Dense c(Precision::z, a.rows, a.rows);
    zgemm_("N", "N", &n, &n, &n, &one, a.values.data(), &n, b.values.data(), &n, &zero,
           c.values.data(), &n, 1, 1);
    return c;
}

} // namespace cbalance::testing
