// cbalance scale
#include "commands.hpp"
#include "inputs.hpp"
#include "problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cbalance::tool {
namespace {

const double *data_or_null(const std::vector<double> &targets) {
    return targets.empty() ? nullptr : targets.data();
}

io::Matrix lower_triangle(const io::Matrix &matrix) {
    io::Matrix lower;
    lower.rows = matrix.rows;
    lower.cols = matrix.cols;
    lower.is_complex = matrix.is_complex;
    lower.rowptr.resize(matrix.rowptr.size());
    const std::size_t parts = matrix.values_per_entry();
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        if (col > row)
            return;
        ++lower.rowptr[row + 1];
        lower.colind.push_back(matrix.colind[entry]);
        for (std::size_t part = 0; part < parts; ++part)
            lower.values.push_back(matrix.values[parts * entry + part]);
    });
    std::partial_sum(lower.rowptr.begin(), lower.rowptr.end(), lower.rowptr.begin());
    return lower;
}

struct Margins {
    const double *r, *c;
    double *logx, *logy;
};

// From half full, all the values take no more memory than the indices of the entries.
bool is_dense(const io::Matrix &matrix) {
    return 2 * std::ssize(matrix.colind) >= matrix.rows * matrix.cols;
}

std::vector<double> by_columns(const io::Matrix &matrix, bool log_values) {
    const auto rows = static_cast<std::size_t>(matrix.rows);
    const std::size_t parts = matrix.values_per_entry();
    std::vector<double> values(parts * rows * static_cast<std::size_t>(matrix.cols));
    for (std::size_t k = 0; log_values && k < values.size(); k += parts)
        values[k] = -HUGE_VAL;
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        std::copy_n(&matrix.values[parts * entry], parts, &values[parts * (row + col * rows)]);
    });
    return values;
}

// The reader has refused any size beyond 32 bits.
int scale_dense(const Handle &handle, const io::Matrix &matrix, const Margins &margins) {
    const std::vector<double> values = by_columns(matrix, handle.is_on("log_input"));
    const auto m = static_cast<std::int32_t>(matrix.rows),
               n = static_cast<std::int32_t>(matrix.cols);
    const auto call = [&](auto routine) {
        return routine(handle.get(), m, n, values.data(), std::max(m, 1), margins.r, margins.c,
                       margins.logx, margins.logy, nullptr, 0);
    };
    return matrix.is_complex ? call(cbalance_zgescale) : call(cbalance_dgescale);
}

int scale_sparse(const Handle &handle, const io::Matrix &matrix, const Margins &margins, bool ipm) {
    const Pattern pattern(matrix);
    const auto call = [&](auto routine) {
        return routine(handle.get(), matrix.rows, matrix.cols, pattern.rowptr.data(),
                       pattern.colind.data(), matrix.values.data(), margins.r, margins.c,
                       margins.logx, margins.logy, nullptr, 0);
    };
    if (ipm)
        return matrix.is_complex ? call(cbalance_zipm_scale_64) : call(cbalance_dipm_scale_64);
    return matrix.is_complex ? call(cbalance_zscale_64) : call(cbalance_dscale_64);
}

} // namespace

int run_scale(const Arguments &arguments, Handle &handle) {
    const bool symmetric = handle.is_on("symmetric");
    if (arguments.has("rows") != arguments.has("cols") && !(symmetric && arguments.has("rows")))
        throw UsageError("give both --rows and --cols, or --rows with --symmetric");
    io::Matrix matrix = load_matrix(arguments, handle);
    const auto r = load_targets(arguments, handle, "rows", matrix);
    const auto c = load_targets(arguments, handle, "cols", matrix);
    require_not_negative(matrix, handle,
                         "give --signed to meet the targets with signed sums (GRAS), or --abs to "
                         "meet them with sums of magnitudes");

    const io::Matrix triangle = symmetric ? lower_triangle(matrix) : io::Matrix();
    const io::Matrix &stored = symmetric ? triangle : matrix;
    std::vector<double> logx(static_cast<std::size_t>(matrix.rows));
    std::vector<double> logy(static_cast<std::size_t>(matrix.cols));
    const Margins margins{data_or_null(r), data_or_null(c), logx.data(), logy.data()};
    Report report = solve(arguments, handle, [&] {
        const bool ipm = arguments.has("ipm");
        return !ipm && is_dense(stored) ? scale_dense(handle, stored, margins)
                                        : scale_sparse(handle, stored, margins, ipm);
    });
    const Solution solution{
        logx, logy, {{"logx", logx, matrix.row_labels}, {"logy", logy, matrix.col_labels}}};
    return deliver(arguments, handle, matrix, solution, std::move(report));
}

} // namespace cbalance::tool
