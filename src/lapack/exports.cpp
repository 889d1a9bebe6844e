// xGEEV, xGEEVX and xGEBAL under LAPACK's names, and the drivers under those of PyPI's OpenBLAS.
#include <cstddef>
#include <cstdint>

#include "lapack/arguments.hpp"
#include "lapack/route.hpp"
#include "lapack/serve.hpp"

using namespace cbalance::drop_in;
using std::int32_t, std::int64_t;

// Never called. The reference has the linker export a program's own XERBLA, also where the program
// links no LAPACK and so gets the module's.
extern "C" [[gnu::weak, gnu::visibility("default")]] void xerbla_();
[[gnu::used]] static void (*const program_xerbla)() = xerbla_;

constexpr std::size_t one = 1; // the hidden length of a letter

// NOLINTBEGIN(bugprone-macro-parentheses)
#define EXPORT extern "C" [[gnu::visibility("default")]] void

#define SERVE(name, purpose, width, ...)                                                           \
    static constinit Export entry{#name, Purpose::purpose, Width::width};                          \
    serve(find_route(entry, __builtin_return_address(0)), __VA_ARGS__)

#define DEFINE_REAL_GEEV(name, x, Int, width)                                                      \
    EXPORT name(Letter jobvl, Letter jobvr, const Int *n, void *a, const Int *lda, void *wr,       \
                void *wi, void *vl, const Int *ldvl, void *vr, const Int *ldvr, void *work,        \
                const Int *lwork, Int *info) {                                                     \
        const DriverArguments<Int> call{x,  jobvl, jobvr, n,    a,     lda,  wr,     wi,           \
                                        vl, ldvl,  vr,    ldvr, lwork, info, nullptr};             \
        SERVE(name, driver, width, call, jobvl, jobvr, n, a, lda, wr, wi, vl, ldvl, vr, ldvr,      \
              work, lwork, info, one, one);                                                        \
    }

#define DEFINE_COMPLEX_GEEV(name, x, Int, width)                                                   \
    EXPORT name(Letter jobvl, Letter jobvr, const Int *n, void *a, const Int *lda, void *w,        \
                void *vl, const Int *ldvl, void *vr, const Int *ldvr, void *work,                  \
                const Int *lwork, void *rwork, Int *info) {                                        \
        const DriverArguments<Int> call{x,  jobvl, jobvr, n,    a,     lda,  w,      nullptr,      \
                                        vl, ldvl,  vr,    ldvr, lwork, info, nullptr};             \
        SERVE(name, driver, width, call, jobvl, jobvr, n, a, lda, w, vl, ldvl, vr, ldvr, work,     \
              lwork, rwork, info, one, one);                                                       \
    }

#define DEFINE_REAL_GEEVX(name, x, Int, width)                                                     \
    EXPORT name(Letter balanc, Letter jobvl, Letter jobvr, Letter sense, const Int *n, void *a,    \
                const Int *lda, void *wr, void *wi, void *vl, const Int *ldvl, void *vr,           \
                const Int *ldvr, Int *ilo, Int *ihi, void *scale, void *abnrm, void *rconde,       \
                void *rcondv, void *work, const Int *lwork, Int *iwork, Int *info) {               \
        const ExpertArguments<Int> expert{balanc, sense, ilo, ihi, scale, abnrm, rconde, rcondv};  \
        const DriverArguments<Int> call{x,  jobvl, jobvr, n,    a,     lda,  wr,     wi,           \
                                        vl, ldvl,  vr,    ldvr, lwork, info, &expert};             \
        SERVE(name, driver, width, call, balanc, jobvl, jobvr, sense, n, a, lda, wr, wi, vl, ldvl, \
              vr, ldvr, ilo, ihi, scale, abnrm, rconde, rcondv, work, lwork, iwork, info, one,     \
              one, one, one);                                                                      \
    }

#define DEFINE_COMPLEX_GEEVX(name, x, Int, width)                                                  \
    EXPORT name(Letter balanc, Letter jobvl, Letter jobvr, Letter sense, const Int *n, void *a,    \
                const Int *lda, void *w, void *vl, const Int *ldvl, void *vr, const Int *ldvr,     \
                Int *ilo, Int *ihi, void *scale, void *abnrm, void *rconde, void *rcondv,          \
                void *work, const Int *lwork, void *rwork, Int *info) {                            \
        const ExpertArguments<Int> expert{balanc, sense, ilo, ihi, scale, abnrm, rconde, rcondv};  \
        const DriverArguments<Int> call{x,  jobvl, jobvr, n,    a,     lda,  w,      nullptr,      \
                                        vl, ldvl,  vr,    ldvr, lwork, info, &expert};             \
        SERVE(name, driver, width, call, balanc, jobvl, jobvr, sense, n, a, lda, w, vl, ldvl, vr,  \
              ldvr, ilo, ihi, scale, abnrm, rconde, rcondv, work, lwork, rwork, info, one, one,    \
              one, one);                                                                           \
    }

#define DEFINE_GEBAL(name, x)                                                                      \
    EXPORT name(Letter job, const int32_t *n, void *a, const int32_t *lda, int32_t *ilo,           \
                int32_t *ihi, void *scale, int32_t *info) {                                        \
        const BalanceArguments call{x, job, n, a, lda, ilo, ihi, scale, info};                     \
        SERVE(name, balancing, unknown, call, job, n, a, lda, ilo, ihi, scale, info, one);         \
    }

#define DEFINE_DRIVERS(prefix, suffix, Int, width)                                                 \
    DEFINE_REAL_GEEV(prefix##sgeev##suffix, 's', Int, width)                                       \
    DEFINE_REAL_GEEV(prefix##dgeev##suffix, 'd', Int, width)                                       \
    DEFINE_COMPLEX_GEEV(prefix##cgeev##suffix, 'c', Int, width)                                    \
    DEFINE_COMPLEX_GEEV(prefix##zgeev##suffix, 'z', Int, width)                                    \
    DEFINE_REAL_GEEVX(prefix##sgeevx##suffix, 's', Int, width)                                     \
    DEFINE_REAL_GEEVX(prefix##dgeevx##suffix, 'd', Int, width)                                     \
    DEFINE_COMPLEX_GEEVX(prefix##cgeevx##suffix, 'c', Int, width)                                  \
    DEFINE_COMPLEX_GEEVX(prefix##zgeevx##suffix, 'z', Int, width)
// NOLINTEND(bugprone-macro-parentheses)

DEFINE_GEBAL(sgebal_, 's')
DEFINE_GEBAL(dgebal_, 'd')
DEFINE_GEBAL(cgebal_, 'c')
DEFINE_GEBAL(zgebal_, 'z')
DEFINE_DRIVERS(, _, int32_t, unknown)
DEFINE_DRIVERS(, _64_, int64_t, bits64)       // NumPy 1
DEFINE_DRIVERS(scipy_, _, int32_t, bits32)    // SciPy
DEFINE_DRIVERS(scipy_, _64_, int64_t, bits64) // NumPy 2
