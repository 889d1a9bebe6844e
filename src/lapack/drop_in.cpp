// xGEBAL and xGEEV under LAPACK's names, with its argument checks, workspace rules and XERBLA.
#include <cbalance.h>

#include <algorithm>
#include <complex>
#include <cstring>
#include <type_traits>

#include <dlfcn.h>

// Fortran takes every argument by address, and then the length of each character argument. The
// lengths are never read, since many callers in C leave them out.
using Int = const int32_t *;
using Letter = const char *;
using Length = std::size_t;

extern "C" void xerbla_(const char *routine, Int argument, Length);

namespace {

bool is(Letter letter, char upper) {
    return *letter == upper || *letter == upper - 'A' + 'a';
}

// XERBLA may leave by longjmp, as R's does, so no caller may hold a resource.
void report(const char *routine, int32_t info) {
    const int32_t argument = -info;
    if (info < 0)
        xerbla_(routine, &argument, std::strlen(routine));
}

struct Outcome {
    int32_t info;
    bool out_of_memory;
};

template <class Call>
Outcome with_handle(Call call) {
    cbalance_handle *h = nullptr;
    const int created = cbalance_create(&h);
    const int status = created == CBALANCE_OK ? call(h) : created;
    double unconverged = 0;
    if (status == CBALANCE_NOT_CONVERGED)
        cbalance_get(h, "unconverged", &unconverged);
    cbalance_destroy(h);
    // The handle comes first, so each argument's number is one more than in LAPACK.
    return {status < 0 ? status + 1 : static_cast<int32_t>(unconverged),
            status == CBALANCE_OUT_OF_MEMORY};
}

int32_t check_gebal(Letter job, int32_t n, int32_t lda) {
    if (!is(job, 'N') && !is(job, 'P') && !is(job, 'S') && !is(job, 'B'))
        return -1;
    if (n < 0)
        return -2;
    return lda < std::max(n, 1) ? -4 : 0;
}

// Out of memory is no error, since ilo, ihi and scale still describe a. If they say that it is
// intact, fall_back() hands the call to LAPACK's routine, which needs no memory.
template <auto balance, class Real, class FallBack>
void gebal(const char *routine, Letter job, int32_t n, Real *a, int32_t lda, int32_t *ilo,
           int32_t *ihi, Real *scale, int32_t *info, FallBack fall_back) {
    *info = check_gebal(job, n, lda);
    if (*info != 0)
        return report(routine, *info);
    *ilo = 1;
    *ihi = n;
    std::fill_n(scale, n, Real{1});
    if (n == 0 || is(job, 'N'))
        return;
    const Outcome outcome = with_handle([&](cbalance_handle *h) {
        return balance(h, *job, n, a, lda, ilo, ihi, scale, nullptr, 0);
    });
    if (outcome.out_of_memory && *ilo == 1 && *ihi == n && std::count(scale, scale + n, 1) == n)
        return fall_back();
    *info = outcome.info;
    report(routine, *info);
}

struct GeevShape {
    Letter jobvl, jobvr;
    int32_t n, lda, ldvl, ldvr;
};

// The real routines have WR and WI for W, which moves the later arguments by one.
int32_t check_geev(const GeevShape &shape, bool real) {
    const bool left = is(shape.jobvl, 'V'), right = is(shape.jobvr, 'V');
    if (!left && !is(shape.jobvl, 'N'))
        return -1;
    if (!right && !is(shape.jobvr, 'N'))
        return -2;
    if (shape.n < 0)
        return -3;
    if (shape.lda < std::max(shape.n, 1))
        return -5;
    if (shape.ldvl < std::max(left ? shape.n : 0, 1))
        return real ? -9 : -8;
    if (shape.ldvr < std::max(right ? shape.n : 0, 1))
        return real ? -11 : -10;
    return 0;
}

int64_t least_workspace(const GeevShape &shape, bool real) {
    const bool vectors = is(shape.jobvl, 'V') || is(shape.jobvr, 'V');
    return std::max<int64_t>(int64_t{shape.n} * (!real ? 2 : vectors ? 4 : 3), 1);
}

// solve(h) calls cbalance, whose scratch comes from the heap. If that runs out, A is intact, and
// fall_back() hands the call to LAPACK's routine, which needs no more than work. Without one,
// INFO = N says that no eigenvalue was found.
template <class T, class Solve, class FallBack>
void geev(const char *routine, const GeevShape &shape, T *work, int32_t lwork, int32_t *info,
          Solve solve, FallBack fall_back) {
    constexpr bool real = std::is_floating_point_v<T>;
    *info = check_geev(shape, real);
    if (*info == 0) {
        const int64_t least = least_workspace(shape, real);
        work[0] = static_cast<decltype(std::real(T{}))>(least);
        if (lwork != -1 && lwork < least)
            *info = real ? -13 : -12;
    }
    if (*info == 0 && lwork != -1 && shape.n > 0) {
        const Outcome outcome = with_handle(solve);
        if (outcome.out_of_memory && fall_back())
            return;
        *info = outcome.out_of_memory ? shape.n : outcome.info;
    }
    report(routine, *info);
}

// Calls the definition that this library hides, and says whether there is one.
template <class Routine, class... Arguments>
bool call_next(const char *symbol, Arguments... arguments) {
    auto *const next = reinterpret_cast<Routine *>(dlsym(RTLD_NEXT, symbol));
    if (next != nullptr)
        next(arguments...);
    return next != nullptr;
}

} // namespace

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DEFINE_GEBAL(x, NAME, Real)                                                                \
    CBALANCE_API void x##gebal_(Letter job, Int n, Real *a, Int lda, int32_t *ilo, int32_t *ihi,   \
                                Real *scale, int32_t *info, Length) {                              \
        gebal<cbalance_##x##gebal>(NAME, job, *n, a, *lda, ilo, ihi, scale, info, [&] {            \
            call_next<decltype(x##gebal_)>(#x "gebal_", job, n, a, lda, ilo, ihi, scale, info,     \
                                           1U);                                                    \
        });                                                                                        \
    }

