// What every contestant is given, what it returns, and how that is judged.
#pragma once

#include "common/matrix.hpp"

#include <string>

namespace cbalance::testing {

constexpr double tolerance = 1e-8;

// Scaling is to r_i = 1 and c_j = m / n. A symmetric problem stores the upper triangle.
enum class Task { balance, scale, symmetric };

// The matrix is irreducible, is not negative, and has sorted rows without duplicates.
struct Problem {
    Task task;
    Matrix a;

    double column_target() const { return static_cast<double>(a.rows) / a.cols; }
};

// b_ij = a_ij exp(logx_i + logy_j), for every task.
struct Factors {
    Vector logx, logy;
};
Factors balancing_factors(Vector logd);
Vector logarithms(Vector x);

// The error of the worst row or column, as the option tol defines it. Infinite on NaN.
double worst_error(const Problem &problem, const Factors &factors);

// The array file that script_peers.py reads: rows, cols, rowptr, colind as int32, then the values.
void write_arrays(const Matrix &a, const std::string &path);

} // namespace cbalance::testing
