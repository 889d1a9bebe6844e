#include "totals.hpp"

#include "error.hpp"
#include "strings.hpp"
#include "sums.hpp"
#include "vocabulary.hpp"

#include <cmath>
#include <numeric>

namespace cbalance::io {
namespace {

using Places = std::vector<std::size_t>;

// Digits that must agree before a line without the name of a total is doubted, and removed.
constexpr double digits_to_doubt = 3, digits_to_remove = 4;

// Empty for logarithms, and for a long table whose matrix is large and sparse.
std::vector<double> by_rows(const Matrix &matrix, const ReadOptions &options) {
    const auto cells = static_cast<std::size_t>(matrix.rows * matrix.cols);
    if (options.log_values ||
        (matrix.row_hints.from_keys && cells > 8 * matrix.values.size() + 100000))
        return {};
    std::vector<double> values(cells);
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        values[row * static_cast<std::size_t>(matrix.cols) + col] = matrix.values[entry];
    });
    return values;
}

// Decides about the lines of one side.
class Judge {
  public:
    Judge(const Side &side, std::string noun, const ReadOptions &options, Reading &reading)
        : side_(side), noun_(std::move(noun)), options_(options), reading_(reading),
          sums_(find_sums(side, !options.square || options.totals == Totals::drop)) {}

    // The places of the totals. A grand total on the other side adds to the evidence.
    Places totals(const Judge &other) {
        std::vector<bool> is_sum(side_.count);
        for (const Sum &sum : sums_)
            is_sum[sum.line] = accept(sum, other.grand_total());
        Places places;
        for (std::size_t line = 0; line < side_.count; ++line)
            if (is_sum[line] || accept_by_name(line))
                places.push_back(line);
        if (places.size() == side_.count)
            refuse("every " + noun_ + " is a total; give --totals keep to read them as entries");
        return places;
    }

  private:
    const Sum *grand_total() const {
        const auto found = std::ranges::find_if(sums_, &Sum::grand);
        return found == sums_.end() ? nullptr : &*found;
    }

    bool at_edge(std::size_t line) const { return line == 0 || line + 1 == side_.count; }

    std::string name(std::size_t line) const {
        return noun_ + " " +
               (side_.labels.empty() ? std::to_string(line + 1) : quote(side_.labels[line]));
    }

    bool accept(const Sum &sum, const Sum *crossing) {
        const std::string what = sum.grand ? "the sum of the other " + noun_ + "s"
                                           : "a subtotal, the sum of the " + noun_ + "s beside it";
        const double digits = sum.digits - (at_edge(sum.line) ? 0 : 1.5) +
                              (crossing ? crossing->digits + (crossing->named ? 2 : 0) : 0);
        const bool certain = sum.named || (options_.totals == Totals::drop &&
                                           (at_edge(sum.line) || digits >= digits_to_remove));
        // A square matrix may be singular, and bare numbers may be just what they seem.
        const bool in_question = !options_.square || crossing;
        const bool removable = !side_.labels.empty() || (crossing && crossing->named);
        if (certain || !sum.grand || (in_question && removable && digits >= digits_to_remove)) {
            reading_.left_out.push_back(name(sum.line) + ", " + what);
            if (!certain)
                reading_.warnings.push_back(name(sum.line) + " is " + what +
                                            ", and was left out; give --totals drop to confirm, "
                                            "or --totals keep if it holds entries");
            return true;
        }
        if (in_question && digits >= (removable ? digits_to_doubt : digits_to_remove))
            reading_.warnings.push_back(name(sum.line) + " is " + what +
                                        ", but was read as entries; give --totals drop if it is a "
                                        "margin, or --totals keep to confirm");
        return false;
    }

