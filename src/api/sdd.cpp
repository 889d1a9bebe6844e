// The routines that take an SDD matrix: cbalance_xsdd_factor, its two uses, and cbalance_dminimize.
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "api/sparse.hpp"
#include "sdd/minimize.hpp"

namespace cbalance {
namespace {

// The matrix is arguments 2 to 5 of these routines. Its values are never logarithms.
template <class Index, class Scalar>
Sparse<Index, Scalar> square_matrix(Options options, Offset n, const Index *rowptr,
                                    const Index *colind, const Scalar *a) {
    options.log_input = false;
    const Vertex size = require_size(n, 2, "n");
    return {options, size, size, rowptr, colind, a, 3};
}

template <class Index, class Scalar>
SddPattern read_pattern(Context &context, const Sparse<Index, Scalar> &input) {
    SddPattern pattern{
        input.rows, {context.scratch, input.entries}, context.options.symmetric, input.base};
    input.for_each([&](Vertex row, Vertex col, Offset k) { pattern.places[k] = {row, col}; });
    return pattern;
}

Status factor(cbalance_handle &h, Context &context, const SddPattern &pattern, ConstVector values,
              double rounding) {
    SddSystem system(context.lasting, pattern);
    if (Message fault; !system.assemble(pattern, values, rounding, fault))
        refuse(5, "a", "%s", fault.text());
    try {
        h.factor.emplace(context, std::move(system), pattern.base);
    } catch (const Interrupted &) {
        return report_interruption(context);
    }
    return Status::ok;
}

template <class Index, class Scalar>
Status factor_entry(cbalance_handle *h, const Options &options, Offset n, const Index *rowptr,
                    const Index *colind, const Scalar *a) {
    // After a failure, no solve may quietly go on with the matrix before.
    require_pointer(h, 1, "h")->factor.reset();
    const Sparse input = square_matrix(options, n, rowptr, colind, a);
    input.check_entries();
    return with_call(h, options, {}, input.base, [&](const Call &call) {
        const Buffer<double> values(call.context.scratch, input.entries);
        std::copy_n(a, input.entries, values.begin());
        return factor(*h, call.context, read_pattern(call.context, input), values,
                      std::numeric_limits<Scalar>::epsilon());
    });
}

// An array at position, and its leading dimension after it.
template <class T>
Columns<T> require_columns(const Columns<T> &columns, int position, const char *name,
                           const char *stride_name) {
    require_array(columns.data, std::min(columns.rows, columns.count), position, name);
    if (columns.stride < columns.rows)
        refuse(position + 1, stride_name, "%" PRId64 " is less than n = %" PRId64, columns.stride,
               columns.rows);
    if (columns.count > 0 && columns.stride > (Offset{1} << 56) / columns.count)
        refuse(position + 1, stride_name, "%" PRId64 " times nrhs is more than any memory holds",
               columns.stride);
    return columns;
}

Columns<const double> require_right_sides(const cbalance_handle *h, Offset nrhs, const double *b,
                                          Offset ldb) {
    if (!require_pointer(h, 1, "h")->factor)
        refuse(1, "h", "holds no matrix; cbalance_xsdd_factor must succeed first");
    const Columns columns = require_columns<const double>(
        {b, h->factor->size(), require_size(nrhs, 2, "nrhs"), ldb}, 3, "b", "ldb");
    const int base = h->factor->base();
    for (Offset j = 0; j < nrhs; ++j)
        for (Offset i = 0; i < columns.rows; ++i)
            if (!std::isfinite(columns[j][i]))
                refuse(3, "b", "entry (%" PRId64 ", %" PRId64 ") is %s", i + base, j + base,
                       std::isnan(columns[j][i]) ? "NaN" : "infinite");
    return columns;
}

template <class Index>
Status minimize_entry(cbalance_handle *h, const Options &options, Offset n, const Index *rowptr,
                      const Index *colind, const FunctionCallback &callback, double *x) {
    if (options.method == Method::sweeps)
        refuse(1, "h", "method=sweeps cannot minimise a general function");
    const Sparse shape = square_matrix<Index, double>(options, n, rowptr, colind, nullptr);
    require_array(colind, shape.entries, 4, "colind");
    return with_call(h, options, {}, shape.base, [&](const Call &call) {
        Context &context = call.context;
        const SddPattern pattern = [&] {
            const Buffer<double> zeros(context.scratch, shape.entries, 0);
            const Sparse input =
                square_matrix<Index, double>(options, n, rowptr, colind, zeros.data());
            input.check_entries();
            return read_pattern(context, input);
        }();
        require_pointer(callback.function, 5, "function");
        require_values(x, n, Allowed::finite, 7, "x", shape.base);
        UserFunction function(context.scratch, pattern, callback);
        return minimize(context, function, {x, n});
    });
}

} // namespace
} // namespace cbalance

using namespace cbalance;

#define DEFINE_FACTOR(x, Value, Scalar, suffix, Index)                                             \
    int cbalance_##x##sdd_factor##suffix(cbalance_handle *h, Index n, const Index *rowptr,         \
                                         const Index *colind, const Value *a) {                    \
        return routine(h, [&](const Options &options) {                                            \
            return factor_entry(h, options, n, rowptr, colind, a);                                 \
        });                                                                                        \
    }

#define DEFINE_MINIMIZE(suffix, Index)                                                             \
    int cbalance_dminimize##suffix(cbalance_handle *h, Index n, const Index *rowptr,               \
                                   const Index *colind, cbalance_function_fn function, void *user, \
                                   double *x) {                                                    \
        return routine(h, [&](const Options &options) {                                            \
            return minimize_entry(h, options, n, rowptr, colind, {function, user, 5}, x);          \
        });                                                                                        \
    }

CBALANCE_WIDTHS(CBALANCE_REAL_PRECISIONS, DEFINE_FACTOR)
DEFINE_MINIMIZE(, int32_t)
DEFINE_MINIMIZE(_64, int64_t)

int cbalance_sdd_solve(cbalance_handle *h, int64_t nrhs, const double *b, int64_t ldb, double *x,
                       int64_t ldx) {
    return routine(h, [&](const Options &options) {
        const Columns in = require_right_sides(h, nrhs, b, ldb);
        const Columns out = require_columns<double>({x, in.rows, nrhs, ldx}, 5, "x", "ldx");
        return with_call(h, options, {}, h->factor->base(),
                         [&](const Call &call) { return h->factor->solve(call.context, in, out); });
    });
}

int cbalance_sdd_oracle(cbalance_handle *h, int64_t nrhs, const double *b, int64_t ldb, double *z,
                        int64_t ldz) {
    return routine(h, [&](const Options &options) {
        const Columns in = require_right_sides(h, nrhs, b, ldb);
        const Columns out = require_columns<double>({z, in.rows, nrhs, ldz}, 5, "z", "ldz");
        return with_call(h, options, {}, h->factor->base(), [&](const Call &call) {
            return h->factor->oracle(call.context, in, out);
        });
    });
}
