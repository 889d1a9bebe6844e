// A matrix in the forms that the library's routines take.
#pragma once

#include "io/matrix.hpp"

namespace cbalance::tool {

// A matrix's index arrays with base 1, so that the library's messages and lists count from 1.
struct Pattern {
    explicit Pattern(const io::Matrix &matrix);

    std::vector<std::int64_t> rowptr;
    std::vector<std::int64_t> colind;
};

io::Matrix lower_triangle(const io::Matrix &matrix);

// Dense. With log_values, an absent entry is -infinity.
std::vector<double> by_columns(const io::Matrix &matrix, bool log_values);

// The same matrix, with an imaginary part.
void make_complex(io::Matrix &matrix);

} // namespace cbalance::tool
