// Balancing: known answers, and reducible matrices.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

TEST(the_direction_is_that_of_lapack) {
    const Vector logd = balance_checked(Handle(), from_dense({{0, 100}, {1, 0}})).logd;
    assert_near(logd[0] - logd[1], std::log(10), 1e-8);
}

TEST(signs_and_the_diagonal_do_not_count) {
    const Matrix a = grid_2d(9, 2, 1);
    std::vector<Entry> entries = entries_of(a);
    for (auto &[row, col, value] : entries)
        value *= row == col ? 1e200 : row % 2 == 0 ? -1 : 1;
    assert_true(balance(nullptr, from_entries(81, 81, entries)) == balance_checked(Handle(), a));
}

// A symmetric matrix is balanced in every norm.
TEST(planted_factors_are_recovered_in_any_norm) {
    const auto [a, logd] =
        plant_balancing(symmetric_part(random_irreducible(400, 3, 0.3, 1)), 60, 2);
    for (const double norm : {1.0, 1.5, 2.0, 7.0}) {
        note_case("norm " + std::to_string(norm));
        const Handle h{{"norm", norm}, {"tol", 1e-10}};
        assert_at_most(difference_up_to_constant(balance_checked(h, a).logd, logd), 1e-6);
    }
}

TEST(large_norms_balance) {
    for (const double norm : {16, 100})
        balance_checked(Handle{{"norm", norm}}, random_irreducible(60, 3, 1, 1));
}

TEST(entries_over_600_decades_balance) {
    Matrix a = random_irreducible(40, 3, 1, 1);
    Random random(2);
    for (double &value : a.values)
        value = std::pow(10, 600 * random.uniform() - 300);
    for (const int norm : {1, 2})
        balance_checked(Handle{{"norm", norm}}, a);
}

TEST(the_units_do_not_matter) {
    const Matrix a = grid_2d(10, 1, 1);
    const Vector logd = balance_checked(Handle{{"norm", 2}}, a).logd;
    for (const double shift : {-690, 690}) {
        const Matrix shifted = scaled(a, Vector(100, shift), Vector(100));
        const Balancing result = balance_checked(Handle{{"norm", 2}}, shifted);
        assert_at_most(difference_up_to_constant(result.logd, logd), 1e-5);
    }
}

// As a logarithm, 0 is an entry of 1.
TEST(balance_takes_logarithms) {
    const Matrix a = from_entries(3, 3, {{0, 1, 0}, {1, 2, -9000}, {2, 0, 3000}});
    const Vector logd = balance_checked(Handle{{"log_input", 1}}, a).logd;
    assert_at_most(difference_up_to_constant(logd, {0, -2000, 5000}), 1e-7);
}

TEST(every_tolerance_is_met) {
    for (const double tol : {1e-1, 1e-4, 1e-12})
        balance_checked(Handle{{"tol", tol}}, grid_2d(20, 4, 1));
}

TEST(blocks_and_vanishing_entries_are_listed) {
    const Matrix a = from_dense({{0, 2, 0, 0}, {8, 0, 0, 5}, {0, 0, 1, 0}, {0, 0, 0, 0}});
    const Handle h;
    balance_checked(h, a);
    assert_contains(h.message(), "vanish");
    assert_true(h.list("vanishing_rows") == Indices{1} && h.list("vanishing_cols") == Indices{3});
    const Indices blocks = h.list("row_blocks");
    assert_true(blocks == h.list("col_blocks") && blocks.size() == 4 && blocks[0] == blocks[1]);
    assert_true(std::is_permutation(blocks.begin() + 1, blocks.end(), Indices{0, 1, 2}.begin()));
}

// The entries and their p-th powers must both meet tol, so one of the two shares is close to it.
TEST(blocks_are_offset_no_more_than_needed) {
    for (const Matrix &a : {from_dense({{1, 1}, {0, 1}}), from_dense({{0, 1e100}, {0, 0}}),
                            from_dense({{0, 1, 1e9}, {1, 0, 0}, {0, 0, 0}})}) {
        for (const int norm : {1, 2}) {
            const Vector logd = balance_checked(Handle{{"norm", norm}}, a).logd;
            const double share = std::max(check_balance(a, logd).vanishing_share,
                                          check_balance(a, logd, {1.0 * norm}).vanishing_share);
            assert_at_most(default_tol / 10, share);
        }
    }
    const Vector logd = balance_checked(Handle(), from_dense({{1, 1e-30}, {0, 1}})).logd;
    assert_at_most(difference_up_to_constant(logd, {0, 0}), 1e-12);
}

TEST(long_chains_of_blocks_balance) {
    balance_checked(Handle(), lower_triangle(tridiagonal_toeplitz(200000, 3, 1, 1)));
    balance_checked(Handle{{"norm", 2}}, lower_triangle(hessenberg_of_ones(200)));
}

TEST(newton_steps_are_those_of_the_hardest_block) {
    const Matrix block = grid_2d(12, 6, 1);
    const Handle h{{"method", "newton"}};
    balance_checked(h, block);
    const double steps = h.get("newton_steps");
    const Matrix two = block_diagonal(block, block);
    balance_checked(h, block_diagonal(two, two));
    assert_true(steps > 0 && h.get("newton_steps") < 2 * steps);
}

TEST(random_patterns_balance) {
    for (uint64_t seed = 0; seed < 600; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const size_t n = 1 + random.below(60);
        const Matrix a = random_sparse(n, n, 1 + seed % 3, 20 * random.uniform(), seed);
        balance_checked(Handle{{"norm", seed % 2 == 0 ? 1 : 2}}, a);
    }
}

} // namespace
