#include "table.hpp"

#include "entries.hpp"
#include "keys.hpp"
#include "strings.hpp"
#include "totals.hpp"
#include "values.hpp"

#include <cmath>

namespace cbalance::io {
namespace {

using Amounts = std::vector<std::optional<double>>; // one for each line

Matrix assemble(const Sheet &sheet, const Layout &layout, const Keys &keys, const Amounts &amounts,
                const ReadOptions &options) {
    Entries entries(std::ssize(keys.row_labels), std::ssize(keys.col_labels), false, options);
    entries.reserve(amounts.size() * (keys.mirrored ? 2 : 1));
    for (std::size_t k = 0; k < amounts.size(); ++k) {
        const auto row = static_cast<std::int64_t>(keys.places[k].first);
        const auto col = static_cast<std::int64_t>(keys.places[k].second);
        const std::int64_t line = sheet.records[layout.header_rows + k].line;
        if (amounts[k])
            entries.add_dense(row, col, *amounts[k], line);
        if (amounts[k] && keys.mirrored && row != col)
            entries.add_dense(col, row, *amounts[k], line);
    }
    Matrix matrix = std::move(entries).assemble();
    matrix.row_labels = keys.row_labels;
    matrix.col_labels = keys.col_labels;
    matrix.row_hints.from_keys = matrix.col_hints.from_keys = true;
    return matrix;
}

void report_duplicates(Keys keys, const ReadOptions &options, Reading &reading) {
    std::ranges::sort(keys.places);
    const auto end = std::unique(keys.places.begin(), keys.places.end());
    const auto repeats = static_cast<std::size_t>(keys.places.end() - end);
    if (repeats == 0)
        return;
    const std::string what =
        "lines with the same row and column were summed (" + counted(repeats, "repeat") + ")";
    if (options.form == Form::detect && options.columns.empty())
        reading.warnings.push_back("in this long table, " + what + "; give --form long to confirm");
    reading.notes.push_back(what);
}

double share(const Matrix &matrix, std::size_t row, std::size_t col, std::optional<double> amount,
             bool log_values) {
    const auto entry = matrix.find(row, col);
    if (!entry || !amount)
        return 0;
    const double whole = matrix.values[*entry];
    return log_values ? std::exp(*amount - whole) : whole == 0 ? 0 : *amount / whole;
}

// The lines that are no totals.
Listing list_lines(const Sheet &sheet, const Layout &layout, const Keys &keys,
                   const Amounts &amounts, const Matrix &matrix, const ReadOptions &options) {
    Listing listing;
    listing.width = sheet.width();
    listing.row_key = layout.row_key;
    listing.col_key = layout.col_key;
    listing.value_col = layout.value_col;
    listing.add_mirror_lines = keys.mirrored && options.mirror != Mirror::yes;
    if (layout.header_rows > 0)
        for (const Cell &cell : sheet.records[0].cells)
            listing.header.emplace_back(cell);
    const auto new_row = places_without(keys.row_labels.size(), matrix.row_hints.total_places);
    const auto new_col = places_without(keys.col_labels.size(), matrix.col_hints.total_places);
    for (std::size_t k = 0; k < amounts.size(); ++k) {
        const auto [listed_row, listed_col] = keys.places[k];
        if (new_row[listed_row] < 0 || new_col[listed_col] < 0)
            continue;
        const auto row = static_cast<std::size_t>(new_row[listed_row]);
        const auto col = static_cast<std::size_t>(new_col[listed_col]);
        listing.lines.push_back(
            {row, col, share(matrix, row, col, amounts[k], options.log_values)});
        for (const Cell &cell : sheet.records[layout.header_rows + k].cells)
            listing.cells.emplace_back(cell);
    }
    return listing;
}

} // namespace

Matrix read_long_table(const Sheet &sheet, const Layout &layout, const ReadOptions &options) {
    Reading reading = layout.reading;
    const Keys keys = number_keys(sheet, layout, options, reading);
    Values values(sheet, layout, options);
    Amounts amounts;
    for (std::size_t row = layout.header_rows; row < sheet.height(); ++row)
        amounts.push_back(values.at(row, layout.value_col));
    values.report(reading);
    report_duplicates(keys, options, reading);
    Matrix matrix = assemble(sheet, layout, keys, amounts, options);
    matrix.reading = std::move(reading);
    remove_totals(matrix, options);
    matrix.listing =
        std::make_shared<Listing>(list_lines(sheet, layout, keys, amounts, matrix, options));
    return matrix;
}

} // namespace cbalance::io
