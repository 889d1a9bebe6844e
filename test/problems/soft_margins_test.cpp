// Scaling with row_penalty and col_penalty.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>
#include <array>

using namespace cbalance::testing;

namespace {

constexpr double hard = HUGE_VAL;

Targets random_targets(const Matrix &a, double sigma, uint64_t seed) {
    Random random(seed);
    Targets targets{Vector(a.row_count()), Vector(a.col_count())};
    for (Vector *side : {&targets.r, &targets.c})
        for (double &target : *side)
            target = random.log_normal(sigma);
    return targets;
}

// The logarithms of a transport kernel between two clouds in the plane, some way apart.
Matrix cold_kernel(size_t m, size_t n, double reg) {
    Random random(3);
    const Vector from = random.normals(2 * m, 0.2), to = random.normals(2 * n, 0.2);
    std::vector<Entry> entries;
    for (size_t i = 0; i < m; ++i)
        for (size_t j = 0; j < n; ++j) {
            const double distance = std::hypot(from[i] - to[j] - 0.3, from[m + i] - to[n + j]);
            entries.push_back({i, j, -distance * distance / reg});
        }
    return from_entries(m, n, entries);
}

TEST(one_entry_has_a_closed_form) {
    // b = (a r^3 c^5)^(1 / 9) for the penalties 3 and 5.
    const Matrix a = from_dense({{7}});
    const Handle h{{"row_penalty", 3}, {"col_penalty", 5}, {"tol", 1e-13}};
    const Scaling fit = scale_checked(h, a, {{2}, {11}});
    assert_near(scaled(a, fit.logx, fit.logy).values[0], std::pow(7 * 8 * 161051, 1.0 / 9), 1e-11);
}

TEST(any_penalties_are_met_on_random_patterns) {
    constexpr std::array penalties{0.0, 1e-30, 1e-6, 0.3, 1.0, 20.0, 1e3, 1e5};
    for (uint64_t seed = 0; seed < 400; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const size_t m = 1 + random.below(40), n = 1 + random.below(40);
        const Matrix a = random_sparse(m, n, 1 + random.below(6), seed % 4 == 0 ? 30 : 1, seed);
        Targets targets = random_targets(a, seed % 3 == 0 ? 5 : 1, seed);
        targets.r[0] = seed % 7 == 0 ? 0 : targets.r[0];
        const double of_cols = penalties[random.below(penalties.size())];
        const double of_rows = seed % 5 == 0 ? hard : penalties[random.below(penalties.size())];
        const Handle h{
            {"row_penalty", of_rows},
            {"col_penalty", of_cols},
            {"norm", seed % 11 == 0 ? 2 : 1},
            {"method", seed % 6 == 1 && std::min(of_rows, of_cols) < 100 ? "newton" : "auto"}};
        scale_checked(h, a, targets);
    }
}

TEST(every_method_finds_the_same_factors) {
    const Matrix a = grid_2d(60, 1, 1);
    const Targets targets = random_targets(a, 0.2, 2);
    Handle h{{"row_penalty", 4}, {"col_penalty", 9}, {"tol", 1e-11}};
    const Scaling first = scale_checked(h, a, targets);
    assert_int_equal(h.get("newton_steps"), 0);
    for (const char *method : {"sweeps", "newton"}) {
        h.set({"method", method});
        const Scaling fit = scale_checked(h, a, targets);
        assert_at_most(max_difference(fit.logx, first.logx), 1e-9);
        assert_at_most(max_difference(fit.logy, first.logy), 1e-9);
    }
    assert_in_range(h.get("newton_steps"), 1, 8);
    h.set({"warm_start", 1});
    expect_scaled(h, a, targets, scale(h, a, targets, first));
    assert_int_equal(h.get("newton_steps"), 0);
}

TEST(unequal_totals_cost_no_sweeps_under_a_large_penalty) {
    const Matrix a = random_irreducible(1500, 40, 0.5, 1);
    const Targets targets{Vector(1500, 1), Vector(1500, 3)};
    for (const double penalty : {1.0, 1e3, 1e6}) {
        const Handle h{{"row_penalty", penalty}, {"col_penalty", penalty}};
        scale_checked(h, a, targets);
        assert_at_most(h.get("sweeps") + 100 * h.get("newton_steps"), 20);
    }
}

TEST(a_huge_penalty_acts_as_a_hard_margin) {
    const Matrix a = grid_2d(12, 2, 1);
    const Scaling exact = scale_checked(Handle{{"tol", 1e-11}}, a);
    for (const double penalty : {1e15, 1e300}) {
        const Handle h{{"row_penalty", penalty}, {"col_penalty", penalty}, {"tol", 1e-11}};
        const Scaling fit = scale_checked(h, a);
        assert_at_most(max_difference(scaled(a, fit.logx, fit.logy).values,
                                      scaled(a, exact.logx, exact.logy).values),
                       1e-8);
        // With unequal totals, the factors would be too large to hold their sum.
        assert_int_equal(scale(h, a, {Vector(144, 1), Vector(144, 2)}).status,
                         CBALANCE_NOT_CONVERGED);
        assert_contains(h.message(), "as large as the penalty");
    }
}

TEST(cold_kernels_take_few_steps) {
    const Targets targets{Vector(120, 1.0 / 120), Vector(150, 0.01)};
    for (const double reg : {1e-3, 1e-5})
        for (const double reg_m : {1e-3, 0.1, 10.0}) {
            note_case(std::to_string(reg) + ", " + std::to_string(reg_m));
            const Handle h{
                {"log_input", 1}, {"row_penalty", reg_m / reg}, {"col_penalty", reg_m / reg}};
            scale_checked(h, cold_kernel(120, 150, reg), targets);
            assert_at_most(h.get("newton_steps"), 60);
        }
}

TEST(lines_may_weigh_less_than_the_least_double) {
    const Matrix logs = from_entries(2, 2, {{0, 0, -900}, {0, 1, -800}, {1, 1, 0}});
    scale_checked(Handle{{"log_input", 1}, {"row_penalty", 1}, {"col_penalty", 100}}, logs);
    for (uint64_t seed = 0; seed < 100; ++seed) {
        note_case("seed " + std::to_string(seed));
        Matrix a = random_sparse(5, 50, 20, 1, seed);
        a.values = Random(seed).normals(a.values.size(), 500);
        const Handle h{{"log_input", 1}, {"col_penalty", seed % 2 == 0 ? 1e-3 : 3}};
        scale_checked(h, a, random_targets(a, 100, seed));
    }
}

TEST(targets_that_the_pattern_cannot_meet_take_few_steps) {
    const Matrix a = tridiagonal_toeplitz(600, 1, 2, 3);
    const Targets targets = random_targets(a, 1, 1);
    Handle h;
    expect_infeasible(h, a, targets, scale(h, a, targets));
    for (const double penalty : {1e2, 1e4, 1e6}) {
        h.set({"row_penalty", penalty}), h.set({"col_penalty", penalty});
        scale_checked(h, a, targets);
        assert_at_most(h.get("newton_steps"), 40);
    }
}

TEST(a_free_margin_keeps_its_factors_at_one) {
    const Matrix a = from_dense({{1, 2}, {3, 6}});
    const Scaling fit = scale_checked(Handle{{"row_penalty", 0}}, a, {{0, 100}, {8, 4}});
    assert_true(fit.logx == Vector({0, 0}));
    assert_at_most(max_difference(fit.logy, {std::log(2), std::log(0.5)}), 1e-12);
    const Handle h{{"row_penalty", 0}, {"rescale_cols", 1}};
    assert_true(scale_checked(h, a, {{0, 0}, {8, 4}}) == fit);
    assert_at_most(h.get("paper_error"), 1e-20);
    const Scaling same = scale_checked(Handle{{"row_penalty", 0}, {"col_penalty", 0}}, a);
    assert_true(same.logx == Vector({0, 0}) && same.logy == same.logx);
}

TEST(an_empty_line_is_an_obstacle_only_if_it_is_hard) {
    const Matrix a = from_dense({{1, 2, 0}, {3, 4, 0}});
    const Targets targets{{1, 2}, {3, 4, 5}};
    Handle h{{"col_penalty", 2}};
    assert_true(scale_checked(h, a, targets).logy[2] == 0);
    assert_contains(h.message(), "soft target of column 2");
    h.set({"col_penalty", hard}), h.set({"row_penalty", 2});
    const Scaling fit = scale(h, a, targets);
    expect_infeasible(h, a, targets, fit);
    assert_true(h.list("witness_cols") == Indices{2} && h.list("unsolved_cols") == Indices{2});
    assert_near(row_sums(transpose(scaled(a, fit.logx, fit.logy)))[1], 4, 4e-8);
}

TEST(each_penalty_stays_with_its_side_in_every_storage) {
    const Matrix a = random_sparse(9, 7, 5, 1, 1);
    const Targets targets = random_targets(a, 1, 1);
    Handle h{{"row_penalty", 0.5}, {"col_penalty", 30}};
    Scaling dense{0, Vector(9), Vector(7)};
    dense.status =
        cbalance_dgescale(h, 9, 7, to_dense(transpose(a)).data(), 9, targets.r.data(),
                          targets.c.data(), dense.logx.data(), dense.logy.data(), nullptr, 0);
    expect_scaled(h, a, targets, dense);
    Matrix by_columns = transpose(a);
    std::swap(by_columns.rows, by_columns.cols);
    h.set({"layout", "csc"});
    expect_scaled(h, a, targets, scale(h, by_columns, targets));
}

TEST(a_soft_triangle_gets_equal_factors) {
    const Matrix a = symmetric_part(grid_2d(60, 1, 1));
    const Vector r = random_targets(a, 1, 1).r;
    Handle h{{"symmetric", 1}, {"row_penalty", 5}, {"col_penalty", 5}};
    const Scaling fit = scale(h, lower_triangle(a), {r, {}});
    expect_scaled(h, a, {r, r}, fit);
    assert_true(fit.logx == fit.logy);
    h.set({"col_penalty", 6});
    assert_int_equal(scale(h, lower_triangle(a), {r, {}}).status, -1);
    assert_contains(h.message(), "symmetric=1");
}

TEST(methods_without_soft_margins_refuse_them) {
    for (const Option &option : {Option{"method", "oracle"}, Option{"signed", 1}}) {
        const Handle h{{"col_penalty", 1}, option};
        assert_int_equal(scale(h, from_dense({{1}})).status, -1);
        assert_contains(h.message(), option.name);
    }
    for (const double penalty : {-1.0, std::nan("")})
        assert_int_equal(cbalance_set(Handle(), "row_penalty", penalty), -3);
}

TEST(soft_margins_fit_the_workspace) {
    const Matrix band = tridiagonal_toeplitz(4000, 1, 2, 3), kernel = cold_kernel(120, 150, 1e-5);
    for (const Matrix *a : {&band, &kernel}) {
        const Handle h{{"row_penalty", 1e4}, {"col_penalty", 1e4}, {"log_input", 1}};
        const Targets targets = random_targets(*a, 1, 1);
        Vector x(a->row_count()), y(a->col_count()), work(1);
        const auto call = [&](int64_t lwork) {
            return cbalance_dscale(h, a->rows, a->cols, a->rowptr.data(), a->colind.data(),
                                   a->values.data(), targets.r.data(), targets.c.data(), x.data(),
                                   y.data(), work.data(), lwork);
        };
        assert_int_equal(call(-1), CBALANCE_OK);
        work.resize(static_cast<size_t>(work[0]));
        assert_int_equal(call(std::ssize(work)), CBALANCE_OK);
    }
}

} // namespace
