// cbalance flow
#include "commands.hpp"
#include "problem.hpp"

#include "io/read_targets.hpp"

#include <algorithm>

namespace cbalance::tool {

int run_flow(const Arguments &arguments, Handle &handle) {
    if (!arguments.has("demands"))
        throw UsageError("flow needs --demands");
    const io::Matrix matrix = load_matrix(arguments, handle);
    require_square(matrix, "flow");
    require_matching_labels(matrix);
    if (matrix.is_complex)
        io::refuse("flow needs a real matrix");
    require_not_negative(matrix, handle);
    handle.set("norm", 1);
    handle.set("symmetric", 0);

    const auto size = static_cast<std::size_t>(matrix.rows);
    const auto &labels = matrix.row_labels.empty() ? matrix.col_labels : matrix.row_labels;
    const io::Targets demands = io::read_targets(
        arguments.value("demands"), {"row", size, labels, true}, read_options(arguments, handle));
    std::vector<double> x(size), minus_x(size);
    const Pattern pattern(matrix);
    Report report = solve(arguments, handle, [&] {
        return cbalance_dflow_64(handle.get(), matrix.rows, pattern.rowptr.data(),
                                 pattern.colind.data(), matrix.values.data(), demands.values.data(),
                                 x.data(), nullptr, 0);
    });
    std::ranges::transform(x, minus_x.begin(), std::negate());
    return deliver(arguments, handle, matrix, {x, minus_x, {{"x", x, demands.labels}}},
                   std::move(report));
}

} // namespace cbalance::tool
