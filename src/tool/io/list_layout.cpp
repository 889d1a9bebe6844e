// Where a file of targets has its header, its labels and its values.
#include "layout.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"
#include "vocabulary.hpp"

#include <set>

namespace cbalance::io {
namespace {

bool runs_across(const Sheet &sheet, const Axis &axis) {
    if (sheet.height() > 2 || sheet.width() != 2)
        return sheet.height() <= 2 && sheet.width() > 2;
    if (sheet.height() == 1)
        return axis.size != 1;
    return axis.size != 1 && is_text(sheet.cell(0, 1)) && !is_text(sheet.cell(1, 0)) &&
           !is_text(sheet.cell(1, 1));
}

void transpose(Sheet &sheet) {
    std::vector<Record> columns(sheet.width());
    for (const Record &record : sheet.records)
        for (std::size_t col = 0; col < columns.size(); ++col) {
            columns[col].line = record.line;
            columns[col].cells.push_back(record.cells[col]);
        }
    sheet.records = std::move(columns);
}

void find_columns(const Sheet &sheet, Layout &layout) {
    const std::size_t first = sheet.width() == 3 && has_index_column(sheet) ? 1 : 0;
    if (sheet.width() > first + 2)
        refuse(sheet.records[0].line, "found " + std::to_string(sheet.width()) +
                                          " columns; targets take one, or two with labels");
    if (first > 0)
        layout.reading.left_out.emplace_back("column 1, which numbers the lines");
    layout.value_col = sheet.width() - 1;
    if (sheet.width() == 1)
        return;
    layout.row_key = {first};
    const auto &head = sheet.records.front().cells, &last = sheet.records.back().cells;
    if (!is_text(last[first]) &&
        (is_word(last[first + 1]) || (names_value(head[first]) && names_key(head[first + 1]))))
        std::swap(layout.row_key[0], layout.value_col);
}

// pandas heads a Series that has no name with 0, and one cut from a table with a label: a year.
void find_header(const Sheet &sheet, const Axis &axis, Layout &layout) {
    const Cell &value = sheet.cell(0, layout.value_col);
    if (sheet.height() == axis.size)
        return;
    bool header = is_word(value) || value.quoted;
    if (!layout.row_key.empty()) {
        const Cell &label = sheet.cell(0, layout.row_key[0]);
        const bool stranger = is_word(label) && !mentions_total(label) &&
                              std::ranges::count(axis.labels, std::string(label)) == 0;
        header = header || label.empty() ||
                 (stranger && sheet.height() > axis.size &&
                  (value == "0" || names_key(label) ||
                   (sheet.height() > 1 && !is_text(sheet.cell(1, layout.row_key[0])))));
    } else if (!header && value == "0" && sheet.height() > axis.size) {
        header = true;
        layout.reading.warnings.emplace_back(
            "the first line, 0, was read as the header that pandas writes, since there is a line "
            "too many; remove it, or put a word there, to confirm");
    }
    layout.header_rows = header ? 1 : 0;
}

// "1,5" is a label and a target, or one and a half. Four or more lines numbered without a gap are
// no accident.
void refuse_split_decimals(const Sheet &sheet, const Axis &axis) {
    if (sheet.delimiter != ',' || sheet.width() != 2 || !axis.labels.empty())
        return;
    std::set<std::int64_t> labels;
    for (const Record &record : sheet.records) {
        for (const Cell &cell : record.cells)
            if (cell.quoted || !std::ranges::all_of(cell, is_digit))
                return;
        labels.insert(parse_integer(record.cells[0]).value_or(0));
    }
    if (labels.size() < 4 || labels.size() < sheet.height() || *labels.begin() > 1 ||
        *labels.rbegin() - *labels.begin() >= std::ssize(labels))
        refuse(sheet.records[0].line, "the comma may follow a label or be a decimal mark; give "
                                      "--decimal point or --decimal comma");
}

} // namespace

Layout infer_layout(Sheet &sheet, const Axis &axis, const ReadOptions &options) {
    Layout layout;
    layout.form = Form::long_form;
    report_dropped_lines(sheet, layout.reading);
    if (runs_across(sheet, axis))
        transpose(sheet);
    find_columns(sheet, layout);
    find_header(sheet, axis, layout);
    if (layout.header_rows == 0 && options.decimal == Decimal::detect)
        refuse_split_decimals(sheet, axis);
    return layout;
}

} // namespace cbalance::io
