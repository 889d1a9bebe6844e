// Scaling: known answers, targets, limits and infeasible problems.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

Indices sorted(Indices indices) {
    std::sort(indices.begin(), indices.end());
    return indices;
}

Vector scaled_values(const Matrix &a, const Scaling &result) {
    return scaled(a, result.logx, result.logy).values;
}

TEST(planted_scalings_are_recovered) {
    const Handle h{{"tol", 1e-11}};
    for (const Matrix &answer :
         {random_irreducible(500, 3, 1, 1), grid_2d(20, 1, 2), random_sparse(40, 200, 60, 1, 3),
          random_sparse(300, 30, 4, 1, 4)}) {
        const PlantedScaling planted = plant_scaling(answer, 50, 5);
        const Scaling result = scale_checked(h, planted.a, {planted.r, planted.c});
        assert_at_most(difference_up_to_constant(result.logx, planted.logx), 1e-6);
        assert_at_most(difference_up_to_constant(result.logy, planted.logy), 1e-6);
        assert_true(h.get("blocks") == 1 && h.get("vanishing") == 0);
    }
}

TEST(targets_are_sums_of_powers) {
    for (const double norm : {1.0, 2.0, 3.5}) {
        const Matrix a = from_dense({{1, 2, 4}, {3, 6, 12}});
        const Scaling result = scale_checked(Handle{{"norm", norm}}, a);
        const Vector expected(6, std::pow(3, -1 / norm));
        assert_at_most(max_difference(scaled_values(a, result), expected), 1e-8);
        scale_checked(Handle{{"norm", norm}}, grid_2d(12, 3, 1));
    }
}

