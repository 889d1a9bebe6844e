#include "entries.hpp"

#include "error.hpp"
#include "number.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace cbalance::io {
namespace {

constexpr std::int64_t max_rows_plus_cols = std::numeric_limits<std::int32_t>::max() - 1;

// Pointers, targets, factors and the solver's vectors, needed even where a row has no entry.
constexpr double bytes_per_row_or_col = 256;

bool is_finite(std::complex<double> value) {
    return std::isfinite(value.real()) && std::isfinite(value.imag());
}

double log_add_exp(double a, double b) {
    return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

} // namespace

std::string entry_name(std::int64_t row, std::int64_t col) {
    return "entry (" + std::to_string(row + 1) + "," + std::to_string(col + 1) + ")";
}

Entries::Entries(std::int64_t rows, std::int64_t cols, bool is_complex, const ReadOptions &options)
    : options_(options) {
    if (rows > max_rows_plus_cols - cols)
        refuse("rows plus columns may number at most " + std::to_string(max_rows_plus_cols));
    require_memory(bytes_per_row_or_col * static_cast<double>(rows + cols), "a matrix of this size",
                   options);
    matrix_.rows = rows;
    matrix_.cols = cols;
    matrix_.is_complex = is_complex;
}

void Entries::reserve(std::size_t count) {
    require_memory(2.0 * sizeof(Entry) * static_cast<double>(count), "the entries", options_);
    entries_.reserve(count);
}

void Entries::add(std::int64_t row, std::int64_t col, std::complex<double> value,
                  std::int64_t line) {
    if (!is_finite(value)) {
        if (options_.log_values && value.real() == -std::numeric_limits<double>::infinity())
            return;
        if (options_.require_finite)
            refuse(line,
                   entry_name(row, col) + " is " +
                       format_real(std::isfinite(value.real()) ? value.imag() : value.real()) +
                       ", and entries must be finite");
    }
    entries_.push_back({static_cast<std::int32_t>(row), static_cast<std::int32_t>(col), value});
}

void Entries::add_dense(std::int64_t row, std::int64_t col, std::complex<double> value,
                        std::int64_t line) {
    if (value != 0.0 || options_.log_values)
        add(row, col, value, line);
}

// A counting sort by row. Most files then have their columns in order already.
void Entries::sort() {
    std::vector<std::ptrdiff_t> next(static_cast<std::size_t>(matrix_.rows) + 1);
    for (const Entry &entry : entries_)
        ++next[static_cast<std::size_t>(entry.row) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<Entry> sorted(entries_.size());
    for (const Entry &entry : entries_)
        sorted.begin()[next[static_cast<std::size_t>(entry.row)]++] = entry;
    const auto by_col = [](const Entry &a, const Entry &b) { return a.col < b.col; };
    auto row_begin = sorted.begin();
    for (const std::ptrdiff_t end : next) {
        const auto row_end = sorted.begin() + end;
        if (!std::is_sorted(row_begin, row_end, by_col))
            std::stable_sort(row_begin, row_end, by_col);
        row_begin = row_end;
    }
    entries_ = std::move(sorted);
}

std::complex<double> Entries::sum(const Entry &first, const Entry &second) const {
    const std::complex<double> total = options_.log_values
                                           ? log_add_exp(first.value.real(), second.value.real())
                                           : first.value + second.value;
    if (options_.require_finite && !is_finite(total))
        refuse("the duplicates of " + entry_name(first.row, first.col) +
               " sum to more than double precision holds");
    return total;
}

Matrix Entries::assemble() && {
    sort();
    matrix_.rowptr.assign(static_cast<std::size_t>(matrix_.rows) + 1, 0);
    matrix_.colind.reserve(entries_.size());
    matrix_.values.reserve(entries_.size() * matrix_.values_per_entry());
    for (auto next = entries_.begin(); next != entries_.end();) {
        Entry entry = *next++;
        while (next != entries_.end() && next->row == entry.row && next->col == entry.col)
            entry.value = sum(entry, *next++);
        ++matrix_.rowptr[static_cast<std::size_t>(entry.row) + 1];
        matrix_.colind.push_back(entry.col);
        matrix_.values.push_back(entry.value.real());
        if (matrix_.is_complex)
            matrix_.values.push_back(entry.value.imag());
    }
    std::partial_sum(matrix_.rowptr.begin(), matrix_.rowptr.end(), matrix_.rowptr.begin());
    return std::move(matrix_);
}

} // namespace cbalance::io
