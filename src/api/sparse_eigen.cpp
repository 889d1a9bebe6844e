// cbalance_xcsrbal and cbalance_xcsrbak.
#include "api/eigen_checks.hpp"
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "api/sparse.hpp"
#include "eigen/csrbal.hpp"
#include "eigen/vectors.hpp"

#include <numeric>

namespace cbalance {
namespace {

template <class Index, class Scalar>
struct SparseOutput {
    Index *rowptr, *colind;
    Scalar *values;
};

template <class Index, class Scalar>
struct CsrbalOutputs {
    Index *perm, *nblocks, *blockptr;
    int64_t *exponent;
    SparseOutput<Index, Scalar> b;

    void require(Offset n, Offset entries) const {
        require_array(perm, n, 7, "perm");
        require_pointer(nblocks, 8, "nblocks");
        require_pointer(blockptr, 9, "blockptr");
        require_array(exponent, n, 10, "exponent");
        if (b.rowptr == nullptr && b.colind == nullptr && b.values == nullptr)
            return;
        require_pointer(b.rowptr, 11, "browptr");
        require_array(b.colind, entries, 12, "bcolind");
        require_array(b.values, entries, 13, "b");
    }
};

// Line k of B is line order[k] of A, with its indices renumbered and ascending.
template <class Index, class Scalar>
void write_balanced(Arena &scratch, const Sparse<Index, Scalar> &input,
                    const SparseBalancing &balancing, const SparseOutput<Index, Scalar> &b) {
    const Buffer<Vertex> place(scratch, input.rows);
    const Buffer<Offset> source(scratch, input.entries);
    for (Vertex k = 0; k < input.rows; ++k)
        place[balancing.order[k]] = k;
    Offset count = 0;
    b.rowptr[0] = input.base;
    for (const Vertex line : balancing.order) {
        const Span<Offset> entries = source.slice(0, input.first(line + 1) - input.first(line));
        std::iota(entries.begin(), entries.end(), input.first(line));
        std::ranges::sort(entries, {},
                          [&](Offset k) { return std::pair(place[input.index(line, k)], k); });
        for (const Offset k : entries) {
            const Offset rise = balancing.exponent[input.index(line, k)] - balancing.exponent[line];
            b.colind[count] = place[input.index(line, k)] + input.base;
            b.values[count++] = times_power_of_two(input.value(k), input.by_columns ? -rise : rise);
        }
        b.rowptr[place[line] + 1] = static_cast<Index>(count + input.base);
    }
}

template <class Index, class Scalar>
Status csrbal_entry(cbalance_handle *h, Options options, char letter, Offset n, const Index *rowptr,
                    const Index *colind, const Scalar *a, const CsrbalOutputs<Index, Scalar> &out,
                    const Workspace &workspace) {
    options.log_input = false;
    const BalanceJob job = require_job(letter);
    const Vertex size = require_size(n, 3, "n");
    const Sparse input(options, size, size, rowptr, colind, a, 4);
    if (workspace.is_query())
        return workspace.answer(token_workspace);
    input.check_entries();
    out.require(n, input.entries);
    static_cast<void>(workspace.require(token_workspace));
    return with_call(h, options, {}, input.base, [&](const Call &call) {
        Arena &scratch = call.context.scratch;
        Buffer<Triplet> entries(scratch, input.entries);
        input.for_each([&](Vertex row, Vertex col, Offset k) {
            entries[k] = {row, col, input.value(k)};
        });
        using Limits = std::numeric_limits<RealOf<Scalar>>;
        const SparseBalancing result =
            csrbal(call.context, job, assemble(scratch, size, std::move(entries)),
                   {safe_exponent<Scalar>, Limits::min_exponent, Limits::max_exponent});
        if (out.b.rowptr != nullptr)
            write_balanced(scratch, input, result, out.b);
        for (Vertex k = 0; k < size; ++k) {
            out.perm[k] = result.order[k] + input.base;
            out.exponent[k] = result.exponent[result.order[k]];
        }
        *out.nblocks = static_cast<Index>(result.start.size() - 1);
        for (Vertex block = 0; block < result.start.size(); ++block)
            out.blockptr[block] = result.start[block] + input.base;
        return eigen_status(call.context);
    });
}

// A permutation of base .. base + n - 1, counted from 0.
template <class Index>
Buffer<Vertex> require_permutation(Arena &arena, Span<const Index> given, int base) {
    const auto n = static_cast<Vertex>(given.size());
    Buffer<Vertex> order(arena, n);
    const Buffer<bool> seen(arena, n, false);
    for (Vertex k = 0; k < n; ++k) {
        if (given[k] < base || given[k] - base >= n || std::exchange(seen[given[k] - base], true))
            refuse(4, "perm", "perm[%d] = %" PRId64 " is out of range or repeated", k + base,
                   Offset{given[k]});
        order[k] = static_cast<Vertex>(given[k] - base);
    }
    return order;
}

template <class Index, class Scalar>
Status csrbak_entry(cbalance_handle *h, char side, Offset n, const Index *perm,
                    const int64_t *exponent, Offset m, Scalar *v, Offset ldv,
                    const RealOf<Scalar> *wi) {
    const bool left = require_letter(side, "RL", 2, "side") == 'L';
    const Vertex size = require_size(n, 3, "n");
    Arena heap(h != nullptr ? h->heap.allocator() : Allocator{});
    const Span<const Index> given = require_array(perm, n, 4, "perm");
    const int base = std::ranges::find(given, 0) != given.end() ? 0 : 1;
    const Buffer<Vertex> order = require_permutation(heap, given, base);
    const ConstExponents e = require_array(exponent, n, 5, "exponent");
    for (Offset k = 0; k < n; ++k)
        if (e[k] < -(Offset{1} << 56) || e[k] > Offset{1} << 56)
            refuse(5, "exponent", "exponent[%" PRId64 "] = %" PRId64 " is beyond 2^56", k + base,
                   e[k]);
    const Dense<Scalar> vectors =
        require_dense(v, size, require_size(m, 6, "m"), ldv, 7, "v", "ldv");
    require_finite(vectors.view(), 7, "v");
    const Buffer<ComplexOf<Scalar>> pairs(heap, m);
    for (Vertex j = 0; wi != nullptr && j < m; ++j) {
        if (!std::isfinite(wi[j]))
            refuse(9, "wi", "wi[%d] is %s", j + base, std::isnan(wi[j]) ? "NaN" : "infinite");
        pairs[j].imag(wi[j]);
    }
    for_each_vector<Scalar>(pairs, [&](Vertex j, Vertex width) {
        if (width == 1 && pairs[j].imag() != 0)
            refuse(9, "wi", "the last column is half of a complex pair");
    });
    const Buffer<Offset> by_original(heap, n);
    for (Vertex k = 0; k < size; ++k)
        by_original[order[k]] = e[k];
    permute_rows(heap, order, vectors);
    for_each_vector<Scalar>(pairs, [&](Vertex j, Vertex width) {
        rescale(vectors.columns(j, j + width), by_original, left ? -1 : 1);
    });
    return Status::ok;
}

} // namespace
} // namespace cbalance

