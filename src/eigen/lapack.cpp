#include "eigen/lapack.hpp"

#include <tuple>

// Fortran takes every argument by address, and then the length of each character argument.
using Int = const int *;
using Letter = const char *;
using Length = std::size_t;
using C = std::complex<float>;
using Z = std::complex<double>;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DECLARE(x, T, Real, xorghr)                                                                \
    void x##gehrd_(Int, Int, Int, T *, Int, T *, T *, Int, int *);                                 \
    void xorghr(Int, Int, Int, T *, Int, const T *, T *, Int, int *);                              \
    void x##gemm_(Letter, Letter, Int, Int, Int, const T *, const T *, Int, const T *, Int,        \
                  const T *, T *, Int, Length, Length);                                            \
    void x##gemv_(Letter, Int, Int, const T *, const T *, Int, const T *, Int, const T *, T *,     \
                  Int, Length);                                                                    \
    void x##axpy_(Int, const T *, const T *, Int, T *, Int);                                       \
    void x##lartg_(const T *, const T *, Real *, T *, T *);                                        \
    void x##rot_(Int, T *, Int, T *, Int, const Real *, const T *);
#define DECLARE_REAL(x, T)                                                                         \
    DECLARE(x, T, T, x##orghr_)                                                                    \
    void x##hseqr_(Letter, Letter, Int, Int, Int, T *, Int, T *, T *, T *, Int, T *, Int, int *,   \
                   Length, Length);                                                                \
    void x##trevc3_(Letter, Letter, int *, Int, T *, Int, T *, Int, T *, Int, Int, int *, T *,     \
                    Int, int *, Length, Length);
#define DECLARE_COMPLEX(x, T, Real)                                                                \
    DECLARE(x, T, Real, x##unghr_)                                                                 \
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
void zgetrf_(Int, Int, Z *, Int, int *, int *);
void zgetrs_(Letter, Int, Int, const Z *, Int, const int *, Z *, Int, int *, Length);
}

