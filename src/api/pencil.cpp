// cbalance_xggbal.
#include "api/eigen_checks.hpp"
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "eigen/ggbal.hpp"

namespace cbalance {
namespace {

template <class T>
struct PencilArguments {
    Offset n;
    T *a;
    Offset lda;
    T *b;
    Offset ldb;
    int32_t *ilo, *ihi;
    RealOf<T> *lscale, *rscale;

    // As in xgebal, the outputs are valid whatever happens.
    void say_nothing_was_done() const {
        if (ilo != nullptr && ihi != nullptr)
            *ilo = 1, *ihi = static_cast<int32_t>(n);
        for (RealOf<T> *scale : {lscale, rscale})
            if (scale != nullptr)
                std::fill_n(scale, n, 1);
    }
};

Status pencil_status(const Context &context) {
    if (!context.monitor.stopped())
        return Status::ok;
    const bool cancelled = context.monitor.cancelled();
    context.message.next().append("%s, so the pencil was not scaled; the results are valid",
                                  cancelled ? "cancelled by the progress callback"
                                            : "max_seconds ran out");
    return cancelled ? Status::cancelled : Status::not_converged;
}

template <class T>
Status ggbal_entry(cbalance_handle *h, const Options &options, char letter,
                   const PencilArguments<T> &given, const Workspace &workspace) {
    if (!workspace.is_query() && given.n >= 0)
        given.say_nothing_was_done();
    const BalanceJob job = require_job(letter);
    const Vertex n = require_size(given.n, 3, "n");
    if (workspace.is_query())
        return workspace.answer(token_workspace);
    const Dense<T> a = require_dense(given.a, n, n, given.lda, 4, "a", "lda");
    require_finite(a.view(), 4, "a");
    const Dense<T> b = require_dense(given.b, n, n, given.ldb, 6, "b", "ldb");
    if (n > 0 && given.b == given.a)
        refuse(6, "b", "is the same array as a");
    require_finite(b.view(), 6, "b");
    const GgbalOutputs<T> outputs{
        *require_pointer(given.ilo, 8, "ilo"), *require_pointer(given.ihi, 9, "ihi"),
        require_array(given.lscale, n, 10, "lscale"), require_array(given.rscale, n, 11, "rscale")};
    static_cast<void>(workspace.require(token_workspace));
    return with_call(h, options, {}, 1, [&](const Call &call) {
        ggbal(call.context, job, a, b, outputs);
        return pencil_status(call.context);
    });
}

} // namespace
} // namespace cbalance

using namespace cbalance;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DEFINE_GGBAL(x, Value, Scalar, unused)                                                     \
    int cbalance_##x##ggbal(cbalance_handle *h, char job, int32_t n, Value *a, int32_t lda,        \
                            Value *b, int32_t ldb, int32_t *ilo, int32_t *ihi,                     \
                            RealOf<Scalar> *lscale, RealOf<Scalar> *rscale, double *work,          \
                            int64_t lwork) {                                                       \
        const auto typed = [](Value *array) { return static_cast<Scalar *>(array); };              \
        return routine(h, [&](const Options &options) {                                            \
            return ggbal_entry<Scalar>(                                                            \
                h, options, job, {n, typed(a), lda, typed(b), ldb, ilo, ihi, lscale, rscale},      \
                {work, lwork, 12});                                                                \
        });                                                                                        \
    }
// NOLINTEND(bugprone-macro-parentheses)

CBALANCE_PRECISIONS(DEFINE_GGBAL, 0)
