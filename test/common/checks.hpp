// Residuals and structure, computed without the library. Sums are of |b_ij|^p and are formed in
// the log domain, so neither entries nor factors need fit in a double. Matrices have no duplicates.
#pragma once

#include "common/calls.hpp"

#include <cmath>

namespace cbalance::testing {

struct Measure {
    double norm = 1;
    bool log_input = false;
    double row_penalty = HUGE_VAL, col_penalty = HUGE_VAL;
};

// A label for each vertex, from 0 to count - 1.
struct Components {
    size_t count = 0;
    std::vector<size_t> label;
};
Components strong_components(const Matrix &a, Measure measure = {});

bool has_perfect_matching(const Matrix &a);

// For a matrix with a perfect matching: the entries that lie on none.
size_t count_unmatchable_entries(const Matrix &a);

struct BalanceCheck {
    double residual;        // worst |r_i - c_i| / (r_i + c_i) inside the strong components
    double vanishing_share; // entries between components, over the others and the diagonal
    size_t vanishing;       // their number
    size_t blocks;
};
BalanceCheck check_balance(const Matrix &a, const Vector &logd, Measure measure = {});

// Worst |sum - target| / target. A zero target that is missed gives infinity. A soft target moves with its
// factor, and is none for a line without entries. A free margin must have log factors of 0.
double scale_residual(const Matrix &a, const Targets &targets, const Vector &logx,
                      const Vector &logy, Measure measure = {});

// Worst |outflow - inflow - demand| over the larger of |demand| and outflow + inflow, at the vertices
// that have a demand.
double flow_residual(const Matrix &a, const Vector &demand, const Vector &x, Measure measure = {});

// Worst |largest entry - 1| of the rows and columns that are not empty.
double max_norm_residual(const Matrix &a, const Vector &logx, const Vector &logy,
                         Measure measure = {});

// The most by which an entry exceeds 1, or a matched one falls short of it. Infinite if match, in which -1
// stands for no column, is no matching.
double matching_residual(const Matrix &a, const std::vector<int32_t> &match, const Vector &logx,
                         const Vector &logy, Measure measure = {});

// Whether the handle's witness proves that the targets cannot be met, by its deficit.
bool witness_holds(const Handle &h, const Matrix &a, const Targets &targets, int base = 0);

// The targets that NULL stands for, if none are given.
Targets targets_or_default(const Matrix &a, const Targets &targets);

// Largest |x_i - y_i|, and half the range of x - y: the same after the best constant is removed.
// Like the residuals, they are infinite on NaN.
double max_difference(const Vector &x, const Vector &y);
double difference_up_to_constant(const Vector &x, const Vector &y);

} // namespace cbalance::testing