using namespace cbalance;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DEFINE_CSRBAL(x, Value, Scalar, suffix, Index)                                             \
    int cbalance_##x##csrbal##suffix(                                                              \
        cbalance_handle *h, char job, Index n, const Index *rowptr, const Index *colind,           \
        const Value *a, Index *perm, Index *nblocks, Index *blockptr, int64_t *exponent,           \
        Index *browptr, Index *bcolind, Value *b, double *work, int64_t lwork) {                   \
        return routine(h, [&](const Options &options) {                                            \
            return csrbal_entry<Index, Scalar>(                                                    \
                h, options, job, n, rowptr, colind, static_cast<const Scalar *>(a),                \
                {perm, nblocks, blockptr, exponent, {browptr, bcolind, static_cast<Scalar *>(b)}}, \
                {work, lwork, 14});                                                                \
        });                                                                                        \
    }

#define DEFINE_REAL_CSRBAK(x, Value, Scalar, suffix, Index)                                        \
    int cbalance_##x##csrbak##suffix(cbalance_handle *h, char side, Index n, const Index *perm,    \
                                     const int64_t *exponent, Index m, Value *v, Index ldv,        \
                                     const Value *wi) {                                            \
        return barrier(h,                                                                          \
                       [&] { return csrbak_entry(h, side, n, perm, exponent, m, v, ldv, wi); });   \
    }

#define DEFINE_COMPLEX_CSRBAK(x, Value, Scalar, suffix, Index)                                     \
    int cbalance_##x##csrbak##suffix(cbalance_handle *h, char side, Index n, const Index *perm,    \
                                     const int64_t *exponent, Index m, Value *v, Index ldv) {      \
        return barrier(h, [&] {                                                                    \
            return csrbak_entry(h, side, n, perm, exponent, m, static_cast<Scalar *>(v), ldv,      \
                                nullptr);                                                          \
        });                                                                                        \
    }
// NOLINTEND(bugprone-macro-parentheses)

CBALANCE_WIDTHS(CBALANCE_PRECISIONS, DEFINE_CSRBAL)
CBALANCE_WIDTHS(CBALANCE_REAL_PRECISIONS, DEFINE_REAL_CSRBAK)
CBALANCE_WIDTHS(CBALANCE_COMPLEX_PRECISIONS, DEFINE_COMPLEX_CSRBAK)
