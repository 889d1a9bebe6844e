#include "common/matrix.hpp"

#include <cmath>
#include <utility>

namespace cbalance::testing {

Matrix from_entries(size_t rows, size_t cols, const std::vector<Entry> &entries) {
    Matrix a{static_cast<int32_t>(rows), static_cast<int32_t>(cols), std::vector<int32_t>(rows + 1),
             std::vector<int32_t>(entries.size()), Vector(entries.size())};
    for (const Entry &entry : entries)
        ++a.rowptr[entry.row + 1];
    for (size_t i = 0; i < rows; ++i)
        a.rowptr[i + 1] += a.rowptr[i];
    std::vector<int32_t> next = a.rowptr;
    for (const Entry &entry : entries) {
        const auto k = static_cast<size_t>(next[entry.row]++);
        a.colind[k] = static_cast<int32_t>(entry.col);
        a.values[k] = entry.value;
    }
    return a;
}

Matrix from_dense(std::initializer_list<std::initializer_list<double>> rows) {
    std::vector<Entry> entries;
    const size_t cols = rows.begin()->size();
    for (size_t i = 0; i < rows.size(); ++i)
        for (size_t j = 0; j < cols; ++j)
            if (const double value = rows.begin()[i].begin()[j]; value != 0)
                entries.push_back({i, j, value});
    return from_entries(rows.size(), cols, entries);
}

std::vector<Entry> entries_of(const Matrix &a) {
    std::vector<Entry> entries;
    entries.reserve(a.values.size());
    for (size_t i = 0, k = 0; i < a.row_count(); ++i)
        for (; k < static_cast<size_t>(a.rowptr[i + 1]); ++k)
            entries.push_back({i, static_cast<size_t>(a.colind[k]), a.values[k]});
    return entries;
}

Vector to_dense(const Matrix &a) {
    Vector dense(a.row_count() * a.col_count());
    for (const Entry &entry : entries_of(a))
        dense[entry.row * a.col_count() + entry.col] += entry.value;
    return dense;
}

Vector row_sums(const Matrix &a) {
    Vector sums(a.row_count());
    for (const Entry &entry : entries_of(a))
        sums[entry.row] += entry.value;
    return sums;
}

Matrix transpose(const Matrix &a) {
    std::vector<Entry> entries = entries_of(a);
    for (Entry &entry : entries)
        std::swap(entry.row, entry.col);
    return from_entries(a.col_count(), a.row_count(), entries);
}

Matrix lower_triangle(const Matrix &a) {
    std::vector<Entry> entries = entries_of(a);
    std::erase_if(entries, [](const Entry &entry) { return entry.col > entry.row; });
    return from_entries(a.row_count(), a.col_count(), entries);
}

Matrix block_diagonal(const Matrix &first, const Matrix &second) {
    std::vector<Entry> entries = entries_of(first);
    for (const auto &[row, col, value] : entries_of(second))
        entries.push_back({first.row_count() + row, first.col_count() + col, value});
    return from_entries(first.row_count() + second.row_count(),
                        first.col_count() + second.col_count(), entries);
}

Matrix with_base_one(Matrix a) {
    for (int32_t &start : a.rowptr)
        ++start;
    for (int32_t &col : a.colind)
        ++col;
    return a;
}

Matrix scaled(const Matrix &a, const Vector &logx, const Vector &logy) {
    std::vector<Entry> entries = entries_of(a);
    for (auto &[row, col, value] : entries)
        value = std::copysign(std::exp(std::log(std::abs(value)) + (logx[row] + logy[col])), value);
    return from_entries(a.row_count(), a.col_count(), entries);
}

} // namespace cbalance::testing
