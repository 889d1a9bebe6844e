#include "layout.hpp"

#include "number.hpp"
#include "strings.hpp"
#include "vocabulary.hpp"

#include <unordered_set>

namespace cbalance::io {

bool has_index_column(const Sheet &sheet) {
    if (sheet.width() < 3 || sheet.height() < 2 || !names_index(sheet.cell(0, 0)))
        return false;
    std::unordered_set<std::int64_t> seen;
    for (std::size_t row = 1; row < sheet.height(); ++row)
        if (const auto number = parse_integer(sheet.cell(row, 0));
            !number || !seen.insert(*number).second)
            return false;
    return true;
}

void report_dropped_lines(const Sheet &sheet, Reading &reading) {
    if (sheet.title_lines > 0)
        reading.left_out.push_back(counted(sheet.title_lines, "title line"));
    if (sheet.footnote_lines > 0)
        reading.left_out.push_back(counted(sheet.footnote_lines, "line") +
                                   " of text below the table");
    if (sheet.comment_lines > 0)
        reading.left_out.push_back(counted(sheet.comment_lines, "comment line"));
    if (sheet.blank_row_line != 0 || sheet.had_blank_column)
        reading.left_out.emplace_back("blank rows or columns");
}

Layout infer_layout(const Sheet &sheet, const ReadOptions &options) {
    Reading doubts;
    std::optional<Layout> layout = find_long(sheet, options, doubts);
    if (!layout)
        layout = find_wide(sheet, options);
    // If the table may be long, that also explains why its columns look like labels.
    if (!doubts.warnings.empty())
        layout->reading.warnings = doubts.warnings;
    layout->reading.format = layout->form == Form::wide ? "wide table" : "long table";
    report_dropped_lines(sheet, layout->reading);
    return *layout;
}

} // namespace cbalance::io
