// cbalance eig
#include "commands.hpp"
#include "inputs.hpp"
#include "outputs.hpp"
#include "problem.hpp"
#include "progress.hpp"

#include "io/error.hpp"
#include "io/read_options.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance::tool {
namespace {

// The work grows as the cube of the order, and the QR iteration cannot be cancelled.
constexpr std::int64_t largest_order = 10000;
constexpr double dense_copies = 3;

void require_within_limits(const io::Matrix &matrix) {
    if (matrix.rows > largest_order)
        io::refuse("eig is a dense solver for orders up to " + std::to_string(largest_order) +
                   ", but this matrix has order " + std::to_string(matrix.rows));
    const auto entries = static_cast<double>(matrix.rows * matrix.rows);
    const auto entry_bytes = static_cast<double>(matrix.values_per_entry() * sizeof(double));
    io::require_memory(dense_copies * entries * entry_bytes, "the dense eigen-solve", {});
}

Comparison compare(const Eigenvalues &own, const Eigenvalues &lapack) {
    Comparison comparison{partners(own, lapack)};
    double radius = 0;
    for (std::size_t j = 0; j < own.size(); ++j) {
        const double difference = std::abs(own[j] - comparison.lapack[j]);
        if (difference > comparison.largest_difference || std::isnan(difference))
            comparison.largest_difference = difference;
        radius = std::max(radius, std::abs(own[j]));
    }
    if (comparison.largest_difference != 0)
        comparison.relative_difference = comparison.largest_difference / radius;
    return comparison;
}

} // namespace

int run_eig(const Arguments &arguments, Handle &handle) {
    if (handle.is_on("log_input"))
        throw UsageError("--log-input does not apply to eig");
    const io::Matrix matrix = load_matrix(arguments, handle);
    require_square(matrix, "eig");
    require_matching_labels(matrix);
    require_within_limits(matrix);
    if (!arguments.sets("measure_error"))
        handle.set("measure_error", 1);

    // LAPACK goes first, while Ctrl-C still ends the process at once.
    Eigenvalues lapack;
    const int info = arguments.has("compare") ? lapack_eigenvalues(matrix, lapack) : 0;
    Spectrum spectrum;
    Report report = solve(arguments, handle, [&] {
        return cbalance_eigenvalues(matrix, handle, spectrum.eigenvalues);
    });
    // These belong to balancing and scaling, and an eigen-solve never measures them.
    for (const char *name : {"initial_residual", "residual", "paper_error"})
        report.statistics.at(name) = std::nan("");
    if (interrupted()) {
        report.status = CBALANCE_CANCELLED;
        report.message.clear();
        spectrum.eigenvalues.clear();
    } else if (info != 0) {
        report.message += (report.message.empty() ? "" : "; ") +
                          ("no comparison, as LAPACK failed with INFO = " + std::to_string(info));
    } else if (arguments.has("compare")) {
        spectrum.comparison = compare(spectrum.eigenvalues, lapack);
    }
    print_report(arguments, arguments.has("json") ? json(report, matrix, spectrum)
                                                  : summary(report, matrix, spectrum));
    return report.status;
}

} // namespace cbalance::tool
