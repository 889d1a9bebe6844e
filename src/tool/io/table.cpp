#include "table.hpp"

#include "cell.hpp"
#include "entries.hpp"
#include "totals.hpp"
#include "values.hpp"

namespace cbalance::io {
namespace {

// Of a header with several lines, one that is the same all along tells no columns apart.
std::vector<std::string> column_labels(const Sheet &sheet, const Layout &layout) {
    std::vector<std::string> labels(layout.header_rows > 0 ? sheet.width() - layout.value_col : 0);
    for (std::size_t row = 0; row < layout.header_rows; ++row) {
        const auto cells = std::span(sheet.records[row].cells).subspan(layout.value_col);
        if (layout.header_rows > 1 && std::ranges::count(cells, cells[0]) == std::ssize(cells))
            continue;
        for (std::size_t col = 0; col < labels.size(); ++col)
            labels[col]
                .append(labels[col].empty() || cells[col].empty() ? "" : " ")
                .append(unguard_label(cells[col]));
    }
    return labels;
}

Matrix read_wide_table(const Sheet &sheet, const Layout &layout, const ReadOptions &options) {
    const std::size_t first_row = layout.header_rows, first_col = layout.value_col;
    Values values(sheet, layout, options);
    Entries entries(static_cast<std::int64_t>(sheet.height() - first_row),
                    static_cast<std::int64_t>(sheet.width() - first_col), false, options);
    for (std::size_t row = first_row; row < sheet.height(); ++row)
        for (std::size_t col = first_col; col < sheet.width(); ++col)
            if (const auto value = values.at(row, col))
                entries.add_dense(static_cast<std::int64_t>(row - first_row),
                                  static_cast<std::int64_t>(col - first_col), *value,
                                  sheet.records[row].line);
    Matrix matrix = std::move(entries).assemble();
    for (std::size_t row = first_row; !layout.row_key.empty() && row < sheet.height(); ++row)
        matrix.row_labels.push_back(label_of(sheet, row, layout.row_key));
    matrix.col_labels = column_labels(sheet, layout);
    for (std::size_t col = first_col; col < sheet.comment_names.size(); ++col)
        matrix.col_hints.likely_labels.emplace_back(sheet.comment_names[col]);
    matrix.reading = layout.reading;
    values.report(matrix.reading);
    remove_totals(matrix, options);
    return matrix;
}

} // namespace

Matrix read_table(const Sheet &sheet, const ReadOptions &options) {
    const Layout layout = infer_layout(sheet, options);
    return (layout.form == Form::wide ? read_wide_table : read_long_table)(sheet, layout, options);
}

} // namespace cbalance::io
