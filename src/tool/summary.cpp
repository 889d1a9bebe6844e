#include "report.hpp"

#include "io/number.hpp"
#include "io/strings.hpp"

#include <cbalance.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <numbers>

namespace cbalance::tool {
namespace {

using std::to_string;

std::string rounded(double value, int digits) {
    if (std::isnan(value))
        return "unknown";
    char text[32];
    std::snprintf(text, sizeof text, "%.*g", digits, value);
    return text;
}

// exp(log_value), also beyond the range of double.
std::string from_log(double log_value) {
    if (!std::isfinite(log_value) || std::abs(log_value) < 700)
        return rounded(std::exp(log_value), 6);
    const double decades = log_value / std::numbers::ln10;
    const double exponent = std::floor(decades + 1e-7); // keeps the mantissa from rounding to 10
    return rounded(std::pow(10.0, decades - exponent), 6) + (exponent > 0 ? "e+" : "e") +
           rounded(exponent, 17);
}

std::string line(std::string heading, const std::string &text) {
    heading.resize(10, ' ');
    return heading + text + '\n';
}

std::string first_few(const std::string &noun, const std::vector<std::int64_t> &indices,
                      std::span<const std::string> labels) {
    constexpr std::size_t most = 5;
    std::string text = (indices.empty() ? "no " : "") + noun + (indices.size() == 1 ? "" : "s");
    for (std::size_t k = 0; k < std::min(indices.size(), most); ++k)
        text += (k > 0 ? ", " : " ") + index_name(static_cast<std::size_t>(indices[k] - 1), labels);
    return indices.size() > most ? text + " and " + to_string(indices.size() - most) + " more"
                                 : text;
}

std::string sets_line(const char *heading, const IndexSets &sets, const io::Matrix &matrix) {
    if (sets.rows.empty() && sets.cols.empty())
        return "";
    return line(heading, first_few("row", sets.rows, matrix.row_labels) + "; " +
                             first_few("column", sets.cols, matrix.col_labels));
}

std::string shape(const io::Matrix &matrix) {
    return to_string(matrix.rows) + " x " + to_string(matrix.cols) + ", " +
           to_string(matrix.colind.size()) + (matrix.is_complex ? " complex" : "") +
           (matrix.colind.size() == 1 ? " entry" : " entries");
}

// What was read, in lines that start with margin.
std::string input_lines(const io::Matrix &matrix, const std::string &margin) {
    const io::Reading &reading = matrix.reading;
    std::string text = margin + line("matrix", shape(matrix));
    for (std::size_t k = 0; k < reading.notes.size(); ++k)
        text += margin + (k == 0 ? line("read", reading.format + "; " + reading.notes[k])
                                 : line("", reading.notes[k]));
    constexpr std::size_t most = 8;
    for (std::size_t k = 0; k < std::min(reading.left_out.size(), most); ++k)
        text += margin + line(k == 0 ? "left out" : "", reading.left_out[k]);
    if (reading.left_out.size() > most)
        text += margin + line("", "and " + to_string(reading.left_out.size() - most) +
                                      " more, which --json lists");
    return text;
}

std::string residuals(const Report &report, const io::Matrix &matrix) {
    const double before = report.statistics.at("initial_residual"),
                 after = report.statistics.at("residual");
    const std::string change = (std::isnan(before) ? "" : rounded(before, 3) + " -> ") +
                               (std::isnan(after) ? "not measured" : rounded(after, 3));
    if (report.status != CBALANCE_INFEASIBLE)
        return change;
    return has_result(report, matrix) ? change + " (in the solved parts)" : "nothing was solved";
}

// Adding 0 turns -0 into 0.
std::string two_cells(std::complex<double> z) {
    return io::format_real(z.real() + 0.0) + '\t' + io::format_real(z.imag() + 0.0);
}

std::string spectrum_table(const Spectrum &spectrum) {
    std::string text = spectrum.comparison ? "# real\timag\tlapack_real\tlapack_imag\tdifference\n"
                                           : "# real\timag\n";
    for (std::size_t j = 0; j < spectrum.eigenvalues.size(); ++j) {
        text += two_cells(spectrum.eigenvalues[j]);
        if (spectrum.comparison) {
            const std::complex<double> partner = spectrum.comparison->lapack[j];
            text += '\t' + two_cells(partner) + '\t' +
                    rounded(std::abs(partner - spectrum.eigenvalues[j]), 3);
        }
        text += '\n';
    }
    return text;
}

std::string accuracy(double value_error) {
    if (std::isnan(value_error))
        return "not measured";
    const double digits = std::clamp<double>(std::floor(-std::log10(value_error)), 0,
                                             std::numeric_limits<double>::digits10);
    const std::string size = std::isinf(value_error)
                                 ? "unbounded"
                                 : "at most " + rounded(value_error, 2) + " of the largest modulus";
    return size + ", to first order: trust " + (digits == 0 ? "no" : rounded(digits, 2)) +
           (digits == 1 ? " digit" : " digits") + " of the largest eigenvalue";
}

} // namespace

bool has_result(const Report &report, const io::Matrix &matrix) {
    if (report.status == CBALANCE_INFEASIBLE)
        return std::ssize(report.unsolved.rows) < matrix.rows &&
               std::ssize(report.unsolved.cols) < matrix.cols;
    return report.status != CBALANCE_CANCELLED;
}

std::vector<io::Position> matched_entries(const Report &report) {
    std::vector<io::Position> entries;
    std::int64_t row = 0;
    for (const std::int64_t col : report.match.value_or(std::vector<std::int64_t>()))
        if (++row; col > 0)
            entries.emplace_back(row, col);
    return entries;
}

std::string index_name(std::size_t index, std::span<const std::string> labels) {
    return to_string(index + 1) + (labels.empty() ? "" : " (" + io::quote(labels[index]) + ")");
}

std::string summary(const Report &report, const io::Matrix &matrix) {
    const auto statistic = [&](const char *name, int digits) {
        return rounded(report.statistics.at(name), digits);
    };
    const std::string interior = report.statistics.at("ipm_steps") > 0
                                     ? " (interior point " + statistic("ipm_steps", 17) + ")"
                                     : "";
    return input_lines(matrix, "") + line("status", cbalance_status_string(report.status)) +
           (report.message.empty() ? "" : line("message", report.message)) +
           sets_line("witness", report.witness, matrix) +
           sets_line("unsolved", report.unsolved, matrix) +
           (report.match ? line("matched", to_string(matched_entries(report).size()) + " of " +
                                               to_string(matrix.rows) + " rows")
                         : "") +
           line("residual", residuals(report, matrix)) +
           line("norm", from_log(report.log_norm_before) + " -> " +
                            from_log(report.log_norm_after) +
                            " (entrywise, p = " + rounded(report.p, 6) + ")") +
           line("steps", "Newton " + statistic("newton_steps", 17) + interior + ", sweeps " +
                             statistic("sweeps", 17)) +
           line("time", statistic("seconds", 3) + " s");
}

std::string summary(const Report &report, const io::Matrix &matrix, const Spectrum &spectrum) {
    std::string text = spectrum_table(spectrum);
    const auto comment = [&](const char *heading, const std::string &words) {
        text += "# " + line(heading, words);
    };
    text += input_lines(matrix, "# ");
    comment("status", cbalance_status_string(report.status));
    if (!report.message.empty())
        comment("message", report.message);
    if (!spectrum.eigenvalues.empty())
        comment("error", accuracy(report.statistics.at("value_error")));
    if (const auto &comparison = spectrum.comparison)
        comment("LAPACK", "differs by up to " + rounded(comparison->largest_difference, 3) +
                              ", or " + rounded(comparison->relative_difference, 3) +
                              " of the largest modulus");
    comment("time", rounded(report.statistics.at("seconds"), 3) + " s");
    return text;
}

} // namespace cbalance::tool
