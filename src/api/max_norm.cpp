// cbalance_xequilibrate and cbalance_xmatch.
#include "api/entry_reader.hpp"
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "api/scaling_checks.hpp"
#include "problems/equilibrate.hpp"
#include "problems/match.hpp"

namespace cbalance {
namespace {

// Doubles for a routine that takes this many bytes once it has read the matrix.
Offset with_reading(Offset bytes, Offset lines, Offset entries) {
    return (bytes + (12 + 8) * entries + 16 * lines + 64 * Arena::block_overhead) / 8;
}

template <class Index, class Scalar>
Status equilibrate_entry(cbalance_handle *h, const Options &options,
                         const Sparse<Index, Scalar> &input, double *logx, double *logy,
                         const Workspace &workspace) {
    const Offset lines = Offset{input.rows} + input.cols;
    const Offset needed =
        with_reading(equilibrate_bytes(lines, input.entries), lines, input.entries);
    if (workspace.is_query())
        return workspace.answer(needed);
    const Inspection found = input.check_entries();
    require_triangle(options, input, found);
    const Allowed allowed = Allowed::finite_or_minus_infinity;
    const Vector x = require_factors(options, logx, input.rows, allowed, 7, "logx", input.base);
    const Vector y = require_factors(options, logy, input.cols, allowed, 8, "logy", input.base);
    return with_call(h, options, workspace.require(needed), input.base, [&](const Call &call) {
        return equilibrate(call, EntryReader(call.context, input, 1, Signs::both).read(found), x,
                           y);
    });
}

template <class Index, class Scalar>
Status match_entry(cbalance_handle *h, const Options &options, const Sparse<Index, Scalar> &input,
                   Index *columns, double *logx, double *logy, const Workspace &workspace) {
    const Offset lines = Offset{input.rows} + input.cols;
    const Offset needed = with_reading(
        match_bytes(lines, (options.symmetric ? 2 : 1) * input.entries), lines, input.entries);
    if (workspace.is_query())
        return workspace.answer(needed);
    const Inspection found = input.check_entries();
    require_triangle(options, input, found);
    const Span<Index> result = require_array(columns, input.rows, 7, "match");
    const Vector x = require_array(logx, input.rows, 8, "logx");
    const Vector y = require_array(logy, input.cols, 9, "logy");
    return with_call(h, options, workspace.require(needed), input.base, [&](const Call &call) {
        const Buffer<Vertex> matched(call.context.scratch, input.rows);
        const Status status = match(
            call, EntryReader(call.context, input, 1, Signs::both).read(found), matched, x, y);
        for (Vertex i = 0; i < input.rows; ++i)
            result[i] = matched[i] + input.base;
        return status;
    });
}

template <class Scalar, class Index>
Sparse<Index, Scalar> sparse_input(const Options &options, Index m, Index n, const Index *rowptr,
                                   const Index *colind, const void *a) {
    const auto [rows, cols] = require_sizes(options, m, n);
    return {options, rows, cols, rowptr, colind, static_cast<const Scalar *>(a), 4};
}

} // namespace
} // namespace cbalance

using namespace cbalance;

#define DEFINE_MAX_NORM(x, Value, Scalar, suffix, Index)                                           \
    int cbalance_##x##equilibrate##suffix(                                                         \
        cbalance_handle *h, Index m, Index n, const Index *rowptr, const Index *colind,            \
        const Value *a, double *logx, double *logy, double *work, int64_t lwork) {                 \
        return routine(h, [&](const Options &options) {                                            \
            return equilibrate_entry(h, options,                                                   \
                                     sparse_input<Scalar>(options, m, n, rowptr, colind, a), logx, \
                                     logy, {work, lwork, 9});                                      \
        });                                                                                        \
    }                                                                                              \
    int cbalance_##x##match##suffix(cbalance_handle *h, Index m, Index n, const Index *rowptr,     \
                                    const Index *colind, const Value *a, Index *match,             \
                                    double *logx, double *logy, double *work, int64_t lwork) {     \
        return routine(h, [&](const Options &options) {                                            \
            return match_entry(h, options, sparse_input<Scalar>(options, m, n, rowptr, colind, a), \
                               match, logx, logy, {work, lwork, 10});                              \
        });                                                                                        \
    }

CBALANCE_WIDTHS(CBALANCE_PRECISIONS, DEFINE_MAX_NORM)
