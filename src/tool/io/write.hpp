// Matrices, factors and lists of entries as text. Every number reads back as the same double.
#pragma once

#include "matrix.hpp"
#include "output_file.hpp"

#include <span>
#include <utility>

namespace cbalance::io {

// Matrix Market or, for a name in .csv or .tsv, a table, which keeps the labels and must be real.
// A matrix from a long table is written as that table's lines, with new values.
void write_matrix(OutputFile &file, const Matrix &matrix);

// Throws if write_matrix would refuse this name for this matrix.
void require_writable(const std::string &path, const Matrix &matrix);

struct NamedVector {
    std::string_view name;
    std::span<const double> values;
    std::span<const std::string> labels; // may be empty
};

// CSV, or TSV for a name in .tsv: factor,index,value and, if there are any, label.
void write_factors(OutputFile &file, std::span<const NamedVector> factors);

// Likewise: row,col and, if the matrix has any, row_label,col_label. Positions count from 1.
using Position = std::pair<std::int64_t, std::int64_t>;
void write_positions(OutputFile &file, std::span<const Position> positions, const Matrix &matrix);

} // namespace cbalance::io