namespace cbalance::lapack {
namespace {

// Of a routine's s, d, c and z versions, the one for T.
template <class T, class... Versions>
constexpr auto pick(Versions... versions) {
    return std::get<2 * is_complex<T> + std::is_same_v<RealOf<T>, double>>(std::tuple(versions...));
}
#define PICK(name) pick<T>(s##name, d##name, c##name, z##name)

// Runs call(work, lwork) as a query, and then with the workspace that it asked for.
template <class T, class Call>
void with_workspace(Arena &scratch, Offset least, Call call) {
    T size = 0;
    int length = -1;
    call(&size, &length);
    length = static_cast<int>(std::max(static_cast<Offset>(std::real(size)), least));
    call(Buffer<T>(scratch, length).data(), &length);
}

constexpr int unit_stride = 1;

} // namespace

template <class T>
void Routines<T>::hessenberg(Arena &scratch, Dense<T> h, Active active, Dense<T> q) {
    const int n = h.rows, ilo = active.begin + 1, ihi = active.end;
    const Buffer<T> tau(scratch, n);
    int info = 0;
    with_workspace<T>(scratch, n, [&](T *work, Int lwork) {
        PICK(gehrd_)(&n, &ilo, &ihi, h.data, &h.stride, tau.data(), work, lwork, &info);
    });
    if (q.cols > 0) {
        q.copy_from(h.view());
        with_workspace<T>(scratch, n, [&](T *work, Int lwork) {
            pick<T>(sorghr_, dorghr_, cunghr_, zunghr_)(&n, &ilo, &ihi, q.data, &q.stride,
                                                        tau.data(), work, lwork, &info);
        });
    }
    for (Vertex j = 0; j + 2 < n; ++j)
        h.column(j).slice(j + 2, n).fill(0);
}

template <class T>
Vertex Routines<T>::schur(Arena &scratch, Dense<T> h, Active active, Span<ComplexOf<T>> w,
                          Dense<T> z) {
    const int n = h.rows, ilo = active.begin + 1, ihi = active.end;
    // Without the Schur form, LAPACK would round the eigenvalues differently.
    const Letter job = "S", compz = z.cols > 0 ? "V" : "N";
    T unused = 0;
    T *vectors = z.cols > 0 ? z.data : &unused;
    int info = 0;
    if constexpr (is_complex<T>) {
        with_workspace<T>(scratch, n, [&](T *work, Int lwork) {
            PICK(hseqr_)
            (job, compz, &n, &ilo, &ihi, h.data, &h.stride, w.data(), vectors, &z.stride, work,
             lwork, &info, 1, 1);
        });
    } else {
        const Buffer<T> real(scratch, n, 0), imaginary(scratch, n, 0);
        with_workspace<T>(scratch, n, [&](T *work, Int lwork) {
            PICK(hseqr_)
            (job, compz, &n, &ilo, &ihi, h.data, &h.stride, real.data(), imaginary.data(), vectors,
             &z.stride, work, lwork, &info, 1, 1);
        });
        for (Vertex j = 0; j < n; ++j)
            w[j] = {real[j], imaginary[j]};
    }
    return info;
}

template <class T>
void Routines<T>::eigenvectors(Arena &scratch, Dense<T> t, bool left, Dense<T> v) {
    const int n = t.rows;
    const Letter side = left ? "L" : "R";
    const Buffer<RealOf<T>> reals(scratch, n);
    int select = 0, found = 0, info = 0;
    // The side that is not asked for is not touched, so v can stand in for both.
    with_workspace<T>(scratch, 3 * Offset{n}, [&](T *work, Int lwork) {
        if constexpr (is_complex<T>)
            PICK(trevc3_)
        (side, "B", &select, &n, t.data, &t.stride, v.data, &v.stride, v.data, &v.stride, &n,
         &found, work, lwork, reals.data(), &n, &info, 1, 1);
        else PICK(trevc3_)(side, "B", &select, &n, t.data, &t.stride, v.data, &v.stride, v.data,
                           &v.stride, &n, &found, work, lwork, &info, 1, 1);
    });
}

template <class T>
void Routines<T>::multiply(bool adjoint, Dense<const T> a, Dense<const T> b, Dense<T> c) {
    const T one = 1, zero = 0;
    PICK(gemm_)
    (adjoint ? "C" : "N", "N", &c.rows, &c.cols, &b.rows, &one, a.data, &a.stride, b.data,
     &b.stride, &zero, c.data, &c.stride, 1, 1);
}

template <class T>
void Routines<T>::add_multiple(T alpha, Span<const T> x, Span<T> y) {
    const auto n = static_cast<int>(x.size());
    PICK(axpy_)(&n, &alpha, x.data(), &unit_stride, y.data(), &unit_stride);
}

// Through xGEMV, because compilers disagree on how a Fortran function returns a complex number.
template <class T>
T Routines<T>::dot(Span<const T> x, Span<const T> y) {
    const auto n = static_cast<int>(x.size()), stride = std::max(n, 1);
    const T one = 1;
    T result = 0;
    PICK(gemv_)
    ("C", &n, &unit_stride, &one, x.data(), &stride, y.data(), &unit_stride, &one, &result,
     &unit_stride, 1);
    return result;
}

template <class T>
typename Routines<T>::Rotation Routines<T>::rotation(T f, T g) {
    Rotation result{};
    T length = 0;
    PICK(lartg_)(&f, &g, &result.c, &result.s, &length);
    return result;
}

template <class T>
void Routines<T>::rotate(Rotation rotation, Span<T> x, Span<T> y) {
    const auto n = static_cast<int>(x.size());
    PICK(rot_)(&n, x.data(), &unit_stride, y.data(), &unit_stride, &rotation.c, &rotation.s);
}

#define INSTANTIATE(T) template struct Routines<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

bool factor(Dense<Z> a, Span<int> pivots) {
    int info = 0;
    zgetrf_(&a.rows, &a.cols, a.data, &a.stride, pivots.data(), &info);
    return info == 0;
}

void solve(Dense<const Z> lu, Span<const int> pivots, bool adjoint, Dense<Z> b) {
    int info = 0;
    zgetrs_(adjoint ? "C" : "N", &lu.rows, &b.cols, lu.data, &lu.stride, pivots.data(), b.data,
            &b.stride, &info, 1);
}

} // namespace cbalance::lapack
