// The scaled matrices against those of the serial library, and what happens where there is none.
#include "common/collection.hpp"
#include "petsc/fixtures.hpp"

using namespace cbalance::testing;

namespace {

// The scaled matrix is less well determined than its sums, by the condition of the problem.
constexpr double tight = 1e-11;

void assert_same_entries(const Vector &values, const Vector &expected) {
    double worst = 0;
    for (size_t k = 0; k < values.size(); ++k)
        worst =
            std::max(worst, values[k] == expected[k] ? 0 : std::abs(values[k] / expected[k] - 1));
    assert_at_most(worst, 1e-6);
}

Vector negated(Vector values) {
    for (double &value : values)
        value = -value;
    return values;
}

void compare_balancing(const Matrix &a, double norm = 1, int idle_rank = 0) {
    const Vector serial = balance_checked(Handle{{"tol", tight}, {"norm", norm}}, a).logd;
    for_each_path([&](bool distributed) {
        const Solver solver(distributed, {{"tol", tight}, {"norm", norm}});
        const Spread spread(a, idle_rank);
        ok(solver.balance(spread));
        assert_true(solver.reason() == CBALANCE_CONVERGED_TOL && spread.values() == a.values);
        assert_at_most(check_balance(a, gather(spread.logx), {norm}).residual, tight);
        assert_at_most(solver.get("newton_steps"), 40);
        ok(CBalanceApplyBalance(spread.mat, spread.logx));
        assert_same_entries(spread.values(), scaled(a, negated(serial), serial).values);
    });
}

void compare_scaling(const Matrix &a, const Targets &targets = {}, double norm = 1,
                     int idle_rank = 2) {
    const Scaling serial =
        scale_checked(Handle{{"tol", tight}, {"norm", norm}, {"abs", 1}}, a, targets);
    for_each_path([&](bool distributed) {
        const Solver solver(distributed, {{"tol", tight}, {"norm", norm}, {"abs", 1}});
        const Spread spread(a, idle_rank);
        ok(solver.scale(spread, targets));
        assert_true(solver.reason() == CBALANCE_CONVERGED_TOL && spread.values() == a.values);
        assert_at_most(scale_residual(a, targets, gather(spread.logx), gather(spread.logy), {norm}),
                       tight);
        assert_at_most(solver.get("newton_steps"), 40);
        ok(CBalanceApplyScale(spread.mat, spread.logx, spread.logy));
        assert_same_entries(spread.values(), scaled(a, serial.logx, serial.logy).values);
    });
}

TEST(grids_match_the_serial_library) {
    for (const Matrix &a : {grid_2d(50, 1, 1), grid_3d(12, 2, 2), convection_diffusion(40, 0.8)}) {
        compare_balancing(a);
        compare_balancing(a, 2, 3);
        compare_scaling(a);
        compare_scaling(a, {}, 2, 0);
    }
}

TEST(soft_margins_allow_unequal_totals_and_empty_lines) {
    const Matrix a = block_diagonal(grid_2d(20, 1, 1), from_dense({{1, 0}, {2, 0}}));
    const Targets targets{Vector(402, 1), Vector(402, 3)};
    for (const double row_penalty : {0.0, 50.0, HUGE_VAL})
        for_each_path([&](bool distributed) {
            const Solver solver(distributed, {{"row_penalty", row_penalty}, {"col_penalty", 20}});
            const Spread spread(a, 2);
            ok(solver.scale(spread, targets));
            assert_at_most(scale_residual(a, targets, gather(spread.logx), gather(spread.logy),
                                          {1, false, row_penalty, 20}),
                           default_tol);
            expect_error(PETSC_ERR_SUP, "col_penalty", [&] { return solver.balance(spread); });
        });
}

TEST(free_row_targets_do_not_rescale_the_columns) {
    const Matrix a = grid_2d(6, 1, 1);
    const Targets targets{Vector(36, 1), Vector(36, 3)};
    for_each_path([&](bool distributed) {
        const Solver solver(distributed, {{"row_penalty", 0}, {"rescale_cols", 1}});
        const Spread spread(a, 2);
        ok(solver.scale(spread, targets));
        assert_at_most(
            scale_residual(a, targets, gather(spread.logx), gather(spread.logy), {1, false, 0}),
            default_tol);
    });
}

TEST(other_shapes_match_it_too) {
    for (const Matrix &a :
         {random_irreducible(2000, 5, 2, 1), tridiagonal_toeplitz(3000, 1, 2, 3),
          weighted_cycle(500, 3, 2), block_diagonal(grid_2d(9, 1, 3), grid_2d(20, 1, 4)),
          from_dense({{1, 2}, {8, 3}}), from_dense({{5}})})
        compare_balancing(a);
    compare_scaling(random_irreducible(2000, 5, 2, 1));
    compare_scaling(block_diagonal(grid_2d(9, 1, 3), grid_2d(20, 1, 4)));
    for (const Matrix &answer : {random_sparse(40, 300, 60, 1, 3), random_sparse(300, 30, 4, 1, 4),
                                 from_dense({{1, 2, 3, 4, 5}})}) {
        const PlantedScaling planted = plant_scaling(answer, 20, 5);
        compare_scaling(planted.a, {planted.r, planted.c});
    }
}

TEST(real_matrices_match_it) {
    if (!have_collection()) {
        print_message("CBALANCE_MATRICES is not set: the real matrices are skipped.\n");
        return;
    }
    for (const char *name : {"af23560", "cryg10000"}) {
        note_case(name);
        compare_balancing(collection_matrix(name));
        compare_scaling(collection_matrix(name));
    }
}

TEST(entries_may_span_the_range_of_double) {
    const Matrix a = plant_balancing(grid_2d(15, 1, 1), 100, 2).a;
    compare_balancing(a, 2);
    compare_scaling(a, {}, 2);
}

TEST(zero_targets_and_empty_lines_get_minus_infinity) {
    const Matrix grid = grid_2d(8, 1, 1);
    Targets targets{Vector(64, 1), Vector(64, 1)};
    targets.r[0] = targets.c[0] = targets.r[40] = targets.c[40] = 0;
    compare_scaling(grid, targets);
    const Matrix a = block_diagonal(from_entries(1, 1, {}), grid);
    for_each_path([&](bool distributed) {
        const Solver solver(distributed, {{"skip_empty", 1}});
        const Spread spread(a);
        ok(solver.scale(spread));
        assert_true(gather(spread.logx)[0] == -INFINITY && gather(spread.logy)[0] == -INFINITY);
        Vector sums(65, 1);
        sums[0] = 0;
        assert_at_most(scale_residual(a, {sums, sums}, gather(spread.logx), gather(spread.logy)),
                       default_tol);
        ok(solver.balance(spread));
        assert_at_most(check_balance(a, gather(spread.logx)).residual, default_tol);
    });
}

// Against Tarjan's components, with edges that cross between the ranks again and again.
TEST(exactly_the_reducible_matrices_are_refused) {
    size_t refused = 0;
    const uint64_t cases = 60;
    for (uint64_t seed = 0; seed < cases; ++seed) {
        note_case("seed " + std::to_string(seed));
        const Matrix a = random_sparse(14, 14, 3, 1, seed);
        const Solver solver(true, {{"skip_empty", 1}});
        const Spread spread(a, static_cast<int>(seed % 4));
        if (check_balance(a, Vector(14, 0)).vanishing == 0) {
            ok(solver.balance(spread));
            assert_at_most(check_balance(a, gather(spread.logx)).residual, default_tol);
        } else {
            ++refused;
            expect_error(PETSC_ERR_NOT_CONVERGED, "A is reducible",
                         [&] { return solver.balance(spread); });
            assert_true(solver.reason() == CBALANCE_DIVERGED_REDUCIBLE &&
                        gather(spread.logx) == Vector(14, 0));
        }
    }
    assert_true(refused > 10 && refused < cases - 10);
}

TEST(an_entry_too_light_to_matter_still_makes_it_reducible) {
    const Spread spread(
        with_entry(block_diagonal(grid_2d(6, 1, 1), grid_2d(6, 1, 2)), {3, 70, 1e-200}));
    const Solver solver;
    expect_error(PETSC_ERR_NOT_CONVERGED, "entry (3, 70) lies on no cycle",
                 [&] { return solver.balance(spread); });
}

TEST(scaling_succeeds_exactly_where_there_is_a_matching) {
    size_t refused = 0;
    const uint64_t cases = 40;
    for (uint64_t seed = 0; seed < cases; ++seed) {
        note_case("seed " + std::to_string(seed));
        // Every row and column gets an entry, and rows 0 to 2 may compete for theirs.
        Matrix a = random_sparse(12, 12, 1, 1, seed);
        for (size_t k = 0; k < 12; ++k)
            a = with_entry(a, {std::max<size_t>(k, seed % 3), k, 2});
        const Spread spread(a);
        for_each_path([&](bool distributed) {
            const Solver solver(distributed);
            if (has_perfect_matching(a)) {
                ok(solver.scale(spread));
                assert_at_most(scale_residual(a, {}, gather(spread.logx), gather(spread.logy)),
                               default_tol);
            } else {
                refused += distributed ? 0 : 1;
                expect_error(PETSC_ERR_NOT_CONVERGED, "no scaling exists",
                             [&] { return solver.scale(spread); });
                assert_true(solver.reason() == CBALANCE_DIVERGED_INFEASIBLE);
            }
        });
    }
    assert_true(refused > 5 && refused < cases - 5);
}

TEST(targets_that_the_pattern_cannot_meet_are_infeasible) {
    const Spread spread(grid_2d(20, 1, 1));
    Targets heavy_corner{Vector(400, 1), Vector(400, 1)}, cut_off = heavy_corner;
    heavy_corner.r[0] = heavy_corner.c[399] = 3.01;
    cut_off.c[0] = cut_off.c[1] = cut_off.c[20] = 0;
    cut_off.c[200] = 4;
    for (const Targets &targets : {heavy_corner, cut_off})
        for_each_path([&](bool distributed) {
            expect_error(PETSC_ERR_NOT_CONVERGED, "no scaling exists",
                         [&] { return Solver(distributed).scale(spread, targets); });
        });
}

TEST(a_limit_that_is_reached_is_no_success) {
    const Matrix a = grid_2d(60, 3, 1);
    const Spread spread(a);
    const std::vector<std::pair<Option, const char *>> limits{
        {{"max_steps", 1}, "max_steps"},
        {{"max_seconds", 1e-9}, "max_seconds"},
        {{"tol", 1e-18}, "rounding"}};
    for (const auto &limit : limits) {
        for_each_path([&](bool distributed) {
            const Solver solver(distributed, {limit.first});
            expect_error(PETSC_ERR_NOT_CONVERGED, limit.second,
                         [&] { return solver.balance(spread); });
            ok(CBalanceSetErrorIfNotConverged(solver, PETSC_FALSE));
            ok(solver.balance(spread));
            assert_true(solver.reason() == CBALANCE_DIVERGED_TOL);
            assert_near(solver.get("residual"), check_balance(a, gather(spread.logx)).residual,
                        1e-12);
        });
    }
}

} // namespace
