#include "report.hpp"

#include "io/number.hpp"
#include "io/text.hpp"

#include <cbalance.h>

#include <cmath>
#include <cstdio>
#include <limits>

namespace cbalance::tool {
namespace {

using Members = std::vector<std::pair<std::string, std::string>>;

std::string string(const std::string &text) {
    std::string quoted = "\"";
    for (const char c : io::to_utf8(text)) {
        if (static_cast<unsigned char>(c) < 0x20) {
            char escape[12];
            std::snprintf(escape, sizeof escape, "\\u%04x", static_cast<unsigned>(c));
            quoted += escape;
        } else {
            quoted.append(c == '"' || c == '\\' ? 1 : 0, '\\').push_back(c);
        }
    }
    return quoted + '"';
}

// JSON has no infinity or NaN. Counts are written in full, as typed readers refuse 1e+05.
std::string number(double value) {
    if (!std::isfinite(value))
        return "null";
    if (std::abs(value) < 0x1p53 && value == std::floor(value))
        return std::to_string(static_cast<std::int64_t>(value));
    return io::format_real(value);
}

// A null value_error means that it was not measured, so an infinite one is the largest double.
std::string statistic(const std::string &name, double value) {
    const bool unbounded = name == "value_error" && std::isinf(value);
    return number(unbounded ? std::numeric_limits<double>::max() : value);
}

template <class Item, class Format>
std::string array(const std::vector<Item> &items, Format format) {
    std::string text = "[";
    for (const Item &item : items)
        text.append(text.size() > 1 ? ", " : "").append(format(item));
    return text + "]";
}

std::string object(const Members &members, const std::string &indent) {
    std::string text = "{";
    for (const auto &[key, value] : members)
        text += (text.size() > 1 ? ",\n  " : "\n  ") + indent + string(key) + ": " + value;
    return text + "\n" + indent + "}";
}

void add_list(Members &members, const std::string &name, const std::vector<std::int64_t> &indices,
              const std::vector<std::string> &labels) {
    members.emplace_back(name + "s",
                         array(indices, [](std::int64_t index) { return std::to_string(index); }));
    if (!labels.empty())
        members.emplace_back(name + "_labels", array(indices, [&](std::int64_t index) {
                                 return string(labels[static_cast<std::size_t>(index - 1)]);
                             }));
}

std::string pairs(const Eigenvalues &values) {
    return array(values, [](std::complex<double> z) {
        return array(std::vector{z.real(), z.imag()}, number);
    });
}

// What every command reports, with its own members before the statistics.
Members common_members(const Report &report, const io::Matrix &matrix, const Members &own) {
    Members members = {{"command", string(report.command)},
                       {"file", string(report.file)},
                       {"rows", std::to_string(matrix.rows)},
                       {"cols", std::to_string(matrix.cols)},
                       {"entries", std::to_string(matrix.colind.size())},
                       {"status", std::to_string(report.status)},
                       {"status_string", string(cbalance_status_string(report.status))},
                       {"message", string(report.message)},
                       {"format", string(matrix.reading.format)},
                       {"read", array(matrix.reading.notes, string)},
                       {"left_out", array(matrix.reading.left_out, string)},
                       {"warnings", array(matrix.reading.warnings, string)}};
    members.insert(members.end(), own.begin(), own.end());
    Members statistics;
    for (const auto &[name, value] : report.statistics)
        statistics.emplace_back(name, statistic(name, value));
    members.emplace_back("statistics", object(statistics, "  "));
    return members;
}

} // namespace

std::string json(const Report &report, const io::Matrix &matrix) {
    Members members = common_members(report, matrix,
                                     {{"norm_before", number(std::exp(report.log_norm_before))},
                                      {"norm_after", number(std::exp(report.log_norm_after))},
                                      {"log_norm_before", number(report.log_norm_before)},
                                      {"log_norm_after", number(report.log_norm_after)}});
    if (report.match)
        members.emplace_back(
            "match", array(*report.match, [](std::int64_t col) { return std::to_string(col); }));
    add_list(members, "witness_row", report.witness.rows, matrix.row_labels);
    add_list(members, "witness_col", report.witness.cols, matrix.col_labels);
    add_list(members, "unsolved_row", report.unsolved.rows, matrix.row_labels);
    add_list(members, "unsolved_col", report.unsolved.cols, matrix.col_labels);
    return object(members, "") + "\n";
}

std::string json(const Report &report, const io::Matrix &matrix, const Spectrum &spectrum) {
    Members own = {{"eigenvalues", pairs(spectrum.eigenvalues)}};
    if (const auto &comparison = spectrum.comparison) {
        const Members more = {{"lapack_eigenvalues", pairs(comparison->lapack)},
                              {"largest_difference", number(comparison->largest_difference)},
                              {"relative_difference", number(comparison->relative_difference)}};
        own.insert(own.end(), more.begin(), more.end());
    }
    return object(common_members(report, matrix, own), "") + "\n";
}

} // namespace cbalance::tool
