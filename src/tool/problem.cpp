#include "problem.hpp"

#include "norm.hpp"
#include "outputs.hpp"
#include "progress.hpp"

#include "io/error.hpp"
#include "io/number.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace cbalance::tool {
namespace {

// For a symmetric matrix the library saw one triangle, and the user has both.
std::vector<io::Position> vanishing_entries(const Handle &handle) {
    const auto rows = handle.indices("vanishing_rows");
    const auto cols = handle.indices("vanishing_cols");
    const bool mirror = handle.is_on("symmetric");
    std::vector<io::Position> positions;
    for (std::size_t k = 0; k < rows.size(); ++k) {
        positions.emplace_back(rows[k], cols[k]);
        if (mirror)
            positions.emplace_back(cols[k], rows[k]);
    }
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    return positions;
}

io::Matrix scaled(const io::Matrix &matrix, const Solution &solution, const Handle &solver) {
    Handle handle;
    for (const char *option : {"log_input", "signed"})
        handle.set(option, solver.number(option));
    const Pattern pattern(matrix);
    io::Matrix result = matrix;
    const auto apply = [&](auto routine) {
        return routine(handle.get(), matrix.rows, matrix.cols, pattern.rowptr.data(),
                       pattern.colind.data(), matrix.values.data(), solution.logx.data(),
                       solution.logy.data(), result.values.data());
    };
    handle.check(matrix.is_complex ? apply(cbalance_zapply_scale_64)
                                   : apply(cbalance_dapply_scale_64));
    return result;
}

} // namespace

void refuse_entry(const io::Matrix &matrix, std::size_t row, std::size_t col,
                  const std::string &cause) {
    io::refuse("the entry in row " + index_name(row, matrix.row_labels) + ", column " +
               index_name(col, matrix.col_labels) + " " + cause);
}

void require_square(const io::Matrix &matrix, const char *who_asks) {
    if (matrix.rows != matrix.cols)
        io::refuse(std::string(who_asks) + " needs a square matrix, but this one is " +
                   std::to_string(matrix.rows) + " x " + std::to_string(matrix.cols));
}

void require_matching_labels(const io::Matrix &matrix) {
    const auto &rows = matrix.row_labels;
    const auto &cols = matrix.col_labels;
    using Set = std::multiset<std::string_view>;
    if (rows == cols || Set(rows.begin(), rows.end()) != Set(cols.begin(), cols.end()))
        return;
    const auto k = static_cast<std::size_t>(std::ranges::mismatch(rows, cols).in1 - rows.begin());
    io::refuse("row " + index_name(k, rows) + " faces column " + index_name(k, cols) +
               "; this table must list its rows and columns in the same order");
}

void require_not_negative(const io::Matrix &matrix, const Handle &handle, const char *advice) {
    if (matrix.is_complex || handle.is_on("abs") || handle.is_on("signed") ||
        handle.is_on("log_input"))
        return;
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        if (matrix.values[entry] < 0)
            refuse_entry(matrix, row, col,
                         "is negative, " + io::format_real(matrix.values[entry]) + "; " + advice);
    });
}

Report solve(const Arguments &arguments, Handle &handle, const std::function<int()> &call) {
    // The file says which index is the row, and the reader always gives rows.
    handle.check(cbalance_set_string(handle.get(), "layout", "csr"));
    handle.set("measure_input", 1);
    Report report;
    report.command = arguments.operands().front();
    report.file = arguments.file();
    report.p = handle.number("norm");
    const Progress progress(handle);
    report.status = handle.check(call());
    report.message = handle.message();
    for (const char *name : statistic_names())
        report.statistics[name] = handle.number(name);
    report.witness = {handle.indices("witness_rows"), handle.indices("witness_cols")};
    report.unsolved = {handle.indices("unsolved_rows"), handle.indices("unsolved_cols")};
    if (arguments.has("vanishing"))
        report.vanishing = vanishing_entries(handle);
    return report;
}

int deliver(const Arguments &arguments, const Handle &handle, const io::Matrix &matrix,
            const Solution &solution, Report report) {
    const bool log_values = handle.is_on("log_input");
    report.log_norm_before = log_norm(matrix, log_values, report.p);
    report.log_norm_after =
        handle.is_on("signed")
            ? log_norm(scaled(matrix, solution, handle), false, report.p)
            : log_norm(matrix, log_values, report.p, solution.logx, solution.logy);
    if (has_result(report, matrix)) {
        Outputs outputs;
        if (arguments.has("output"))
            io::write_matrix(outputs.open(arguments.value("output")),
                             scaled(matrix, solution, handle));
        if (arguments.has("mass-output"))
            io::write_matrix(outputs.open(arguments.value("mass-output")),
                             scaled(*solution.mass, solution, handle));
        if (arguments.has("matching"))
            io::write_positions(outputs.open(arguments.value("matching")), matched_entries(report),
                                matrix);
        if (arguments.has("factors"))
            io::write_factors(outputs.open(arguments.value("factors")), solution.factors);
        if (arguments.has("vanishing"))
            io::write_positions(outputs.open(arguments.value("vanishing")), report.vanishing,
                                matrix);
        if (!outputs.commit())
            report.status = CBALANCE_CANCELLED;
    }
    if (!has_result(report, matrix) && !arguments.paths(Flag::output_file).empty())
        report.message += report.message.empty() ? "no file was written" : "; no file was written";
    print_report(arguments, arguments.has("json") ? json(report, matrix) : summary(report, matrix));
    return report.status;
}

} // namespace cbalance::tool
