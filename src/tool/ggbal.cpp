// cbalance ggbal
#include "commands.hpp"
#include "inputs.hpp"
#include "problem.hpp"

#include "io/error.hpp"
#include "io/read_options.hpp"

#include <cmath>
#include <numbers>

namespace cbalance::tool {
namespace {

// Only scales, so that rows and columns keep their places and labels. Gives the factors themselves.
int scale_pencil(const Handle &handle, io::Matrix a, io::Matrix b, double *left, double *right) {
    if (a.is_complex || b.is_complex)
        make_complex(a), make_complex(b);
    const auto entries = static_cast<double>(a.rows) * static_cast<double>(a.rows);
    io::require_memory(2 * entries * static_cast<double>(a.values_per_entry() * sizeof(double)),
                       "the dense pencil", {});
    std::vector<double> dense_a = by_columns(a, false), dense_b = by_columns(b, false);
    const auto n = static_cast<std::int32_t>(a.rows), lead = std::max(n, 1);
    std::int32_t low = 0, high = 0;
    const auto call = [&](auto routine) {
        return routine(handle.get(), 'S', n, dense_a.data(), lead, dense_b.data(), lead, &low,
                       &high, left, right, nullptr, 0);
    };
    return a.is_complex ? call(cbalance_zggbal) : call(cbalance_dggbal);
}

} // namespace

int run_ggbal(const Arguments &arguments, Handle &handle) {
    if (!arguments.has("mass"))
        throw UsageError("ggbal needs the second matrix of the pencil, as --mass FILE");
    if (handle.is_on("log_input"))
        throw UsageError("--log-input does not apply to ggbal");
    const io::Matrix a = load_matrix(arguments, handle), b = load_matrix(arguments, handle, "mass");
    require_square(a, "ggbal");
    if (b.rows != a.rows || b.cols != a.cols)
        io::refuse("the matrix of --mass is " + std::to_string(b.rows) + " x " +
                   std::to_string(b.cols) + ", but the first has order " + std::to_string(a.rows));
    for (const auto labels : {&io::Matrix::row_labels, &io::Matrix::col_labels})
        if (!(a.*labels).empty() && !(b.*labels).empty() && a.*labels != b.*labels)
            io::refuse("the two matrices must have the same labels, in the same order");
    std::vector<double> logx(static_cast<std::size_t>(a.rows), 1), logy = logx;
    Report report = solve(arguments, handle,
                          [&] { return scale_pencil(handle, a, b, logx.data(), logy.data()); });
    for (auto *logs : {&logx, &logy})
        for (double &value : *logs)
            value = std::ilogb(value) * std::numbers::ln2;
    // The library does not measure these on the rounded factors.
    for (const char *name : {"initial_residual", "residual", "paper_error"})
        report.statistics.at(name) = std::nan("");
    const Solution solution{
        logx, logy, {{"logx", logx, a.row_labels}, {"logy", logy, a.col_labels}}, &b};
    return deliver(arguments, handle, a, solution, std::move(report));
}

} // namespace cbalance::tool
