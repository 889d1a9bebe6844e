#include "eigen/lapack.hpp"

#include "eigen/vectors.hpp"

#include <tuple>

// Fortran takes every argument by address, and then the length of each character argument.
using Int = const int *;
using Letter = const char *;
using Length = std::size_t;
using C = std::complex<float>;
using Z = std::complex<double>;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DECLARE(x, T, Real, Last, xorghr)                                                          \
    void x##gebal_(Letter, Int, T *, Int, int *, int *, Real *, int *, Length);                    \
    void x##gebak_(Letter, Letter, Int, Int, Int, const Real *, Int, T *, Int, int *, Length,      \
                   Length);                                                                        \
    void x##ggbal_(Letter, Int, T *, Int, T *, Int, int *, int *, Real *, Real *, Real *, int *,   \
                   Length);                                                                        \
    void x##lascl_(Letter, Int, Int, const Real *, const Real *, Int, Int, T *, Int, int *,        \
                   Length);                                                                        \
    void x##gehrd_(Int, Int, Int, T *, Int, T *, T *, Int, int *);                                 \
    void xorghr(Int, Int, Int, T *, Int, const T *, T *, Int, int *);                              \
    void x##trsna_(Letter, Letter, const int *, Int, const T *, Int, const T *, Int, const T *,    \
                   Int, Real *, Real *, Int, int *, T *, Int, Last *, int *, Length, Length);      \
    void x##gemm_(Letter, Letter, Int, Int, Int, const T *, const T *, Int, const T *, Int,        \
                  const T *, T *, Int, Length, Length);
#define DECLARE_REAL(x, T)                                                                         \
    DECLARE(x, T, T, int, x##orghr_)                                                               \
    T x##nrm2_(Int, const T *, Int);                                                               \
    T x##lapy2_(const T *, const T *);                                                             \
    void x##lartg_(const T *, const T *, T *, T *, T *);                                           \
    void x##rot_(Int, T *, Int, T *, Int, const T *, const T *);                                   \
    void x##hseqr_(Letter, Letter, Int, Int, Int, T *, Int, T *, T *, T *, Int, T *, Int, int *,   \
                   Length, Length);                                                                \
    void x##trevc3_(Letter, Letter, int *, Int, T *, Int, T *, Int, T *, Int, Int, int *, T *,     \
                    Int, int *, Length, Length);
#define DECLARE_COMPLEX(x, T, Real)                                                                \
    DECLARE(x, T, Real, Real, x##unghr_)                                                           \
    void x##scal_(Int, const T *, T *, Int);                                                       \
    void x##hseqr_(Letter, Letter, Int, Int, Int, T *, Int, T *, T *, Int, T *, Int, int *,        \
                   Length, Length);                                                                \
    void x##trevc3_(Letter, Letter, int *, Int, T *, Int, T *, Int, T *, Int, Int, int *, T *,     \
                    Int, Real *, Int, int *, Length, Length);
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {
DECLARE_REAL(s, float)
DECLARE_REAL(d, double)
DECLARE_COMPLEX(c, C, float)
DECLARE_COMPLEX(z, Z, double)
float scnrm2_(Int, const C *, Int);
double dznrm2_(Int, const Z *, Int);
}

