#include "storage.hpp"

#include <cmath>
#include <numeric>

namespace cbalance::tool {

Pattern::Pattern(const io::Matrix &matrix) : rowptr(matrix.rowptr), colind(matrix.colind) {
    for (auto *indices : {&rowptr, &colind})
        for (std::int64_t &index : *indices)
            ++index;
}

io::Matrix lower_triangle(const io::Matrix &matrix) {
    io::Matrix lower;
    lower.rows = matrix.rows;
    lower.cols = matrix.cols;
    lower.is_complex = matrix.is_complex;
    lower.rowptr.resize(matrix.rowptr.size());
    const std::size_t parts = matrix.values_per_entry();
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        if (col > row)
            return;
        ++lower.rowptr[row + 1];
        lower.colind.push_back(matrix.colind[entry]);
        for (std::size_t part = 0; part < parts; ++part)
            lower.values.push_back(matrix.values[parts * entry + part]);
    });
    std::partial_sum(lower.rowptr.begin(), lower.rowptr.end(), lower.rowptr.begin());
    return lower;
}

std::vector<double> by_columns(const io::Matrix &matrix, bool log_values) {
    const auto rows = static_cast<std::size_t>(matrix.rows);
    const std::size_t parts = matrix.values_per_entry();
    std::vector<double> values(parts * rows * static_cast<std::size_t>(matrix.cols));
    for (std::size_t k = 0; log_values && k < values.size(); k += parts)
        values[k] = -HUGE_VAL;
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        std::copy_n(&matrix.values[parts * entry], parts, &values[parts * (row + col * rows)]);
    });
    return values;
}

void make_complex(io::Matrix &matrix) {
    if (matrix.is_complex)
        return;
    std::vector<double> pairs(2 * matrix.values.size());
    for (std::size_t k = 0; k < matrix.values.size(); ++k)
        pairs[2 * k] = matrix.values[k];
    matrix.values = std::move(pairs);
    matrix.is_complex = true;
}

} // namespace cbalance::tool
