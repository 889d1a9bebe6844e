// cbalance scale
#include "commands.hpp"
#include "problem.hpp"

#include "io/read_targets.hpp"

#include <numeric>

namespace cbalance::tool {
namespace {

// Empty without the flag. Rows or columns without labels take those of their targets.
std::vector<double> load_targets(const Arguments &arguments, const Handle &handle, const char *flag,
                                 const char *noun, std::int64_t size,
                                 std::vector<std::string> &labels) {
    if (!arguments.has(flag))
        return {};
    io::Targets targets =
        io::read_targets(arguments.value(flag), {noun, static_cast<std::size_t>(size), labels},
                         read_options(arguments, handle));
    labels = std::move(targets.labels);
    return std::move(targets.values);
}

const double *data_or_null(const std::vector<double> &targets) {
    return targets.empty() ? nullptr : targets.data();
}

io::Matrix lower_triangle(const io::Matrix &matrix) {
    io::Matrix lower;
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

} // namespace

int run_scale(const Arguments &arguments, Handle &handle) {
    const bool symmetric = handle.is_on("symmetric");
    if (arguments.has("rows") != arguments.has("cols") && !(symmetric && arguments.has("rows")))
        throw UsageError("give both --rows and --cols, or --rows with --symmetric");
    io::Matrix matrix = load_matrix(arguments, handle);
    const auto r = load_targets(arguments, handle, "rows", "row", matrix.rows, matrix.row_labels);
    const auto c =
        load_targets(arguments, handle, "cols", "column", matrix.cols, matrix.col_labels);
    require_not_negative(matrix, handle);

    const io::Matrix triangle = symmetric ? lower_triangle(matrix) : io::Matrix();
    const io::Matrix &stored = symmetric ? triangle : matrix;
    const Pattern pattern(stored);
    std::vector<double> logx(static_cast<std::size_t>(matrix.rows));
    std::vector<double> logy(static_cast<std::size_t>(matrix.cols));
    const auto call = [&](auto routine) {
        return routine(handle.get(), matrix.rows, matrix.cols, pattern.rowptr.data(),
                       pattern.colind.data(), stored.values.data(), data_or_null(r),
                       data_or_null(c), logx.data(), logy.data(), nullptr, 0);
    };
    Report report = solve(arguments, handle, [&] {
        if (arguments.has("ipm"))
            return matrix.is_complex ? call(cbalance_zipm_scale_64) : call(cbalance_dipm_scale_64);
        return matrix.is_complex ? call(cbalance_zscale_64) : call(cbalance_dscale_64);
    });
    const Solution solution{
        logx, logy, {{"logx", logx, matrix.row_labels}, {"logy", logy, matrix.col_labels}}};
    return deliver(arguments, handle, matrix, solution, std::move(report));
}

} // namespace cbalance::tool