    // A line that is called a total, and does not add up: a mean, or a sum with hidden parts.
    bool accept_by_name(std::size_t line) {
        if (side_.labels.empty() || !mentions_total(side_.labels[line]))
            return false;
        if (options_.totals == Totals::drop) {
            reading_.left_out.push_back(name(line) + ", a total by its label");
            return true;
        }
        const std::string doubt = name(line) + " looks like a sum by its label, but the " + noun_ +
                                  "s are not seen to add up to it; give --totals drop to leave it "
                                  "out, or --totals keep to read it as entries";
        if (is_total(side_.labels[line]) && options_.labels == Labels::detect)
            refuse(doubt);
        if (++doubts_ <= 3)
            reading_.warnings.push_back(doubt);
        return false;
    }

    const Side &side_;
    std::string noun_;
    const ReadOptions &options_;
    Reading &reading_;
    std::vector<Sum> sums_;
    int doubts_ = 0;
};

void remove_labels(std::vector<std::string> &labels, const Places &places, AxisHints &hints) {
    hints.total_places = places;
    std::vector<std::string> kept;
    for (std::size_t line = 0; line < labels.size(); ++line)
        (std::ranges::binary_search(places, line) ? hints.total_labels : kept)
            .push_back(std::move(labels[line]));
    labels = std::move(kept);
}

void remove_lines(Matrix &matrix, const Places &rows, const Places &cols) {
    const auto new_row = places_without(static_cast<std::size_t>(matrix.rows), rows);
    const auto new_col = places_without(static_cast<std::size_t>(matrix.cols), cols);
    matrix.rows -= std::ssize(rows);
    matrix.cols -= std::ssize(cols);
    std::vector<std::int64_t> rowptr(static_cast<std::size_t>(matrix.rows) + 1);
    std::size_t kept = 0;
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        if (new_row[row] < 0 || new_col[col] < 0)
            return;
        ++rowptr[static_cast<std::size_t>(new_row[row]) + 1];
        matrix.colind[kept] = new_col[col];
        matrix.values[kept++] = matrix.values[entry];
    });
    std::partial_sum(rowptr.begin(), rowptr.end(), rowptr.begin());
    matrix.rowptr = std::move(rowptr);
    matrix.colind.resize(kept);
    matrix.values.resize(kept);
    remove_labels(matrix.row_labels, rows, matrix.row_hints);
    remove_labels(matrix.col_labels, cols, matrix.col_hints);
}

} // namespace

void remove_totals(Matrix &matrix, const ReadOptions &options) {
    if (options.totals == Totals::keep)
        return;
    const std::vector<double> values = by_rows(matrix, options);
    const auto m = static_cast<std::size_t>(matrix.rows), n = static_cast<std::size_t>(matrix.cols);
    const double unit = last_digit(matrix.values);
    const Side rows{values, m, n, n, 1, matrix.row_labels, unit};
    const Side cols{values, n, m, 1, n, matrix.col_labels, unit};
    Judge of_rows(rows, "row", options, matrix.reading);
    Judge of_cols(cols, "column", options, matrix.reading);
    const Places total_rows = of_rows.totals(of_cols), total_cols = of_cols.totals(of_rows);
    if (!total_rows.empty() || !total_cols.empty())
        remove_lines(matrix, total_rows, total_cols);
}

bool adds_up(std::span<const double> parts, double total) {
    const double sum = std::accumulate(parts.begin(), parts.end(), 0.0);
    const double rounding = (last_digit(parts) * static_cast<double>(parts.size()) +
                             std::min(last_digit({&total, 1}), 1.0)) /
                            2;
    return std::abs(sum - total) <=
           std::min(rounding, 0.02 * std::abs(total)) + 1e-6 * std::abs(total);
}

std::vector<std::int64_t> places_without(std::size_t count, std::span<const std::size_t> removed) {
    std::vector<std::int64_t> places(count);
    std::int64_t next = 0;
    for (std::size_t line = 0; line < count; ++line)
        places[line] = std::ranges::binary_search(removed, line) ? -1 : next++;
    return places;
}

} // namespace cbalance::io
