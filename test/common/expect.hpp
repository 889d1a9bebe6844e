// Assertions that a call did all that its status promises.
#pragma once

#include "common/checks.hpp"
#include "common/instances.hpp"
#include "common/unit.hpp"

namespace cbalance::testing {

constexpr double default_tol = 1e-8;

// The status is 0, the factors meet the handle's tol in its norm, and the statistics agree.
void expect_balanced(const Handle &h, const Matrix &a, const Balancing &result);
void expect_scaled(const Handle &h, const Matrix &a, const Targets &targets, const Scaling &result);

// The status is CBALANCE_INFEASIBLE, and the handle's witness, in base 0, proves it.
void expect_infeasible(const Handle &h, const Matrix &a, const Targets &targets,
                       const Scaling &result);

// Solve, and then expect the above.
Balancing balance_checked(const Handle &h, const Matrix &a);
Scaling scale_checked(const Handle &h, const Matrix &a, const Targets &targets = {});

Balancing ipm_balance_checked(const Handle &h, const Matrix &a);
Scaling ipm_scale_checked(const Handle &h, const Matrix &a);

void expect_solved(Handle &h, const Instance &instance);

// A square matrix scales to unit sums if it has a perfect matching, and is infeasible otherwise.
void expect_doubly_stochastic_or_infeasible(const Handle &h, const Matrix &a);

} // namespace cbalance::testing