TEST(targets_may_be_tiny_or_huge) {
    const PlantedScaling planted = plant_scaling(grid_2d(8, 2, 1), 3, 2);
    for (const double unit : {0x1p-1000, 0x1p1000}) {
        Targets targets = {planted.r, planted.c};
        for (size_t i = 0; i < targets.r.size(); ++i) {
            targets.r[i] *= unit;
            targets.c[i] *= unit;
        }
        scale_checked(Handle(), planted.a, targets);
    }
    const Vector wide = {1e-100, 1, 1e100};
    scale_checked(Handle(), from_dense({{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}), {wide, wide});
}

TEST(totals_may_differ_by_rounding) {
    scale_checked(Handle(), from_dense({{1, 2, 3}, {4, 5, 6}}),
                  {{0.3, 0.3}, {0.1, 0.2, 0.1 + 0.2}});
    const Matrix two_parts = from_dense({{1, 2, 0}, {0, 0, 3}});
    scale_checked(Handle(), two_parts, {{0.3, 0.7}, {0.1, 0.2, 0.7}});
}

TEST(totals_that_differ_are_infeasible_unless_rescaled) {
    const Matrix a = from_dense({{1, 2}, {3, 4}});
    for (const Targets &targets : {Targets{{1, 3}, {3, 5}}, Targets{{1, 3}, {0.75, 1.25}}}) {
        Handle h;
        expect_infeasible(h, a, targets, scale(h, a, targets));
        h.set({"rescale_cols", 1});
        expect_scaled(h, a, {{1, 3}, {1.5, 2.5}}, scale(h, a, targets));
    }
}

TEST(zero_targets_get_minus_infinity) {
    const Handle h;
    const Matrix a = from_dense({{1, 2, 3}, {4, 5, 6}, {7, 8, 10}});
    const Scaling result = scale_checked(h, a, {{1, 0, 1}, {0.5, 1.5, 0}});
    assert_true(result.logx[1] == -HUGE_VAL && result.logy[2] == -HUGE_VAL);
    assert_int_equal(h.get("vanishing"), 5);
    assert_true(h.list("row_blocks") == Indices({0, -1, 0}));
    assert_true(h.list("col_blocks") == Indices({0, 0, -1}));
}

TEST(empty_rows_are_skipped_on_request) {
    const Matrix a = from_entries(3, 3, {{0, 1, 1}, {0, 2, 2}, {1, 0, 0}, {2, 1, 3}, {2, 2, 4}});
    Handle h;
    expect_infeasible(h, a, {}, scale(h, a));
    h.set({"skip_empty", 1});
    const Scaling result = scale(h, a);
    expect_scaled(h, a, {{1, 0, 1}, {0, 1, 1}}, result);
    assert_true(result.logx[1] == -HUGE_VAL && result.logy[0] == -HUGE_VAL);
    expect_scaled(h, a, {{1, 0, 3}, {0, 2, 2}}, scale(h, a, {{1, 9, 3}, {5, 2, 2}}));
}

TEST(the_feasible_parts_are_solved) {
    const Matrix good = from_dense({{1, 2}, {3, 4}});
    const Matrix a = block_diagonal(good, from_dense({{1, 2, 3}, {4, 0, 0}, {5, 0, 0}}));
    const Handle h;
    Scaling result = scale(h, a);
    expect_infeasible(h, a, {}, result);
    assert_true(sorted(h.list("unsolved_rows")) == Indices({2, 3, 4}));
    assert_true(sorted(h.list("unsolved_cols")) == Indices({2, 3, 4}));
    assert_true(h.list("row_blocks") == Indices({0, 0, -1, -1, -1}));
    for (size_t i = 2; i < 5; ++i)
        assert_true(result.logx[i] == 0 && result.logy[i] == 0);
    assert_at_most(scale_residual(good, {}, result.logx, result.logy), default_tol);
}

TEST(a_limit_is_approached_no_more_than_needed) {
    const Matrix a = from_dense({{1, 1}, {0, 1}});
    const Handle h;
    assert_at_most(default_tol / 100, scaled_values(a, scale_checked(h, a))[1]);
    assert_contains(h.message(), "vanish");
    assert_int_equal(h.get("blocks"), 2);
}

TEST(long_chains_of_blocks_scale) {
    const Handle h;
    scale_checked(h, lower_triangle(tridiagonal_toeplitz(50000, 3, 1, 1)));
    assert_int_equal(h.get("vanishing"), 49999);
    expect_doubly_stochastic_or_infeasible(h, lower_triangle(hessenberg_of_ones(200)));
}

TEST(symmetric_scaling_takes_either_triangle) {
    const Matrix full = symmetric_part(grid_2d(15, 4, 1));
    const Vector r = row_sums(symmetric_part(grid_2d(15, 1, 2)));
    const Handle h{{"symmetric", 1}};
    for (const Matrix &half : {lower_triangle(full), transpose(lower_triangle(full))}) {
        const Scaling result = scale(h, half, {r, r});
        expect_scaled(h, full, {r, r}, result);
        assert_true(result.logx == result.logy);

        Vector shared(r.size());
        assert_int_equal(cbalance_dscale(h, half.rows, half.cols, half.rowptr.data(),
                                         half.colind.data(), half.values.data(), r.data(), nullptr,
                                         shared.data(), shared.data(), nullptr, 0),
                         CBALANCE_OK);
        assert_true(shared == result.logx);
    }
}

TEST(a_cold_transport_kernel_scales_from_its_logarithms) {
    constexpr size_t n = 60;
    Random random(1);
    const Vector from = random.normals(n, 1), to = random.normals(n, 1);
    std::vector<Entry> entries;
    for (size_t i = 0; i < n; ++i)
        for (size_t j = 0; j < n; ++j)
            entries.push_back({i, j, -std::pow(from[i] - to[j], 2) / 2e-3});
    scale_checked(Handle{{"log_input", 1}}, from_entries(n, n, entries));
}

void for_each_seed(uint64_t count, void (*test)(uint64_t seed, Random &random)) {
    for (uint64_t seed = 0; seed < count; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        test(seed, random);
    }
}

TEST(random_patterns_scale_if_they_have_a_matching) {
    for_each_seed(600, [](uint64_t seed, Random &random) {
        const size_t n = 1 + random.below(30);
        const Matrix a = random_sparse(n, n, 2 + seed % 4, 15 * random.uniform(), seed);
        expect_doubly_stochastic_or_infeasible(Handle(), a);
    });
}

// A diagonal makes the matching; the other entries form many blocks, and span up to 300 decades.
TEST(random_reducible_matrices_of_wide_range_scale) {
    for_each_seed(200, [](uint64_t seed, Random &random) {
        const size_t n = 20 + random.below(300);
        const double sigma = 100 * random.uniform();
        std::vector<Entry> entries = entries_of(random_sparse(n, n, 2, sigma, seed));
        std::erase_if(entries, [](const Entry &entry) { return entry.row == entry.col; });
        for (size_t i = 0; i < n; ++i)
            entries.push_back({i, i, random.log_normal(sigma)});
        expect_doubly_stochastic_or_infeasible(Handle(), from_entries(n, n, entries));
    });
}

TEST(random_symmetric_patterns_scale_if_they_have_a_matching) {
    for_each_seed(300, [](uint64_t seed, Random &random) {
        const size_t n = 1 + random.below(16);
        const Matrix a = symmetric_part(random_sparse(n, n, 1 + seed % 2, 5, seed));
        const Handle h{{"symmetric", 1}};
        const Scaling result = scale(h, lower_triangle(a));
        (has_perfect_matching(a) ? expect_scaled : expect_infeasible)(h, a, {}, result);
        assert_true(result.logx == result.logy);
    });
}

// The margins of any matrix inside the pattern are feasible, often only in the limit.
TEST(random_feasible_targets_are_met) {
    for_each_seed(600, [](uint64_t seed, Random &random) {
        const size_t m = 1 + random.below(25), n = 1 + random.below(25);
        const Matrix a = random_sparse(m, n, 1 + seed % 4, 5, seed);
        Matrix inside = a;
        for (double &value : inside.values)
            value = random.below(3) == 0 ? 0 : seed % 2 == 0 ? 1 : random.log_normal(2);
        scale_checked(Handle(), a, {row_sums(inside), row_sums(transpose(inside))});
    });
}

// Either outcome comes with its proof.
TEST(random_targets_are_met_or_refuted) {
    for_each_seed(600, [](uint64_t seed, Random &random) {
        const size_t m = 1 + random.below(10), n = 1 + random.below(10);
        const Matrix a = random_sparse(m, n, 2 + seed % 4, 3, seed);
        Targets targets = {Vector(m), Vector(n)};
        for (size_t unit = 0; unit < 2 * (m + n); ++unit) {
            ++targets.r[random.below(m)];
            ++targets.c[random.below(n)];
        }
        const Handle h;
        const Scaling result = scale(h, a, targets);
        (result.status == CBALANCE_OK ? expect_scaled : expect_infeasible)(h, a, targets, result);
    });
}

} // namespace
