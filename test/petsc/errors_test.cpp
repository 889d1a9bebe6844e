// Bad input: one error on all ranks, whichever of them holds the fault, and nothing written.
#include "petsc/fixtures.hpp"

using namespace cbalance::testing;

namespace {

const Matrix grid = grid_2d(6, 1, 1);

void expect_both_refuse(const Matrix &a, PetscErrorCode code, const std::string &part) {
    const Spread spread(a);
    for_each_path([&](bool distributed) {
        const Solver solver(distributed);
        expect_error(code, part, [&] { return solver.balance(spread); });
        expect_error(code, part, [&] { return solver.scale(spread); });
        assert_true(solver.reason() == CBALANCE_CONVERGED_ITERATING);
    });
    spread.assert_untouched();
}

void expect_targets_refused(const Targets &targets, PetscErrorCode code, const std::string &part) {
    const Spread spread(grid);
    for_each_path([&](bool distributed) {
        expect_error(code, part, [&] { return Solver(distributed).scale(spread, targets); });
    });
    spread.assert_untouched();
}

Vector ones_but(size_t place, double value) {
    Vector values(36, 1);
    values[place] = value;
    return values;
}

TEST(entries_must_be_finite) {
    expect_both_refuse(with_entry(grid, {35, 0, NAN}), PETSC_ERR_FP, "entry (35, 0) of A is NaN");
    expect_both_refuse(with_entry(with_entry(grid, {35, 0, NAN}), {1, 1, -INFINITY}), PETSC_ERR_FP,
                       "entry (1, 1) of A is infinite");
}

TEST(scaling_refuses_a_negative_entry) {
    const Spread spread(with_entry(grid, {30, 31, -1}));
    expect_error(PETSC_ERR_ARG_OUTOFRANGE, "entry (30, 31) of A is negative",
                 [&] { return Solver().scale(spread); });
    spread.assert_untouched();
}

TEST(empty_lines_are_refused_also_when_zeros_are_stored) {
    std::vector<Entry> entries = entries_of(grid);
    for (Entry &entry : entries)
        entry.value *= entry.row == 33 ? 0 : 1;
    expect_both_refuse(from_entries(36, 36, entries), PETSC_ERR_ARG_WRONG, "row 33 of A is empty");
    std::erase_if(entries, [](const Entry &entry) { return entry.value == 0; });
    expect_both_refuse(transpose(from_entries(36, 36, entries)), PETSC_ERR_ARG_WRONG,
                       "column 33 of A is empty");
}

TEST(targets_are_checked) {
    const Vector ones(36, 1);
    expect_targets_refused({ones, ones_but(35, NAN)}, PETSC_ERR_FP, "c[35] is NaN");
    expect_targets_refused({ones_but(20, -1), ones}, PETSC_ERR_ARG_OUTOFRANGE, "r[20] is negative");
    expect_targets_refused({ones, ones_but(2, 1.5)}, PETSC_ERR_ARG_INCOMP,
                           "total 36 but the column targets 36.5");
    expect_targets_refused({ones, Vector(36, 0)}, PETSC_ERR_ARG_INCOMP,
                           "total 36 but the column targets 0");
    const Spread spread(grid);
    ok(Solver(true, {{"rescale_cols", 1}}).scale(spread, {ones, Vector(36, 5)}));
    assert_at_most(scale_residual(grid, {}, gather(spread.logx), gather(spread.logy)), default_tol);
}

TEST(sizes_must_match) {
    const Spread spread(grid), wide(random_sparse(5, 9, 9, 1, 1));
    const Solver solver;
    expect_error(PETSC_ERR_ARG_SIZ, "A is 5 by 9", [&] { return solver.balance(wide); });
    expect_error(PETSC_ERR_ARG_SIZ, "logd has 5 entries, but there are 36 rows",
                 [&] { return CBalanceBalance(solver, spread.mat, wide.logx); });
    expect_error(PETSC_ERR_ARG_SIZ, "c has 9 entries", [&] {
        return CBalanceScale(solver, spread.mat, spread.r, wide.c, spread.logx, spread.logy);
    });
    expect_error(PETSC_ERR_ARG_SIZ, "logx has 9 entries",
                 [&] { return CBalanceApplyScale(wide.mat, wide.logy, wide.logx); });
    const Spread other(grid, rank_count() - 1);
    if (rank_count() > 2)
        expect_error(PETSC_ERR_ARG_SIZ, "a rank owns",
                     [&] { return CBalanceBalance(solver, spread.mat, other.logx); });
    spread.assert_untouched();
}

TEST(other_arguments_are_checked) {
    const Spread spread(grid);
    const Solver solver(true, {{"warm_start", 1}});
    expect_error(PETSC_ERR_ARG_NULL, "c is NULL", [&] {
        return CBalanceScale(solver, spread.mat, spread.r, nullptr, spread.logx, spread.logy);
    });
    expect_error(PETSC_ERR_ARG_NULL, "cb is NULL",
                 [&] { return CBalanceBalance(nullptr, spread.mat, spread.logx); });
    expect_error(PETSC_ERR_ARG_IDN, "the same vector", [&] {
        return CBalanceScale(solver, spread.mat, nullptr, nullptr, spread.logx, spread.logx);
    });
    expect_error(PETSC_ERR_ARG_OUTOFRANGE, "norm",
                 [&] { return CBalanceSet(solver, "norm", 0.5); });
    expect_error(PETSC_ERR_ARG_UNKNOWN_TYPE, "'layout'",
                 [&] { return CBalanceSetString(solver, "layout", "csc"); });
    scatter(ones_but(34, INFINITY), spread.r);
    expect_error(PETSC_ERR_FP, "logd[34] is infinite",
                 [&] { return CBalanceBalance(solver, spread.mat, spread.r); });
    Mat dense = nullptr;
    ok(MatConvert(spread.mat, MATDENSE, MAT_INITIAL_MATRIX, &dense));
    expect_error(PETSC_ERR_ARG_WRONG, "MATAIJ",
                 [&] { return CBalanceBalance(solver, dense, spread.logx); });
    ok(MatDestroy(&dense));
    spread.assert_untouched();
    if (own_rank() == rank_count() - 1)
        ok(MatSetValue(spread.mat, 35, 35, 1, INSERT_VALUES));
    expect_error(PETSC_ERR_ARG_WRONGSTATE, "not assembled", [&] { return solver.balance(spread); });
}

TEST(an_overflow_on_one_rank_leaves_the_matrix_on_all) {
    const Spread spread(grid);
    scatter(ones_but(35, 800), spread.r);
    expect_error(PETSC_ERR_FP, "overflow",
                 [&] { return CBalanceApplyBalance(spread.mat, spread.r); });
    spread.assert_untouched();
}

} // namespace
