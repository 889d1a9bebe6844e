// cbalance balance
#include "commands.hpp"
#include "inputs.hpp"
#include "problem.hpp"

#include <algorithm>

namespace cbalance::tool {
int run_balance(const Arguments &arguments, Handle &handle) {
    const io::Matrix matrix = load_matrix(arguments, handle);
    require_square(matrix, "balance");
    require_matching_labels(matrix);
    handle.set("symmetric", 0); // balancing takes both triangles

    std::vector<double> logd(static_cast<std::size_t>(matrix.rows));
    const Pattern pattern(matrix);
    const auto call = [&](auto routine) {
        return routine(handle.get(), matrix.rows, pattern.rowptr.data(), pattern.colind.data(),
                       matrix.values.data(), logd.data(), nullptr, 0);
    };
    Report report = solve(arguments, handle, [&] {
        if (arguments.has("ipm"))
            return matrix.is_complex ? call(cbalance_zipm_balance_64)
                                     : call(cbalance_dipm_balance_64);
        return matrix.is_complex ? call(cbalance_zbalance_64) : call(cbalance_dbalance_64);
    });

    std::vector<double> inverse(logd.size());
    std::ranges::transform(logd, inverse.begin(), std::negate());
    const auto &labels = matrix.row_labels.empty() ? matrix.col_labels : matrix.row_labels;
    return deliver(arguments, handle, matrix, {inverse, logd, {{"logd", logd, labels}}},
                   std::move(report));
}

} // namespace cbalance::tool
