// cbalance scale
#include "commands.hpp"
#include "inputs.hpp"
#include "problem.hpp"

#include <algorithm>

namespace cbalance::tool {
namespace {

const double *data_or_null(const std::vector<double> &targets) {
    return targets.empty() ? nullptr : targets.data();
}

struct Margins {
    const double *r, *c;
    double *logx, *logy;
};

// From half full, all the values take no more memory than the indices of the entries.
bool is_dense(const io::Matrix &matrix) {
    return 2 * std::ssize(matrix.colind) >= matrix.rows * matrix.cols;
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
