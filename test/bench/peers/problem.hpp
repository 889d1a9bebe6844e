// What a compiled baseline is given, and what it returns.
#pragma once

#include "common/matrix.hpp"

#include <cmath>

namespace cbalance::testing {

// Scaling is to r_i = 1 and c_j = m / n. A symmetric problem stores the upper triangle.
enum class Task { balance, scale, symmetric };

// The matrix is not negative, and has sorted rows without duplicates. For a scaling it has no empty
// row or column.
struct Problem {
    Task task;
    Matrix a;
    bool reducible;

    double column_target() const { return static_cast<double>(a.rows) / a.cols; }
};

// b_ij = a_ij exp(logx_i + logy_j), for every task.
struct Factors {
    Vector logx, logy;
};

inline Vector logarithms(Vector x) {
    for (double &value : x)
        value = std::log(value);
    return x;
}

} // namespace cbalance::testing
