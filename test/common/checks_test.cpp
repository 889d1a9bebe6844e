// The checks that judge the library, on answers known in closed form, right and wrong.
#include "common/checks.hpp"
#include "common/unit.hpp"

using namespace cbalance::testing;

namespace {

TEST(balance_residual) {
    const Matrix a = from_dense({{7, -4}, {1, 0}});
    assert_near(check_balance(a, {0, 0}).residual, 3.0 / 5, 1e-15);
    assert_near(check_balance(a, {0, 0}, {2}).residual, 15.0 / 17, 1e-15);
    assert_at_most(check_balance(a, {std::log(2), 0}).residual, 1e-15);
    assert_near(check_balance(from_dense({{0, 4e300}, {1e300, 0}}), {0, 0}, {2}).residual,
                15.0 / 17, 1e-12);
    assert_true(check_balance(a, {std::nan(""), 0}).residual == HUGE_VAL);
}

TEST(vanishing_share) {
    const BalanceCheck check =
        check_balance(from_dense({{2, 1, 3}, {1, 0, 0}, {0, 0, 2}}), {0, 0, 0});
    assert_true(check.blocks == 2 && check.vanishing == 1 && check.residual == 0);
    assert_near(check.vanishing_share, 0.5, 1e-15);
    assert_near(check_balance(from_dense({{0, 9}, {0, 0}}), {1, 0}).vanishing_share, std::exp(-1),
                1e-15);
}

TEST(residual_of_a_scaling) {
    const Matrix a = from_dense({{0.5, 0.5}, {0.25, 0.75}});
    assert_near(scale_residual(a, {}, {5000, 5000}, {-5000, -5000}), 0.25, 1e-15);
    assert_at_most(scale_residual(a, {{1, 0}, {0.5, 0.5}}, {0, -HUGE_VAL}, {0, 0}), 1e-15);
    assert_true(scale_residual(a, {{1, 0}, {0.5, 0.5}}, {0, -800}, {0, 0}) == HUGE_VAL);
    assert_true(scale_residual(a, {}, {0, std::nan("")}, {0, 0}) == HUGE_VAL);
    assert_true(scale_residual(from_dense({{1, 0}, {0, 0}}), {}, {0, 0}, {0, 0}) == 1);
}

TEST(matchings) {
    const Matrix a = from_dense({{1, 1, 1}, {1, 1, 0}, {1, 0, 0}});
    assert_true(has_perfect_matching(a));
    assert_int_equal(count_unmatchable_entries(a), 3);
    assert_false(has_perfect_matching(from_dense({{1, 1, 1}, {1, 0, 0}, {1, 0, 0}})));
    assert_false(has_perfect_matching(from_entries(1, 1, {{0, 0, 0}})));
}

TEST(differences) {
    assert_true(max_difference({1, 2}, {4, 3}) == 3);
    assert_true(difference_up_to_constant({1, 2}, {4, 3}) == 1);
    assert_true(difference_up_to_constant({1, std::nan("")}, {1, 1}) == HUGE_VAL);
}

} // namespace
