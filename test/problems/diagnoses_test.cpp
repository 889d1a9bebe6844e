// What a call says when it cannot succeed, and inputs at the ends of the range.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <cfloat>

using namespace cbalance::testing;

namespace {

TEST(infeasibility_is_found_without_iterating_and_named) {
    std::vector<Entry> entries = entries_of(grid_2d(30, 1, 1));
    std::erase_if(entries, [](const Entry &entry) { return entry.row >= 100 && entry.row < 108; });
    for (size_t row = 100; row < 108; ++row)
        entries.insert(entries.end(), {{row, 7, 1}, {row, 9, 1}});
    const Matrix a = from_entries(900, 900, entries);
    const Handle h;
    expect_infeasible(h, a, {}, scale(h, a));
    assert_near(h.get("newton_steps"), 0, 0);
    assert_at_most(h.get("sweeps"), 10);
    assert_true(h.get("residual") == HUGE_VAL);
    assert_contains(h.message(), "no scaling exists");

    const Matrix star = from_dense({{0, 1, 1}, {1, 0, 0}, {1, 0, 0}});
    scale(h, with_base_one(star));
    assert_contains(
        h.message(),
        "rows 2, 3 must sum to 2, but the entries there lie in column 1, with targets of only 1");
    scale(h, from_dense({{1, 1}, {0, 0}}));
    assert_contains(h.message(), "row 1 must sum to 1");
    assert_contains(h.message(), "skip_empty=1");
}

// Large matrices are swept before they are analysed. An answer that sweeps find must not hide a limit,
// a second block, or a shortfall.
TEST(quick_sweeps_do_not_hide_the_structure) {
    const Matrix easy = random_irreducible(600, 20, 1, 1), two = block_diagonal(easy, easy);
    Handle h;
    scale_checked(h, easy);
    assert_true(h.get("blocks") == 1 && h.get("newton_steps") == 0);
    std::vector<Entry> entries = entries_of(two);
    entries.push_back({0, 700, 1e-30});
    const Matrix joined = from_entries(1200, 1200, entries);
    balance_checked(h, joined);
    expect_doubly_stochastic_or_infeasible(h, joined);
    assert_true(h.get("blocks") == 2 && h.get("vanishing") == 1);

    Targets uneven{Vector(1200, 1), Vector(1200, 1)};
    uneven.r[0] = uneven.c[1199] = 1.01;
    h.set({"tol", 1e-2});
    scale_checked(h, two, uneven);
    assert_contains(h.message(), "cannot all be met exactly");
    h.set({"tol", 1e-6});
    expect_infeasible(h, two, uneven, scale(h, two, uneven));
}

TEST(an_isolated_vertex_stays_out_of_a_large_balancing) {
    const Matrix a = block_diagonal(from_dense({{1}}), random_irreducible(600, 20, 1, 1));
    Vector start(601, 30);
    start[0] = 0;
    const Handle h{{"warm_start", 1}};
    const Balancing result = balance(h, a, start);
    expect_balanced(h, a, result);
    assert_true(result.logd[0] == 0);
    assert_at_most(h.get("log_kappa"), 5);
}

TEST(an_unknown_structure_is_no_success) {
    const Matrix easy = random_irreducible(600, 20, 1, 1);
    std::vector<Entry> entries = entries_of(block_diagonal(easy, easy));
    entries.push_back({0, 700, 1e-30});
    const Matrix two = from_entries(1200, 1200, entries);
    const Handle h{{"warm_start", 1}, {"tol", 1e-2}, {"max_seconds", 1e-9}};
    assert_int_equal(balance(h, two, balance(nullptr, two).logd).status, CBALANCE_NOT_CONVERGED);
    assert_contains(h.message(), "max_seconds");
    assert_contains(h.message(), "blocks were not yet known");
}

TEST(a_stored_zero_beside_a_subnormal_changes_nothing) {
    std::vector<Entry> entries = entries_of(grid_2d(5, 1, 1));
    entries.push_back({0, 24, 1e-315});
    const Balancing plain = balance(nullptr, from_entries(25, 25, entries));
    entries.push_back({0, 24, 0});
    assert_true(balance(nullptr, from_entries(25, 25, entries)) == plain);
}

TEST(a_symmetric_band_needs_few_sweeps) {
    const Matrix a = symmetric_part(grid_2d(60, 1, 1));
    const Handle whole, triangle{{"symmetric", 1}};
    scale_checked(whole, a);
    expect_scaled(triangle, a, {}, scale(triangle, lower_triangle(a)));
    assert_true(whole.get("newton_steps") == 0 && triangle.get("newton_steps") == 0);
}

// Sums of tenths are not exact, but the tight set is still seen.
TEST(rounded_targets_keep_their_limit) {
    const Matrix a = from_dense({{1, 0, 0}, {1, 0, 0}, {1, 1, 1}});
    const Handle h;
    scale_checked(h, a, {{0.1, 0.2, 0.7}, {0.3, 0.4, 0.3}});
    assert_near(h.get("vanishing"), 1, 0);
}

TEST(a_light_row_is_not_lost_in_the_rounding_of_heavy_ones) {
    const Matrix a = from_dense({{1, 1, 0}, {1, 1, 1}, {0, 0, 1}});
    const Handle h;
    for (const double light : {1e-20, 1e-150, 1e-300}) {
        scale_checked(h, a, {{0.1, 0.2, light}, {0.15, 0.15, 3 * light}});
        const Targets too_much{{0.1, 0.2, 3 * light}, {0.15, 0.15, light}};
        expect_infeasible(h, a, too_much, scale(h, a, too_much));
    }
}

// The rounding of the heavy targets leaves a block without a minimum, towards which a step must not run off.
TEST(rounded_heavy_targets_do_not_carry_the_factors_away) {
    const Matrix inside = from_entries(4, 5,
                                       {{0, 1, 1e7},
                                        {0, 2, 0},
                                        {1, 0, 0.1},
                                        {1, 2, 1e-8},
                                        {1, 3, 0},
                                        {2, 1, 0.01},
                                        {2, 3, 1e8},
                                        {3, 4, 1e-9}});
    Matrix a = inside;
    a.values.assign(a.values.size(), 1);
    const Handle h;
    scale_checked(h, a, {row_sums(inside), row_sums(transpose(inside))});
}

TEST(the_ends_of_the_range) {
    const Matrix a = from_dense(
        {{DBL_TRUE_MIN, DBL_MAX, 0}, {3 * DBL_TRUE_MIN, 1, DBL_MAX}, {DBL_MAX, 1e-310, DBL_MAX}});
    for (const double norm : {1.0, 2.0, 10.0}) {
        const Handle h{{"norm", norm}};
        balance_checked(h, a);
        ipm_balance_checked(h, a);
        ipm_scale_checked(h, a);
        for (const double target : {DBL_TRUE_MIN, 1e-310, 1.0, DBL_MAX})
            scale_checked(h, a, {Vector(3, target), Vector(3, target)});
    }
}

TEST(the_scaled_matrix_does_not_depend_on_the_units) {
    const Matrix a = grid_2d(12, 2, 1);
    const Handle h{{"tol", 1e-11}};
    const Scaling plain = scale_checked(h, a);
    for (const double unit : {1e-300, 1e-7, 1e290}) {
        Matrix other = a;
        for (double &value : other.values)
            value *= unit;
        const Scaling result = scale_checked(h, other);
        assert_at_most(max_difference(scaled(other, result.logx, result.logy).values,
                                      scaled(a, plain.logx, plain.logy).values),
                       1e-9);
    }
}

TEST(a_tolerance_below_rounding_ends_quickly) {
    for (const NamedMatrix &m : hard_matrices()) {
        note_case(m.name);
        const Handle h{{"tol", 1e-30}};
        const auto expect_explained = [&](int status, double residual) {
            assert_int_equal(status, CBALANCE_NOT_CONVERGED);
            assert_contains(h.message(), "below what rounding allows");
            assert_at_most(residual, 1e-11);
            assert_at_most(h.get("newton_steps"), 70);
        };
        for (const bool interior : {false, true}) {
            const Balancing b =
                balance(h, m.a, {}, interior ? cbalance_dipm_balance : cbalance_dbalance);
            expect_explained(b.status, check_balance(m.a, b.logd).residual);
            const Scaling s =
                scale(h, m.a, {}, {}, interior ? cbalance_dipm_scale : cbalance_dscale);
            expect_explained(s.status, scale_residual(m.a, {}, s.logx, s.logy));
        }
    }
    const Handle h{{"tol", 1e-30}, {"method", "sweeps"}};
    assert_int_equal(scale(h, random_irreducible(200, 8, 1, 1)).status, CBALANCE_NOT_CONVERGED);
    assert_contains(h.message(), "below what rounding allows");
    assert_at_most(h.get("sweeps"), 1000);
}

TEST(a_residual_below_tol_that_fails_has_a_reason) {
    const Matrix a = plant_balancing(grid_2d(4, 1, 1), 100, 1).a;
    int explained = 0;
    for (int step = 0; step < 30; ++step) {
        const Handle h{{"tol", 1e-15 * std::pow(1.3, step)}};
        if (balance(h, a).status == CBALANCE_NOT_CONVERGED && h.get("residual") <= h.get("tol")) {
            assert_contains(h.message(), "rounding may hide");
            ++explained;
        }
    }
    assert_true(explained > 0);
}

TEST(logarithms_too_large_to_resolve_are_no_success) {
    const Handle h{{"log_input", 1}};
    const Scaling result = scale(h, from_dense({{1e300, 3e299}, {-1e300, 1e20}}));
    assert_int_equal(result.status, CBALANCE_NOT_CONVERGED);
    assert_contains(h.message(), "rounding");
    assert_true(std::isfinite(result.logx[0] + result.logx[1] + result.logy[0] + result.logy[1]));
    // A huge negative logarithm is a common way to forbid an entry.
    scale_checked(h, from_dense({{1, -1e300, 2}, {-DBL_MAX, 3, 1}, {2, 1, -1e30}}));
}

} // namespace
