// The classical iterations, on the factors themselves: no logarithms, and no copy of the matrix
// but the transpose that Osborne's needs.
#include "bench/peers/baselines.hpp"
#include "bench/peers/rows.hpp"

#include <btf.h>

#include <numeric>
#include <utility>

namespace cbalance::testing {
namespace {

// Fits the rows, then the columns. Returns the rows' error on entry, which a pass never raises.
FOR_EACH_CPU double sinkhorn_pass(const Problem &problem, Vector &x, Vector &y, Vector &sums) {
    Worst worst;
    fused_products(problem.a, y, sums, [&](size_t i, double sum) {
        worst.note(x[i] * sum - 1);
        return x[i] = 1 / sum;
    });
    const double target = problem.column_target();
    for (size_t j = 0; j < y.size(); ++j)
        y[j] = target / sums[j];
    return worst.value();
}

Factors sinkhorn(const Problem &problem, Watch &watch) {
    Vector x(problem.a.row_count(), 0), y(problem.a.col_count(), 1), sums(y.size());
    while (watch.proceed(sinkhorn_pass(problem, x, y, sums))) {
    }
    return {logarithms(std::move(x)), logarithms(std::move(y))};
}

// next = sqrt(x / A x). Returns the error of x.
FOR_EACH_CPU double symmetric_pass(const Matrix &upper, const Vector &x, Vector &next) {
    symmetric_product(upper, x, next);
    Worst worst;
    for (size_t i = 0; i < x.size(); ++i)
        worst.note(x[i] * next[i] - 1);
    for (size_t i = 0; i < x.size(); ++i)
        next[i] = std::sqrt(x[i] / next[i]);
    return worst.value();
}

Factors symmetric_sinkhorn(const Matrix &upper, Watch &watch) {
    Vector x(upper.row_count(), 1), next(x.size());
    while (watch.proceed(symmetric_pass(upper, x, next)))
        x.swap(next);
    const Vector logx = logarithms(std::move(x));
    return {logx, logx};
}

// A counting sort, without the list of entries that the tests' transpose goes through.
Matrix columns_of(const Matrix &a) {
    Matrix columns{a.cols, a.rows, std::vector<int32_t>(a.col_count() + 2),
                   std::vector<int32_t>(a.colind.size()), Vector(a.values.size())};
    int32_t *next = columns.rowptr.data() + 1;
    for (const int32_t j : a.colind)
        ++next[j + 1];
    std::partial_sum(next, next + a.cols, next);
    size_t k = 0;
    for (size_t i = 0; i < a.row_count(); ++i)
        for (; k < static_cast<size_t>(a.rowptr[i + 1]); ++k) {
            const auto place = static_cast<size_t>(next[a.colind[k]]++);
            columns.colind[place] = static_cast<int32_t>(i);
            columns.values[place] = a.values[k];
        }
    columns.rowptr.pop_back();
    return columns;
}

// Of each 32 rows, the even ones and then the odd. In a band or grid, a row then need not wait for
// the square root and division of the one before.
[[gnu::always_inline]] inline size_t interleaved(size_t step, size_t n) {
    const size_t first = step / 32 * 32, place = step % 32;
    return first + 32 > n ? step : first + place % 16 * 2 + place / 16;
}

// Returns the worst error that it met. That is the error of d only if d is not updated.
FOR_EACH_CPU double osborne_pass(const Matrix &a, const Matrix &columns, bool update, Vector &d,
                                 Vector &inverse) {
    Worst worst;
    for (size_t step = 0; step < d.size(); ++step) {
        const size_t i = interleaved(step, d.size());
        // Zeros leave the diagonal out.
        const double factor = std::exchange(d[i], 0), reciprocal = std::exchange(inverse[i], 0);
        const double row = Row(a, i).dot(d.data()), col = Row(columns, i).dot(inverse.data());
        if (row == 0 && col == 0) { // a block of one
            d[i] = factor;
            inverse[i] = reciprocal;
            continue;
        }
        const double row_root = std::sqrt(row), col_root = std::sqrt(col);
        d[i] = update ? row_root / col_root : factor;
        inverse[i] = update ? col_root / row_root : reciprocal;
        worst.note((row * reciprocal - col * factor) / (row * reciprocal + col * factor));
    }
    return worst.value();
}

Factors osborne(const Matrix &a, Watch &watch) {
    const Matrix columns = columns_of(a);
    Vector d(a.row_count(), 1), inverse = d;
    double error = 0, true_over_met = 1;
    do {
        const double met = osborne_pass(a, columns, true, d, inverse);
        error = met * true_over_met;
        if (error <= watch.tolerance()) {
            error = osborne_pass(a, columns, false, d, inverse);
            true_over_met = error / met;
        }
    } while (watch.proceed(error));
    return {logarithms(std::move(inverse)), logarithms(std::move(d))};
}

// The entries inside the irreducible blocks. No factors balance the others.
Matrix inside_blocks(const Matrix &a) {
    const size_t n = a.row_count();
    Matrix inside = a;
    std::vector<int> order(n), starts(n + 1), scratch(4 * n), block(n);
    btf_strongcomp(a.rows, inside.rowptr.data(), inside.colind.data(), nullptr, order.data(),
                   starts.data(), scratch.data());
    for (size_t k = 0, b = 0; k < n; ++k) {
        if (k == static_cast<size_t>(starts[b + 1]))
            ++b;
        block[static_cast<size_t>(order[k])] = static_cast<int>(b);
    }
    size_t kept = 0, k = 0;
    for (size_t i = 0; i < n; ++i) {
        for (; k < static_cast<size_t>(a.rowptr[i + 1]); ++k)
            if (block[static_cast<size_t>(a.colind[k])] == block[i]) {
                inside.colind[kept] = a.colind[k];
                inside.values[kept++] = a.values[k];
            }
        inside.rowptr[i + 1] = static_cast<int32_t>(kept);
    }
    inside.colind.resize(kept);
    inside.values.resize(kept);
    return inside;
}

} // namespace

Factors sweeps(const Problem &problem, Watch &watch) {
    if (problem.task == Task::scale)
        return sinkhorn(problem, watch);
    if (problem.task == Task::symmetric)
        return symmetric_sinkhorn(problem.a, watch);
    return problem.reducible ? osborne(inside_blocks(problem.a), watch) : osborne(problem.a, watch);
}

} // namespace cbalance::testing
