// cbalance balance
#include "commands.hpp"
#include "problem.hpp"

#include "io/error.hpp"

#include <algorithm>
#include <set>

namespace cbalance::tool {
namespace {

// Row i and column i are one thing, so a table must list them in one order.
void require_matching_labels(const io::Matrix &matrix) {
    const auto &rows = matrix.row_labels;
    const auto &cols = matrix.col_labels;
    using Set = std::multiset<std::string_view>;
    if (rows == cols || Set(rows.begin(), rows.end()) != Set(cols.begin(), cols.end()))
        return;
    const auto k = static_cast<std::size_t>(std::ranges::mismatch(rows, cols).in1 - rows.begin());
    io::refuse("row " + index_name(k, rows) + " faces column " + index_name(k, cols) +
               "; to be balanced, a table must list its rows and columns in the same order");
}

} // namespace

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
        return matrix.is_complex ? call(cbalance_zbalance_64) : call(cbalance_dbalance_64);
    });

    std::vector<double> inverse(logd.size());
    std::ranges::transform(logd, inverse.begin(), std::negate());
    const auto &labels = matrix.row_labels.empty() ? matrix.col_labels : matrix.row_labels;
    return deliver(arguments, handle, matrix, {inverse, logd, {{"logd", logd, labels}}},
                   std::move(report));
}

} // namespace cbalance::tool
