// cbalance_xbalance, cbalance_xscale, their interior point twins, cbalance_xgescale and cbalance_xflow.
#include "api/entry_reader.hpp"
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "api/scaling_checks.hpp"
#include "problems/balance.hpp"
#include "problems/flow.hpp"
#include "problems/scale.hpp"
#include "problems/signed_scale.hpp"

namespace cbalance {
namespace {

// Which way a call goes. The interior point routines do not read the option method.
struct Route {
    cbalance_handle *h;
    Options options;
    bool interior;

    Route(cbalance_handle *handle, const Options &given, bool by_barrier)
        : h(handle), options(given), interior(by_barrier) {
        options.method = interior ? Method::automatic : options.method;
    }
    Status run(Vector workspace, int base, FunctionRef<Status(const Call &)> body,
               Margins margins = Margins::hard) const {
        const auto routed = [&](Call call) {
            call.interior = interior;
            return body(call);
        };
        return with_call(h, options, workspace, base, routed, margins);
    }
};

Signs signs_of(const Options &options) {
    return options.abs ? Signs::both : Signs::refuse_negative;
}

void require_agreeing_options(const Route &route) {
    const Options &options = route.options;
    if (options.abs && options.signed_sums)
        refuse(1, "h", "abs=1 drops the signs that signed=1 is to keep");
    if (!options.has_soft_margins())
        return;
    const char *obstacle = route.interior                     ? "the interior point method"
                           : options.method == Method::oracle ? "method=oracle"
                           : options.signed_sums              ? "signed=1"
                                                              : nullptr;
    if (obstacle != nullptr)
        refuse(1, "h", "%s takes no finite row_penalty or col_penalty", obstacle);
    if (options.symmetric && options.row_penalty != options.col_penalty)
        refuse(1, "h", "row_penalty differs from col_penalty, but symmetric=1");
}

// r is the argument at position, and c the next.
Targets require_targets(const Options &options, Vertex m, Vertex n, const double *r,
                        const double *c, int position, int base) {
    const Allowed allowed = options.signed_sums ? Allowed::finite : Allowed::not_negative;
    if (r == nullptr && c != nullptr && m > 0)
        refuse(position, "r", "is NULL, but c is not");
    if (r != nullptr)
        require_values(r, m, allowed, position, "r", base);
    if (c == nullptr && r != nullptr && n > 0 && !options.symmetric)
        refuse(position + 1, "c", "is NULL, but r is not");
    if (c != nullptr)
        require_values(c, n, allowed, position + 1, "c", base);
    if (options.symmetric && c != nullptr)
        for (Vertex j = 0; j < n; ++j)
            if (c[j] != r[j])
                refuse(position + 1, "c", "c[%d] differs from r[%d], but symmetric=1", j + base,
                       j + base);
    return {r, c};
}

template <class Index, class Scalar>
Status balance_entry(const Route &route, Offset n, const Index *rowptr, const Index *colind,
                     const Scalar *a, double *logd, const Workspace &workspace) {
    const Options &options = route.options;
    const Vertex size = require_size(n, 2, "n");
    const Sparse input(options, size, size, rowptr, colind, a, 3);
    const Offset needed = workspace_size(options, size, input.entries);
    if (workspace.is_query())
        return workspace.answer(needed);
    const Inspection found = input.check_entries();
    const Vector factors =
        require_factors(options, logd, n, Allowed::finite, 6, "logd", input.base);
    return route.run(workspace.require(needed), input.base, [&](const Call &call) {
        return balance(call,
                       EntryReader(call.context, input, options.norm, Signs::both).read(found),
                       factors, options.tol);
    });
}

// r, c, logx and logy are the four arguments before the workspace.
template <class Index, class Scalar>
Status scale_entry(const Route &route, const Sparse<Index, Scalar> &input, const double *r,
                   const double *c, double *logx, double *logy, const Workspace &workspace) {
    const Options &options = route.options;
    const Vertex m = input.rows, n = input.cols;
    require_agreeing_options(route);
    if (is_complex<Scalar> && options.signed_sums)
        refuse(1, "h", "signed=1 needs a real matrix");
    // A triangle is unfolded, and a signed matrix is read once for each sign.
    const Offset copies = (options.symmetric ? 2 : 1) + (options.signed_sums ? 1 : 0);
    const Offset needed = workspace_size(options, m + n, copies * input.entries);
    if (workspace.is_query())
        return workspace.answer(needed);
    const Inspection found = input.check_entries();
    require_triangle(options, input, found);
    const int at = workspace.position - 4;
    const Targets targets = require_targets(options, m, n, r, c, at, input.base);
    const Allowed allowed = Allowed::finite_or_minus_infinity;
    const Vector x = require_factors(options, logx, m, allowed, at + 2, "logx", input.base);
    const Vector y = require_factors(options, logy, n, allowed, at + 3, "logy", input.base);
    const auto body = [&](const Call &call) {
        const auto read = [&](Signs signs) {
            return EntryReader(
                       call.context, input, options.norm, signs,
                       "is negative (signed=1 meets signed sums, and abs=1 sums of magnitudes)")
                .read(found);
        };
        if (!options.signed_sums)
            return scale(call, read(signs_of(options)), input.dense(), targets, x, y);
        Entries positive = read(Signs::positive);
        return signed_scale(call, std::move(positive), read(Signs::negative), targets, x, y);
    };
    return route.run(workspace.require(needed), input.base, body, Margins::soft);
}

template <class Index, class Scalar>
Status flow_entry(const Route &route, Offset n, const Index *rowptr, const Index *colind,
                  const Scalar *a, const double *demand, double *x, const Workspace &workspace) {
    const Options &options = route.options;
    const Vertex size = require_size(n, 2, "n");
    const Sparse input(options, size, size, rowptr, colind, a, 3);
    const Offset needed = workspace_size(options, size, input.entries);
    if (workspace.is_query())
        return workspace.answer(needed);
    const Inspection found = input.check_entries();
    const ConstVector demands = require_values(demand, n, Allowed::finite, 6, "demand", input.base);
    const Vector potentials = require_factors(options, x, n, Allowed::finite, 7, "x", input.base);
    return route.run(workspace.require(needed), input.base, [&](const Call &call) {
        return flow(call, EntryReader(call.context, input, 1, signs_of(options)).read(found),
                    demands, potentials);
    });
}

} // namespace
} // namespace cbalance

