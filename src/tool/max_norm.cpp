// cbalance equilibrate and cbalance match
#include "commands.hpp"
#include "inputs.hpp"
#include "problem.hpp"

namespace cbalance::tool {
namespace {

int run(const Arguments &arguments, Handle &handle, bool matches) {
    const io::Matrix matrix = load_matrix(arguments, handle);
    const bool symmetric = handle.is_on("symmetric");
    const io::Matrix triangle = symmetric ? lower_triangle(matrix) : io::Matrix();
    const io::Matrix &a = symmetric ? triangle : matrix;
    const Pattern pattern(a);
    std::vector<double> logx(static_cast<std::size_t>(a.rows)),
        logy(static_cast<std::size_t>(a.cols));
    std::vector<std::int64_t> match(logx.size());
    const auto call = [&](auto routine, auto... outputs) {
        return routine(handle.get(), a.rows, a.cols, pattern.rowptr.data(), pattern.colind.data(),
                       a.values.data(), outputs..., logx.data(), logy.data(), nullptr, 0);
    };
    Report report = solve(arguments, handle, [&] {
        if (matches)
            return a.is_complex ? call(cbalance_zmatch_64, match.data())
                                : call(cbalance_dmatch_64, match.data());
        return a.is_complex ? call(cbalance_zequilibrate_64) : call(cbalance_dequilibrate_64);
    });
    if (matches)
        report.match = std::move(match);
    const Solution solution{
        logx, logy, {{"logx", logx, matrix.row_labels}, {"logy", logy, matrix.col_labels}}};
    return deliver(arguments, handle, matrix, solution, std::move(report));
}

} // namespace

int run_equilibrate(const Arguments &arguments, Handle &handle) {
    return run(arguments, handle, false);
}

int run_match(const Arguments &arguments, Handle &handle) {
    return run(arguments, handle, true);
}

} // namespace cbalance::tool
