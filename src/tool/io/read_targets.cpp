#include "read_targets.hpp"

#include "cell.hpp"
#include "matrix_market.hpp"
#include "table.hpp"
#include "text.hpp"

#include <cmath>
#include <unordered_map>

namespace cbalance::io {
namespace {

using std::to_string;

void require_count(std::size_t count, const Axis &axis) {
    if (count != axis.size)
        refuse("the number of targets is " + to_string(count) + ", but the number of " + axis.noun +
               "s is " + to_string(axis.size));
}

bool is_target(double value, const Axis &axis) {
    return std::isfinite(value) && (axis.any_sign || value >= 0);
}

std::string target_fault(double value) {
    return " is " + format_real(value) + ", and targets must be finite" +
           (value < 0 ? " and not negative" : "");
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
    return targets;
}

// "1 2 3", as typed after echo.
void split_lone_cell(Sheet &sheet) {
    if (sheet.height() != 1 || sheet.width() != 1)
        return;
    std::string_view words = sheet.cell(0, 0);
    auto &cells = sheet.records[0].cells;
    cells.clear();
    while (!words.empty())
        cells.push_back(take_word(words));
}

bool runs_across(const Sheet &sheet, const Axis &axis) {
    if (sheet.height() > 2 || sheet.width() != 2)
        return sheet.height() <= 2 && sheet.width() > 2;
    if (sheet.height() == 1)
        return axis.size != 1;
    return axis.size != 1 && is_text(sheet.cell(0, 1)) && !is_text(sheet.cell(1, 0)) &&
           !is_text(sheet.cell(1, 1));
}

Sheet transposed(const Sheet &sheet) {
    Sheet result{sheet.delimiter, std::vector<Record>(sheet.width())};
    for (const Record &record : sheet.records)
        for (std::size_t col = 0; col < sheet.width(); ++col) {
            result.records[col].line = record.line;
            result.records[col].cells.push_back(record.cells[col]);
        }
    return result;
}

void put_labels_first(Sheet &sheet) {
    const auto &last = sheet.records.back().cells;
    if (sheet.width() == 2 && is_text(last[1]) && !is_text(last[0]))
        for (Record &record : sheet.records)
            std::swap(record.cells[0], record.cells[1]);
}

// A header is known by its text, or by pandas' blank corner. It must not be one of the targets.
bool drop_header(Sheet &sheet, const Axis &axis) {
    const auto &cells = sheet.records[0].cells;
    if (sheet.height() == axis.size || !(is_text(cells.back()) || cells.front().empty()))
        return false;
    sheet.records.erase(sheet.records.begin());
    return true;
}

// "1,5" is a label and a target, or one and a half.
void refuse_split_decimals(const Sheet &sheet, const Axis &axis) {
    const auto digits = [](std::string_view cell) { return std::ranges::all_of(cell, is_digit); };
    if (sheet.delimiter == ',' && sheet.width() == 2 && axis.labels.empty() &&
        std::ranges::all_of(sheet.records, [&](const Record &record) {
            return digits(record.cells[0]) && digits(record.cells[1]);
        }))
        refuse(sheet.records[0].line, "the comma may follow a label or be a decimal mark; give "
                                      "--decimal point or --decimal comma");
}

// The place on the axis of each record.
std::vector<std::size_t> match_labels(const Sheet &sheet, const std::vector<std::string> &labels,
                                      const Axis &axis) {
    std::unordered_map<std::string_view, std::size_t> place_of;
    for (std::size_t k = 0; k < axis.size; ++k)
        if (!place_of.emplace(axis.labels[k], k).second)
            refuse("two " + std::string(axis.noun) + "s have the label " + quote(axis.labels[k]) +
                   ", so the targets must come in the matrix's order");
    std::vector<std::size_t> places;
    std::vector<bool> taken(axis.size);
    for (std::size_t k = 0; k < axis.size; ++k) {
        const auto found = place_of.find(labels[k]);
        if (found == place_of.end())
            refuse(sheet.records[k].line,
                   "no " + std::string(axis.noun) + " has the label " + quote(labels[k]));
        if (taken[found->second])
            refuse(sheet.records[k].line, quote(labels[k]) + " has a target already");
        taken[found->second] = true;
        places.push_back(found->second);
    }
    return places;
}

// An axis without labels goes by 1 to n, if those are the file's labels in some order.
Axis numbered_if_indexed(Axis axis, const std::vector<std::string> &labels) {
    std::vector<std::string> numbers;
    for (std::size_t k = 1; axis.labels.empty() && k <= axis.size; ++k)
        numbers.push_back(to_string(k));
    auto sorted_numbers = numbers;
    auto sorted_labels = labels;
    std::ranges::sort(sorted_numbers);
    std::ranges::sort(sorted_labels);
    if (sorted_numbers == sorted_labels)
        axis.labels = std::move(numbers);
    return axis;
}

Targets in_file_order(const Sheet &sheet, const Axis &axis, Decimal stated) {
    const std::size_t last = sheet.width() - 1;
    const Decimal decimal = find_decimal(sheet, 0, last, stated);
    Targets targets;
    for (std::size_t k = 0; k < sheet.height(); ++k) {
        const double value = cell_value(sheet, k, last, decimal);
        if (!is_target(value, axis))
            refuse(sheet.records[k].line, "target " + to_string(k + 1) + target_fault(value));
        targets.values.push_back(value);
        if (last > 0)
            targets.labels.push_back(unguard_label(sheet.cell(k, 0)));
    }
    return targets;
}

Targets in_axis_order(const Targets &listed, const Sheet &sheet, const Axis &axis) {
    if (listed.labels.empty())
        return {listed.values, axis.labels};
    const Axis named = numbered_if_indexed(axis, listed.labels);
    if (named.labels.empty())
        return listed;
    Targets targets{listed.values, axis.labels};
    if (named.labels != listed.labels) {
        const auto places = match_labels(sheet, listed.labels, named);
        for (std::size_t k = 0; k < axis.size; ++k)
            targets.values[places[k]] = listed.values[k];
    }
    return targets;
}

Targets from_sheet(Sheet sheet, const Axis &axis, Decimal stated) {
    split_lone_cell(sheet);
    if (runs_across(sheet, axis))
        sheet = transposed(sheet);
    if (sheet.width() > 2)
        refuse(sheet.records[0].line, "found " + to_string(sheet.width()) +
                                          " columns; targets take one, or two with labels");
    put_labels_first(sheet);
    const bool names_columns = drop_header(sheet, axis);
    if (sheet.height() == axis.size + 1 && is_total(sheet.records.back().cells.front()))
        sheet.records.pop_back();
    require_count(sheet.height(), axis);
    if (axis.size == 0)
        return {};
    if (!names_columns && stated == Decimal::detect)
        refuse_split_decimals(sheet, axis);
    return in_axis_order(in_file_order(sheet, axis, stated), sheet, axis);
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
    return from_sheet(cut_sheet(text, options), axis, options.decimal);
}

Targets read_targets(const std::string &path, const Axis &axis, const ReadOptions &options) {
    return naming_file(path,
                       [&] { return parse_targets(read_bytes(path, options), axis, options); });
}

} // namespace cbalance::io
