#include "table.hpp"

#include "cell.hpp"
#include "entries.hpp"
#include "error.hpp"
#include "strings.hpp"

namespace cbalance::io {
namespace {

using Cells = std::vector<std::string_view>;

// The first row and the first column, each without the corner.
struct Edges {
    Cells top;
    Cells left;

    explicit Edges(const Sheet &sheet)
        : top(sheet.records[0].cells.begin() + 1, sheet.records[0].cells.end()) {
        for (std::size_t row = 1; row < sheet.height(); ++row)
            left.push_back(sheet.cell(row, 0));
    }
};

// A lone word among numbers is a typing error, not a sign of labels.
bool mostly_text(const Cells &cells) {
    return 2 * static_cast<std::size_t>(std::ranges::count_if(cells, is_text)) > cells.size();
}

// 1, 2, 3 or 2019, 2020: numbers that may well be names.
bool counts_up(const Cells &cells) {
    for (std::size_t k = 0; k < cells.size(); ++k) {
        const auto value = parse_integer(cells[k]);
        if (!value || *value < 0 || (k > 0 && *value - 1 != parse_integer(cells[k - 1])))
            return false;
    }
    return !cells.empty();
}

bool may_be_names(const Cells &cells) {
    return counts_up(cells) && cells.size() >= (cells.front().size() >= 4 ? 2 : 3);
}

bool has_blank_cell(const Sheet &sheet, std::ptrdiff_t first_row) {
    return std::any_of(sheet.records.begin() + first_row, sheet.records.end(),
                       [](const Record &record) {
                           return std::ranges::any_of(record.cells, &std::string_view::empty);
                       });
}

[[noreturn]] void refuse_unclear_labels(const Sheet &sheet, const char *what) {
    refuse(sheet.records[0].line, std::string(what) + " may hold labels or entries; say which "
                                                      "have labels with --labels none, rows, cols "
                                                      "or both");
}

// Both edges are numbers under a corner that is not. A blank corner among other blanks may be an
// absent entry.
bool numbers_are_labels(const Sheet &sheet, const Edges &edges) {
    if (sheet.cell(0, 0).empty() && has_blank_cell(sheet, 1))
        return false;
    return edges.top == edges.left || (counts_up(edges.top) && counts_up(edges.left));
}

Labels detect_labels(const Sheet &sheet) {
    const Edges edges(sheet);
    const std::string_view corner = sheet.cell(0, 0);
    const bool header = mostly_text(edges.top);
    const bool row_labels = mostly_text(edges.left);
    if ((header && row_labels) || ((header || row_labels) && corner.empty()))
        return Labels::both;
    if (header) {
        if (may_be_names(edges.left))
            refuse_unclear_labels(sheet, "the first column");
        return Labels::cols;
    }
    if (row_labels) {
        if (may_be_names(edges.top))
            refuse_unclear_labels(sheet, "the first row");
        return Labels::rows;
    }
    if (!corner.empty() && !is_text(corner))
        return Labels::none;
    if (edges.top.empty() || edges.left.empty())
        return edges.top.empty() ? Labels::cols : Labels::rows;
    if (!numbers_are_labels(sheet, edges))
        refuse_unclear_labels(sheet, "the first row and column");
    return Labels::both;
}

void refuse_totals(const Sheet &sheet, bool has_header, bool has_row_labels) {
    const auto check = [](std::string_view label, std::int64_t line) {
        if (is_total(label))
            refuse(line, quote(label) + " looks like a sum of the entries; remove it, or give "
                                        "--labels to read the table as it is");
    };
    if (has_header)
        check(sheet.records.front().cells.back(), sheet.records.front().line);
    if (has_row_labels)
        check(sheet.records.back().cells.front(), sheet.records.back().line);
}

// Where blank cells stand for zeros, a blank row or column may be the matrix's own, or a margin.
void refuse_unclear_margins(const Sheet &sheet, bool has_header, bool has_row_labels) {
    const bool row = sheet.blank_row_line != 0 && !has_row_labels;
    if ((row || (sheet.had_blank_column && !has_header)) &&
        has_blank_cell(sheet, has_header ? 1 : 0))
        refuse(row ? sheet.blank_row_line : sheet.records[0].line,
               std::string(row ? "this blank row" : "a blank column") +
                   " may or may not belong to the matrix; write a 0 in it, or remove it");
}

Matrix read_body(const Sheet &sheet, std::size_t first_row, std::size_t first_col,
                 const ReadOptions &options) {
    if (first_row == sheet.height() || first_col == sheet.width())
        refuse(sheet.records[0].line, "the table has labels but no numbers");
    const Decimal decimal = find_decimal(sheet, first_row, first_col, options.decimal);
    Entries entries(static_cast<std::int64_t>(sheet.height() - first_row),
                    static_cast<std::int64_t>(sheet.width() - first_col), false, options);
    for (std::size_t row = first_row; row < sheet.height(); ++row)
        for (std::size_t col = first_col; col < sheet.width(); ++col)
            if (!sheet.cell(row, col).empty())
                entries.add_dense(static_cast<std::int64_t>(row - first_row),
                                  static_cast<std::int64_t>(col - first_col),
                                  cell_value(sheet, row, col, decimal), sheet.records[row].line);
    return std::move(entries).assemble();
}

} // namespace

bool is_total(std::string_view label) {
    const std::string lower = lowercase(label);
    return lower == "total" || lower == "totals" || lower == "grand total" || lower == "sum";
}

Matrix read_table(const Sheet &sheet, const ReadOptions &options) {
    const bool detect = options.labels == Labels::detect;
    const Labels labels = detect ? detect_labels(sheet) : options.labels;
    const bool has_header = labels == Labels::cols || labels == Labels::both;
    const bool has_row_labels = labels == Labels::rows || labels == Labels::both;
    if (detect)
        refuse_totals(sheet, has_header, has_row_labels);
    refuse_unclear_margins(sheet, has_header, has_row_labels);
    const std::size_t first_row = has_header ? 1 : 0;
    const std::size_t first_col = has_row_labels ? 1 : 0;
    Matrix matrix = read_body(sheet, first_row, first_col, options);
    for (std::size_t row = first_row; has_row_labels && row < sheet.height(); ++row)
        matrix.row_labels.push_back(unguard_label(sheet.cell(row, 0)));
    for (std::size_t col = first_col; has_header && col < sheet.width(); ++col)
        matrix.col_labels.push_back(unguard_label(sheet.cell(0, col)));
    return matrix;
}

} // namespace cbalance::io