namespace cbalance::lapack {
namespace {

// Of a routine's s, d, c and z versions, the one for T.
template <class T, class... Versions>
constexpr auto pick(Versions... versions) {
    return std::get<2 * is_complex<T> + std::is_same_v<RealOf<T>, double>>(std::tuple(versions...));
}
#define ROUTINE(name) (pick<T>(s##name, d##name, c##name, z##name))

// As much as the blocked algorithms ask for. To ask them would cost more than a small solve.
template <class T>
struct Work {
    Work(Arena &scratch, int n, int blocked_from = 16)
        : length(n < blocked_from ? n : 130 * n + (n < 16 ? 0 : 4200)), room(scratch, length) {}
    int length;
    Buffer<T> room;
};

// xTREVC3. The side that is not asked for is not touched, so v can stand in for both.
template <class T>
void back_substitute(Arena &scratch, Dense<T> t, bool left, Letter which, Dense<T> v) {
    const int n = t.rows;
    const Letter side = left ? "L" : "R";
    const Work<T> work(scratch, n, 0);
    int select = 0, found = 0, info = 0;
    const auto call = [&](auto... reals) {
        ROUTINE(trevc3_)
        (side, which, &select, &n, t.data, &t.stride, v.data, &v.stride, v.data, &v.stride, &n,
         &found, work.room.data(), &work.length, reals..., &info, 1, 1);
    };
    if constexpr (is_complex<T>)
        call(Buffer<RealOf<T>>(scratch, n).data(), &n);
    else
        call();
}

} // namespace

template <class T>
Active Routines<T>::balance(BalanceJob job, Dense<T> a, Span<Real> scale) {
    const char letter = job.letter();
    int ilo = 1, ihi = a.rows, info = 0;
    ROUTINE(gebal_)(&letter, &a.rows, a.data, &a.stride, &ilo, &ihi, scale.data(), &info, 1);
    return {ilo - 1, ihi};
}

template <class T>
void Routines<T>::unbalance(BalanceJob job, Active active, Span<const Real> scale, bool left,
                            Dense<T> v) {
    const char letter = job.letter();
    const int ilo = active.begin + 1;
    int info = 0;
    ROUTINE(gebak_)
    (&letter, left ? "L" : "R", &v.rows, &ilo, &active.end, scale.data(), &v.cols, v.data,
     &v.stride, &info, 1, 1);
}

template <class T>
Active Routines<T>::permute_pencil(Dense<T> a, Dense<T> b, Span<Real> lscale, Span<Real> rscale) {
    int ilo = 1, ihi = a.rows, info = 0;
    Real unused = 0;
    ROUTINE(ggbal_)
    ("P", &a.rows, a.data, &a.stride, b.data, &b.stride, &ilo, &ihi, lscale.data(), rscale.data(),
     &unused, &info, 1);
    return {ilo - 1, ihi};
}

template <class T>
void Routines<T>::rescale(Real from, Real to, Dense<T> a) {
    const int unused = 0;
    int info = 0;
    ROUTINE(lascl_)
    ("G", &unused, &unused, &from, &to, &a.rows, &a.cols, a.data, &a.stride, &info, 1);
}

template <class T>
void Routines<T>::hessenberg(Arena &scratch, Dense<T> h, Active active, Dense<T> q) {
    const int n = h.rows, ilo = active.begin + 1;
    const Buffer<T> tau(scratch, n);
    const Work<T> work(scratch, n);
    int info = 0;
    ROUTINE(gehrd_)
    (&n, &ilo, &active.end, h.data, &h.stride, tau.data(), work.room.data(), &work.length, &info);
    if (q.cols > 0) {
        q.copy_from(h.view());
        pick<T>(sorghr_, dorghr_, cunghr_, zunghr_)(&n, &ilo, &active.end, q.data, &q.stride,
                                                    tau.data(), work.room.data(), &work.length,
                                                    &info);
    }
    for (Vertex j = 0; j + 2 < n; ++j)
        h.column(j).slice(j + 2, n).fill(0);
}

template <class T>
Vertex Routines<T>::schur(Arena &scratch, Dense<T> h, Active active, bool whole,
                          Span<ComplexOf<T>> w, Dense<T> z) {
    const int n = h.rows, ilo = active.begin + 1;
    const Work<T> work(scratch, n);
    T unused = 0;
    int info = 0;
    const auto call = [&](auto... values) {
        ROUTINE(hseqr_)
        (whole ? "S" : "E", z.cols > 0 ? "V" : "N", &n, &ilo, &active.end, h.data, &h.stride,
         values..., z.cols > 0 ? z.data : &unused, &z.stride, work.room.data(), &work.length, &info,
         1, 1);
    };
    if constexpr (is_complex<T>) {
        call(w.data());
    } else {
        const Buffer<T> parts(scratch, 2 * Offset{n}, 0);
        call(parts.data(), parts.data() + n);
        for (Vertex j = 0; j < n; ++j)
            w[j] = {parts[j], parts[Offset{n} + j]};
    }
    return info;
}

template <class T>
void Routines<T>::eigenvectors(Arena &scratch, Dense<T> t, bool left, Dense<T> v) {
    back_substitute(scratch, t, left, "B", v);
}

template <class T>
void Routines<T>::standardise(Dense<T> v) {
    const int step = 1;
    const auto norm = [&](Vertex j) {
        return pick<T>(snrm2_, dnrm2_, scnrm2_, dznrm2_)(&v.rows, &v(0, j), &step);
    };
    Real length = norm(0);
    if (v.cols == 2) {
        const Real second = norm(1);
        length = pick<Real>(slapy2_, dlapy2_)(&length, &second);
    }
    const Real inverse = length > 0 ? 1 / length : 0;
    for (Vertex j = 0; j < v.cols; ++j)
        for (T &value : v.column(j))
            value *= inverse;
    if (!is_complex<T> && v.cols == 1)
        return;
    Vertex k = 0;
    Real top = 0;
    for (Vertex i = 0; i < v.rows; ++i) {
        if (const Real square = squared<Real>(component(v, i)); square > top) {
            top = square;
            k = i;
        }
    }
    if constexpr (is_complex<T>) {
        const T turn = top > 0 ? std::conj(v(k, 0)) / std::sqrt(top) : 1;
        pick<Real>(cscal_, zscal_)(&v.rows, &turn, v.data, &step);
        v(k, 0).imag(0);
    } else {
        T cosine = 1, sine = 0;
        pick<T>(slartg_, dlartg_)(&v(k, 0), &v(k, 1), &cosine, &sine, &length);
        pick<T>(srot_, drot_)(&v.rows, &v(0, 0), &step, &v(0, 1), &step, &cosine, &sine);
        v(k, 1) = 0;
    }
}

template <class T>
void Routines<T>::conditions(Arena &scratch, Dense<T> t, Span<Real> of_values,
                             Span<Real> of_vectors) {
    const int n = t.rows, sides = of_values.empty() ? 1 : n, rows = of_vectors.empty() ? 1 : n;
    const OwnedDense<T> left(scratch, sides, sides), right(scratch, sides, sides),
        work(scratch, rows, n + 6);
    const Buffer<std::conditional_t<is_complex<T>, Real, int>> more(scratch, 2 * Offset{n});
    if (!of_values.empty()) {
        back_substitute<T>(scratch, t, true, "A", left);
        back_substitute<T>(scratch, t, false, "A", right);
    }
    const Letter job = of_vectors.empty() ? "E" : of_values.empty() ? "V" : "B";
    int select = 0, found = 0, info = 0;
    ROUTINE(trsna_)
    (job, "A", &select, &n, t.data, &t.stride, left.data, &left.stride, right.data, &right.stride,
     of_values.data(), of_vectors.data(), &n, &found, work.data, &work.stride, more.data(), &info,
     1, 1);
}

template <class T>
void Routines<T>::multiply(bool adjoint, Dense<const T> a, Dense<const T> b, Dense<T> c) {
    const T one = 1, zero = 0;
    ROUTINE(gemm_)
    (adjoint ? "C" : "N", "N", &c.rows, &c.cols, &b.rows, &one, a.data, &a.stride, b.data,
     &b.stride, &zero, c.data, &c.stride, 1, 1);
}

template <class T>
void Routines<T>::add_outer_product(Dense<const T> a, Dense<const T> b, Dense<T> c) {
    const T one = 1;
    ROUTINE(gemm_)
    ("N", "T", &c.rows, &c.cols, &a.cols, &one, a.data, &a.stride, b.data, &b.stride, &one, c.data,
     &c.stride, 1, 1);
}

#define INSTANTIATE(T) template struct Routines<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance::lapack
