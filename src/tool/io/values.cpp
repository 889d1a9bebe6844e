#include "values.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"

namespace cbalance::io {

Values::Values(const Sheet &sheet, const Layout &layout, const ReadOptions &options)
    : sheet_(sheet), options_(options),
      decimal_(find_decimal(sheet, layout.header_rows, layout.value_col,
                            layout.form == Form::wide ? sheet.width() : layout.value_col + 1,
                            options.decimal)) {}

std::optional<double> Values::at(std::size_t row, std::size_t col) {
    const Cell &cell = sheet_.cell(row, col);
    if (cell.empty())
        return std::nullopt;
    if (!is_missing(cell) || (!options_.require_finite && !is_text(cell)))
        return cell_value(sheet_, row, col, decimal_);
    // A table of counts has gaps. A failed calculation, or a gap in an operator, is a fault.
    const bool expected = !options_.square && !is_failed_result(cell);
    const std::int64_t line = sheet_.records[row].line;
    if (options_.missing == Missing::refuse || (options_.missing == Missing::detect && !expected))
        refuse(line, "in column " + std::to_string(col + 1) + ", " + quote(cell) +
                         " is not a number but a missing value; write a number there, or give "
                         "--missing absent to read it as no entry");
    if (missing_++ == 0)
        first_missing_ = quote(cell) + " on line " + std::to_string(line);
    return std::nullopt;
}

void Values::report(Reading &reading) const {
    if (missing_ == 0)
        return;
    const std::string what = counted(missing_, "missing value") + " (" +
                             (missing_ > 1 ? "the first is " : "") + first_missing_ + ")";
    reading.left_out.push_back(what);
    if (options_.missing == Missing::detect)
        reading.warnings.push_back(what + (missing_ > 1 ? " were" : " was") +
                                   " read as absent, and will be 0 in the result; give --missing "
                                   "absent to confirm, or write an estimate there");
}

std::string label_of(const Sheet &sheet, std::size_t row, const std::vector<std::size_t> &key) {
    std::string label;
    for (const std::size_t col : key)
        if (const Cell &cell = sheet.cell(row, col); !cell.empty())
            label.append(label.empty() ? "" : " ").append(unguard_label(cell));
    return label;
}

} // namespace cbalance::io
