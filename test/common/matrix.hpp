// The sparse matrix of the tests and benchmarks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

namespace cbalance::testing {

using Vector = std::vector<double>;

struct Entry {
    size_t row;
    size_t col;
    double value;
};

// Compressed rows, base 0.
struct Matrix {
    int32_t rows = 0;
    int32_t cols = 0;
    std::vector<int32_t> rowptr = {0};
    std::vector<int32_t> colind;
    Vector values;

    size_t row_count() const { return static_cast<size_t>(rows); }
    size_t col_count() const { return static_cast<size_t>(cols); }
};

// Keeps duplicates, zeros, and the order of the entries within each row.
Matrix from_entries(size_t rows, size_t cols, const std::vector<Entry> &entries);

// Leaves the zeros out.
Matrix from_dense(std::initializer_list<std::initializer_list<double>> rows);

std::vector<Entry> entries_of(const Matrix &a);
Vector to_dense(const Matrix &a); // by rows; duplicates are summed
Vector row_sums(const Matrix &a);
Matrix transpose(const Matrix &a);
Matrix lower_triangle(const Matrix &a);
Matrix block_diagonal(const Matrix &first, const Matrix &second);
Matrix with_base_one(Matrix a); // for the library only: the functions here need base 0

// Entries a_ij exp(logx_i + logy_j).
Matrix scaled(const Matrix &a, const Vector &logx, const Vector &logy);

} // namespace cbalance::testing