#define DEFINE_REAL_GEEV(x, NAME, Real)                                                            \
    CBALANCE_API void x##geev_(Letter jobvl, Letter jobvr, Int n, Real *a, Int lda, Real *wr,      \
                               Real *wi, Real *vl, Int ldvl, Real *vr, Int ldvr, Real *work,       \
                               Int lwork, int32_t *info, Length, Length) {                         \
        const auto solve = [&](cbalance_handle *h) {                                               \
            return cbalance_##x##geev(h, *jobvl, *jobvr, *n, a, *lda, wr, wi, vl, *ldvl, vr,       \
                                      *ldvr, nullptr, 0);                                          \
        };                                                                                         \
        geev(NAME, {jobvl, jobvr, *n, *lda, *ldvl, *ldvr}, work, *lwork, info, solve, [&] {        \
            return call_next<decltype(x##geev_)>(#x "geev_", jobvl, jobvr, n, a, lda, wr, wi, vl,  \
                                                 ldvl, vr, ldvr, work, lwork, info, 1U, 1U);       \
        });                                                                                        \
    }

#define DEFINE_COMPLEX_GEEV(x, NAME, Real)                                                         \
    CBALANCE_API void x##geev_(Letter jobvl, Letter jobvr, Int n, void *a, Int lda, void *w,       \
                               void *vl, Int ldvl, void *vr, Int ldvr, std::complex<Real> *work,   \
                               Int lwork, Real *rwork, int32_t *info, Length, Length) {            \
        const auto solve = [&](cbalance_handle *h) {                                               \
            return cbalance_##x##geev(h, *jobvl, *jobvr, *n, a, *lda, w, vl, *ldvl, vr, *ldvr,     \
                                      nullptr, 0);                                                 \
        };                                                                                         \
        geev(NAME, {jobvl, jobvr, *n, *lda, *ldvl, *ldvr}, work, *lwork, info, solve, [&] {        \
            return call_next<decltype(x##geev_)>(#x "geev_", jobvl, jobvr, n, a, lda, w, vl, ldvl, \
                                                 vr, ldvr, work, lwork, rwork, info, 1U, 1U);      \
        });                                                                                        \
    }
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {
DEFINE_GEBAL(s, "SGEBAL", float)
DEFINE_GEBAL(d, "DGEBAL", double)
DEFINE_GEBAL(c, "CGEBAL", float)
DEFINE_GEBAL(z, "ZGEBAL", double)
DEFINE_REAL_GEEV(s, "SGEEV ", float)
DEFINE_REAL_GEEV(d, "DGEEV ", double)
DEFINE_COMPLEX_GEEV(c, "CGEEV ", float)
DEFINE_COMPLEX_GEEV(z, "ZGEEV ", double)
}
