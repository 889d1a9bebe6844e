#include "common/expect.hpp"

namespace cbalance::testing {
namespace {

Measure measure_of(const Handle &h) {
    return {h.get("norm"), h.get("log_input") != 0, h.get("row_penalty"), h.get("col_penalty")};
}

void expect_status(const Handle &h, int status, int expected) {
    if (status != expected)
        fail_msg("status %d, not %d, after %g Newton steps, at residual %g: %s", status, expected,
                 h.get("newton_steps"), h.get("residual"), cbalance_message(h));
}

void expect_residual(const Handle &h, double residual) {
    assert_at_most(residual, h.get("tol"));
    assert_at_most(h.get("residual"), h.get("tol"));
}

} // namespace

void expect_balanced(const Handle &h, const Matrix &a, const Balancing &result) {
    expect_status(h, result.status, CBALANCE_OK);
    const Measure measure = measure_of(h);
    const BalanceCheck check = check_balance(a, result.logd, measure);
    expect_residual(h, check.residual);
    assert_at_most(check.vanishing_share, h.get("tol"));
    if (check.vanishing > 0 && measure.norm != 1)
        assert_at_most(check_balance(a, result.logd, {1, measure.log_input}).vanishing_share,
                       h.get("tol"));
    assert_int_equal(h.get("vanishing"), check.vanishing);
    assert_int_equal(h.get("blocks"), check.blocks);
}

void expect_scaled(const Handle &h, const Matrix &a, const Targets &targets,
                   const Scaling &result) {
    expect_status(h, result.status, CBALANCE_OK);
    expect_residual(h, scale_residual(a, targets, result.logx, result.logy, measure_of(h)));
}

void expect_infeasible(const Handle &h, const Matrix &a, const Targets &targets,
                       const Scaling &result) {
    expect_status(h, result.status, CBALANCE_INFEASIBLE);
    assert_false(h.message().empty());
    assert_true(witness_holds(h, a, targets));
}

Balancing balance_checked(const Handle &h, const Matrix &a) {
    Balancing result = balance(h, a);
    expect_balanced(h, a, result);
    return result;
}

Scaling scale_checked(const Handle &h, const Matrix &a, const Targets &targets) {
    Scaling result = scale(h, a, targets);
    expect_scaled(h, a, targets, result);
    return result;
}

Balancing ipm_balance_checked(const Handle &h, const Matrix &a) {
    Balancing result = balance(h, a, {}, cbalance_dipm_balance);
    expect_balanced(h, a, result);
    return result;
}

Scaling ipm_scale_checked(const Handle &h, const Matrix &a) {
    Scaling result = scale(h, a, {}, {}, cbalance_dipm_scale);
    expect_scaled(h, a, {}, result);
    return result;
}

void expect_solved(Handle &h, const Instance &instance) {
    assert_string_equal(fault_of(h, instance, solve(h, instance)).c_str(), "");
}

void expect_doubly_stochastic_or_infeasible(const Handle &h, const Matrix &a) {
    if (!has_perfect_matching(a)) {
        expect_infeasible(h, a, {}, scale(h, a));
        return;
    }
    scale_checked(h, a);
    assert_int_equal(h.get("vanishing"), count_unmatchable_entries(a));
}

} // namespace cbalance::testing
