// cbalance_xgebal and cbalance_xgeev.
#include "api/eigen_checks.hpp"
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "eigen/geev.hpp"

namespace cbalance {
namespace {

template <class T>
Status gebal_entry(cbalance_handle *h, const Options &options, char letter, Offset n, T *a,
                   Offset lda, int32_t *ilo, int32_t *ihi, RealOf<T> *scale,
                   const Workspace &workspace) {
    // LAPACK's drivers ignore a failure of xGEBAL, so the outputs must be valid whatever happens.
    if (!workspace.is_query() && n >= 0) {
        if (ilo != nullptr && ihi != nullptr)
            *ilo = 1, *ihi = static_cast<int32_t>(n);
        if (scale != nullptr)
            std::fill_n(scale, n, 1);
    }
    const BalanceJob job = require_job(letter);
    const Vertex size = require_size(n, 3, "n");
    if (workspace.is_query())
        return workspace.answer(token_workspace);
    const Dense<T> matrix = require_dense(a, size, size, lda, 4, "a", "lda");
    const double largest = require_finite(matrix.view(), 4, "a");
    const GebalOutputs<T> outputs{*require_pointer(ilo, 6, "ilo"), *require_pointer(ihi, 7, "ihi"),
                                  require_array(scale, n, 8, "scale")};
    static_cast<void>(workspace.require(token_workspace));
    return with_call(h, options, {}, 1, [&](const Call &call) {
        gebal(call.context, job, matrix, largest, outputs);
        return eigen_status(call.context);
    });
}

template <class T>
Status run_geev(Context &context, Dense<const T> a, double largest,
                const Eigenvalues<T> &eigenvalues, Dense<T> left, Dense<T> right) {
    const Buffer<ComplexOf<T>> w(context.scratch, a.rows);
    if (a.rows > 0)
        geev<T>(context, a, largest, {w, left, right});
    eigenvalues.store(w);
    if (context.statistics.unconverged == 0)
        return eigen_status(context);
    context.message.next().append("the QR iteration did not find the first %" PRId64
                                  " eigenvalues, "
                                  "and no eigenvectors were computed",
                                  context.statistics.unconverged);
    return Status::not_converged;
}

template <class T>
Status geev_entry(cbalance_handle *h, const Options &options, char jobvl, char jobvr, Offset n,
                  const T *a, Offset lda, const Eigenvalues<T> &eigenvalues, T *vl, Offset ldvl,
                  T *vr, Offset ldvr, const Workspace &workspace) {
    const bool want_left = require_letter(jobvl, "NV", 2, "jobvl") == 'V';
    const bool want_right = require_letter(jobvr, "NV", 3, "jobvr") == 'V';
    const Vertex size = require_size(n, 4, "n");
    if (workspace.is_query())
        return workspace.answer(token_workspace);
    const Dense<const T> matrix = require_dense(a, size, size, lda, 5, "a", "lda");
    const double largest = require_finite(matrix, 5, "a");
    eigenvalues.require(n);
    const Vertex lefts = want_left ? size : 0, rights = want_right ? size : 0;
    const Dense<T> left =
        require_dense(vl, lefts, lefts, ldvl, workspace.position - 4, "vl", "ldvl");
    const Dense<T> right =
        require_dense(vr, rights, rights, ldvr, workspace.position - 2, "vr", "ldvr");
    static_cast<void>(workspace.require(token_workspace));
    return with_call(h, options, {}, 1, [&](const Call &call) {
        return run_geev(call.context, matrix, largest, eigenvalues, left, right);
    });
}

} // namespace
} // namespace cbalance

using namespace cbalance;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DEFINE_GEBAL(x, Value, Scalar, unused)                                                     \
    int cbalance_##x##gebal(cbalance_handle *h, char job, int32_t n, Value *a, int32_t lda,        \
                            int32_t *ilo, int32_t *ihi, RealOf<Scalar> *scale, double *work,       \
                            int64_t lwork) {                                                       \
        return routine(h, [&](const Options &options) {                                            \
            return gebal_entry(h, options, job, n, static_cast<Scalar *>(a), lda, ilo, ihi, scale, \
                               {work, lwork, 9});                                                  \
        });                                                                                        \
    }

#define DEFINE_REAL_GEEV(x, Value, Scalar, unused)                                                 \
    int cbalance_##x##geev(cbalance_handle *h, char jobvl, char jobvr, int32_t n, Value *a,        \
                           int32_t lda, Value *wr, Value *wi, Value *vl, int32_t ldvl, Value *vr,  \
                           int32_t ldvr, double *work, int64_t lwork) {                            \
        return routine(h, [&](const Options &options) {                                            \
            return geev_entry<Scalar>(h, options, jobvl, jobvr, n, a, lda, {wr, wi}, vl, ldvl, vr, \
                                      ldvr, {work, lwork, 13});                                    \
        });                                                                                        \
    }

#define DEFINE_COMPLEX_GEEV(x, Value, Scalar, unused)                                              \
    int cbalance_##x##geev(cbalance_handle *h, char jobvl, char jobvr, int32_t n, Value *a,        \
                           int32_t lda, Value *w, Value *vl, int32_t ldvl, Value *vr,              \
                           int32_t ldvr, double *work, int64_t lwork) {                            \
        const auto typed = [](Value *array) { return static_cast<Scalar *>(array); };              \
        return routine(h, [&](const Options &options) {                                            \
            return geev_entry<Scalar>(h, options, jobvl, jobvr, n, typed(a), lda,                  \
                                      {typed(w), nullptr}, typed(vl), ldvl, typed(vr), ldvr,       \
                                      {work, lwork, 12});                                          \
        });                                                                                        \
    }
// NOLINTEND(bugprone-macro-parentheses)

CBALANCE_PRECISIONS(DEFINE_GEBAL, 0)
CBALANCE_REAL_PRECISIONS(DEFINE_REAL_GEEV, 0)
CBALANCE_COMPLEX_PRECISIONS(DEFINE_COMPLEX_GEEV, 0)
