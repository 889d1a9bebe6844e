#include "common/double_double.hpp"

#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

void assert_digits(DoubleDouble value, DoubleDouble expected) {
    assert_at_most(double(abs(value / expected - 1)), 1e-28);
}

TEST(double_double_keeps_what_double_rounds_away) {
    const DoubleDouble one = 1, above = one + 0x1p-80, odd = 1 + 0x1p-52;
    assert_true(above > one && above - one == 0x1p-80 && double(above) == 1);
    assert_true(odd * odd - (1 + 0x1p-51) == 0x1p-104);
    assert_digits(one / 3 * 3, 1);
    assert_digits(sqrt(2 * one) * sqrt(2 * one), 2);
}

TEST(double_double_has_exp_and_log) {
    DoubleDouble e = 1, term = 1;
    for (int k = 1; k < 35; ++k)
        e += term /= k;
    DoubleDouble power = 1;
    for (int k = 1; k <= 600; ++k) {
        power = power * e;
        assert_digits(exp(DoubleDouble(k)), power);
        assert_digits(log(1 / power), -k);
    }
    assert_digits(log(DoubleDouble(0x1p-1074)), 1074 * log(DoubleDouble(0.5)));
}

TEST(double_double_overflows_as_double_does) {
    const DoubleDouble zero = 0, huge = 1e308;
    assert_true(huge + huge == HUGE_VAL && huge * -huge == -HUGE_VAL && 1 / zero == HUGE_VAL);
    assert_true(log(zero) == -HUGE_VAL && exp(log(zero)) == 0 && exp(huge) == HUGE_VAL);
    assert_true(sqrt(zero) == 0 && std::isnan(double(sqrt(-huge))));
}

} // namespace
} // namespace cbalance::testing
