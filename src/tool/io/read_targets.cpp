#include "read_targets.hpp"

#include "cell.hpp"
#include "match_targets.hpp"
#include "matrix_market.hpp"
#include "text.hpp"
#include "values.hpp"

#include <cmath>

namespace cbalance::io {
namespace {

using std::to_string;

bool is_target(double value, const Axis &axis) {
    return std::isfinite(value) && (axis.any_sign || value >= 0);
}

std::string target_fault(double value) {
    return " is " + format_real(value) + ", and targets must be finite" +
           (value < 0 ? " and not negative, except with --signed" : "");
}

Targets from_vector(const Matrix &vector, const Axis &axis) {
    if (vector.is_complex || (vector.rows != 1 && vector.cols != 1))
        refuse("targets must be one row or one column of real numbers");
    require_count(static_cast<std::size_t>(vector.rows * vector.cols), axis);
    Targets targets{std::vector<double>(axis.size), axis.labels};
    vector.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        const double value = vector.values[entry];
        if (!is_target(value, axis))
            refuse("target " + to_string(row + col + 1) + target_fault(value));
        targets.values[row + col] = value;
    });
    targets.reading.notes.emplace_back("matched by position");
    return targets;
}

Targets from_sheet(Sheet sheet, const Axis &axis, const ReadOptions &options) {
    const Layout layout = infer_layout(sheet, axis, options);
    const std::size_t col = layout.value_col;
    const Decimal decimal = find_decimal(sheet, layout.header_rows, col, col + 1, options.decimal);
    std::vector<ListedTarget> listed;
    for (std::size_t row = layout.header_rows; row < sheet.height(); ++row) {
        const std::int64_t line = sheet.records[row].line;
        const std::string name = "target " + to_string(listed.size() + 1);
        if (const Cell &cell = sheet.cell(row, col); is_missing(cell) && is_text(cell))
            refuse(line, name + " is missing (" + quote(cell) + "); every " + axis.noun +
                             " needs one, so write a number there");
        const double value = cell_value(sheet, row, col, decimal);
        if (!is_target(value, axis))
            refuse(line, name + target_fault(value));
        listed.push_back({line, label_of(sheet, row, layout.row_key), value});
    }
    return match_targets(std::move(listed), !layout.row_key.empty(), axis, layout.reading);
}

} // namespace

Targets parse_targets(std::string bytes, const Axis &axis, const ReadOptions &options) {
    std::string text = decode_text(std::move(bytes), options);
    Lines lines(text);
    if (const auto banner = read_banner(lines)) {
        ReadOptions plain = options;
        plain.log_values = false;
        return from_vector(read_matrix_market(lines, *banner, plain), axis);
    }
    return from_sheet(cut_sheet(text, options), axis, options);
}

Targets read_targets(const std::string &path, const Axis &axis, const ReadOptions &options) {
    return naming_file(path,
                       [&] { return parse_targets(read_bytes(path, options), axis, options); });
}

} // namespace cbalance::io
