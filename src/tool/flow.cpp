// cbalance flow
#include "commands.hpp"
#include "inputs.hpp"
#include "problem.hpp"

#include "io/error.hpp"

#include <algorithm>

namespace cbalance::tool {

int run_flow(const Arguments &arguments, Handle &handle) {
    if (!arguments.has("demands"))
        throw UsageError("flow needs --demands");
    io::Matrix matrix = load_matrix(arguments, handle);
    require_square(matrix, "flow");
    require_matching_labels(matrix);
    if (matrix.is_complex)
        io::refuse("flow needs a real matrix");
    require_not_negative(matrix, handle, "give --abs to scale the magnitudes");
    handle.set("norm", 1);
    handle.set("symmetric", 0);

    const auto size = static_cast<std::size_t>(matrix.rows);
    const std::vector<double> demands = load_targets(arguments, handle, "demands", matrix);
    std::vector<double> x(size), minus_x(size);
    const Pattern pattern(matrix);
    Report report = solve(arguments, handle, [&] {
        return cbalance_dflow_64(handle.get(), matrix.rows, pattern.rowptr.data(),
                                 pattern.colind.data(), matrix.values.data(), demands.data(),
                                 x.data(), nullptr, 0);
    });
    std::ranges::transform(x, minus_x.begin(), std::negate());
    return deliver(arguments, handle, matrix, {x, minus_x, {{"x", x, matrix.row_labels}}},
                   std::move(report));
}

} // namespace cbalance::tool
