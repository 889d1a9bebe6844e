#include "write.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"

namespace cbalance::io {
namespace {

using std::to_string;

class TableWriter {
  public:
    explicit TableWriter(OutputFile &file)
        : file_(file), delimiter_(extension(file.path()) == "tsv" ? '\t' : ',') {}

    // Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    void mark_encoding_for(std::span<const std::string> labels) {
        for (const std::string &label : labels)
            if (!marked_ && std::ranges::any_of(label, [](char c) { return (c & 0x80) != 0; })) {
                file_.write("\xEF\xBB\xBF");
                marked_ = true;
            }
    }

    TableWriter &cell(std::string_view text) {
        line_.append(text).push_back(delimiter_);
        return *this;
    }

    // Always quoted, so that no delimiter a spreadsheet may assume can start a new cell inside it.
    TableWriter &label(std::span<const std::string> labels, std::size_t index) {
        if (labels.empty())
            return cell("");
        return quoted(guard_label(labels[index]));
    }

    // A cell of the input, unchanged so that it still joins with the user's other tables, unless a
    // spreadsheet would run it as a formula.
    TableWriter &copy(std::string_view text) {
        if (is_word(text) && text.find_first_of("=+-@\t\r") == 0)
            return quoted(guard_label(text));
        return text.find_first_of(",;\t\n\"#") == text.npos ? cell(text) : quoted(text);
    }

    void end_line() {
        if (!line_.empty())
            line_.back() = '\n';
        file_.write(line_);
        line_.clear();
    }

  private:
    TableWriter &quoted(std::string_view text) {
        line_ += '"';
        for (const char c : text)
            line_.append(c == '"' ? 2 : 1, c);
        return cell("\"");
    }

    OutputFile &file_;
    char delimiter_;
    bool marked_ = false;
    std::string line_;
};

void write_long_table(OutputFile &file, const Matrix &matrix) {
    const Listing &listing = *matrix.listing;
    TableWriter table(file);
    table.mark_encoding_for(listing.header);
    table.mark_encoding_for(listing.cells);
    for (const std::string &heading : listing.header)
        table.copy(heading);
    table.end_line();
    std::vector<std::string_view> cells;
    const auto write_line = [&](std::size_t row, std::size_t col, double share) {
        const auto entry = matrix.find(row, col);
        for (std::size_t k = 0; k < cells.size(); ++k)
            if (k == listing.value_col)
                table.cell(format_real(entry ? share * matrix.values[*entry] : 0));
            else
                table.copy(cells[k]);
        table.end_line();
    };
    auto next = listing.cells.begin();
    for (const auto &[row, col, share] : listing.lines) {
        cells.assign(next, next + static_cast<std::ptrdiff_t>(listing.width));
        next += std::ssize(cells);
        write_line(row, col, share);
        if (!listing.add_mirror_lines || row == col)
            continue;
        for (std::size_t k = 0; k < listing.row_key.size(); ++k)
            std::swap(cells[listing.row_key[k]], cells[listing.col_key[k]]);
        write_line(col, row, share);
    }
}

void write_wide_table(OutputFile &file, const Matrix &matrix) {
    TableWriter table(file);
    table.mark_encoding_for(matrix.row_labels);
    table.mark_encoding_for(matrix.col_labels);
    const auto cols = static_cast<std::size_t>(matrix.cols);
    if (!matrix.col_labels.empty()) {
        if (!matrix.row_labels.empty())
            table.cell("");
        for (std::size_t col = 0; col < cols; ++col)
            table.label(matrix.col_labels, col);
        table.end_line();
    }
    for (std::size_t row = 0; row < static_cast<std::size_t>(matrix.rows); ++row) {
        if (!matrix.row_labels.empty())
            table.label(matrix.row_labels, row);
        for (std::size_t col = 0, entry = matrix.row_begin(row); col < cols; ++col) {
            const bool stored = entry < matrix.row_end(row) && matrix.col(entry) == col;
            table.cell(stored ? format_real(matrix.values[entry++]) : "0");
        }
        table.end_line();
    }
}

void write_matrix_market(OutputFile &file, const Matrix &matrix) {
    file.write(matrix.is_complex ? "%%MatrixMarket matrix coordinate complex general\n"
                                 : "%%MatrixMarket matrix coordinate real general\n");
    file.write(to_string(matrix.rows) + ' ' + to_string(matrix.cols) + ' ' +
               to_string(matrix.colind.size()) + '\n');
    const std::size_t parts = matrix.values_per_entry();
    std::string line;
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        line.assign(to_string(row + 1)).append(1, ' ').append(to_string(col + 1));
        for (std::size_t part = 0; part < parts; ++part)
            line.append(1, ' ').append(format_real(matrix.values[parts * entry + part]));
        file.write(line += '\n');
    });
}

} // namespace

void require_writable(const std::string &path, const Matrix &matrix) {
    if (matrix.is_complex && names_table(path))
        throw Error(Fault::cannot_create,
                    path + ": a table cannot hold complex entries; name a .mtx file");
}

void write_matrix(OutputFile &file, const Matrix &matrix) {
    require_writable(file.path(), matrix);
    if (!names_table(file.path()))
        write_matrix_market(file, matrix);
    else
        (matrix.listing ? write_long_table : write_wide_table)(file, matrix);
}

void write_factors(OutputFile &file, std::span<const NamedVector> factors) {
    TableWriter table(file);
    bool labelled = false;
    for (const NamedVector &factor : factors) {
        table.mark_encoding_for(factor.labels);
        labelled = labelled || !factor.labels.empty();
    }
    table.cell("factor").cell("index").cell("value");
    if (labelled)
        table.cell("label");
    table.end_line();
    for (const NamedVector &factor : factors)
        for (std::size_t k = 0; k < factor.values.size(); ++k) {
            table.cell(factor.name).cell(to_string(k + 1)).cell(format_real(factor.values[k]));
            if (labelled)
                table.label(factor.labels, k);
            table.end_line();
        }
}

void write_positions(OutputFile &file, std::span<const Position> positions, const Matrix &matrix) {
    TableWriter table(file);
    table.mark_encoding_for(matrix.row_labels);
    table.mark_encoding_for(matrix.col_labels);
    const bool labelled = !matrix.row_labels.empty() || !matrix.col_labels.empty();
    table.cell("row").cell("col");
    if (labelled)
        table.cell("row_label").cell("col_label");
    table.end_line();
    for (const auto &[row, col] : positions) {
        table.cell(to_string(row)).cell(to_string(col));
        if (labelled)
            table.label(matrix.row_labels, static_cast<std::size_t>(row - 1))
                .label(matrix.col_labels, static_cast<std::size_t>(col - 1));
        table.end_line();
    }
}

} // namespace cbalance::io