using namespace cbalance;

#define DEFINE_PAIR(prefix, interior, Value, Scalar, suffix, Index)                                \
    int prefix##balance##suffix(cbalance_handle *h, Index n, const Index *rowptr,                  \
                                const Index *colind, const Value *a, double *logd, double *work,   \
                                int64_t lwork) {                                                   \
        return routine(h, [&](const Options &options) {                                            \
            return balance_entry({h, options, interior}, n, rowptr, colind,                        \
                                 static_cast<const Scalar *>(a), logd, {work, lwork, 7});          \
        });                                                                                        \
    }                                                                                              \
    int prefix##scale##suffix(cbalance_handle *h, Index m, Index n, const Index *rowptr,           \
                              const Index *colind, const Value *a, const double *r,                \
                              const double *c, double *logx, double *logy, double *work,           \
                              int64_t lwork) {                                                     \
        return routine(h, [&](const Options &options) {                                            \
            const auto [rows, cols] = require_sizes(options, m, n);                                \
            const Sparse input(options, rows, cols, rowptr, colind,                                \
                               static_cast<const Scalar *>(a), 4);                                 \
            return scale_entry({h, options, interior}, input, r, c, logx, logy,                    \
                               {work, lwork, 11});                                                 \
        });                                                                                        \
    }

#define DEFINE_PAIRS(x, ...)                                                                       \
    DEFINE_PAIR(cbalance_##x, false, __VA_ARGS__) DEFINE_PAIR(cbalance_##x##ipm_, true, __VA_ARGS__)

#define DEFINE_GESCALE(x, Value, Scalar)                                                           \
    int cbalance_##x##gescale(cbalance_handle *h, int32_t m, int32_t n, const Value *a,            \
                              int32_t lda, const double *r, const double *c, double *logx,         \
                              double *logy, double *work, int64_t lwork) {                         \
        return routine(h, [&](const Options &options) {                                            \
            const auto [rows, cols] = require_sizes(options, m, n);                                \
            const Sparse<int32_t, Scalar> input(options, rows, cols,                               \
                                                static_cast<const Scalar *>(a), lda, 4);           \
            return scale_entry({h, options, false}, input, r, c, logx, logy, {work, lwork, 10});   \
        });                                                                                        \
    }

#define DEFINE_FLOW(letter, Value, Scalar, suffix, Index)                                          \
    int cbalance_##letter##flow##suffix(cbalance_handle *h, Index n, const Index *rowptr,          \
                                        const Index *colind, const Value *a, const double *demand, \
                                        double *x, double *work, int64_t lwork) {                  \
        return routine(h, [&](const Options &options) {                                            \
            return flow_entry({h, options, false}, n, rowptr, colind, a, demand, x,                \
                              {work, lwork, 8});                                                   \
        });                                                                                        \
    }

CBALANCE_WIDTHS(CBALANCE_PRECISIONS, DEFINE_PAIRS)
CBALANCE_PRECISIONS(DEFINE_GESCALE)
CBALANCE_WIDTHS(CBALANCE_REAL_PRECISIONS, DEFINE_FLOW)
