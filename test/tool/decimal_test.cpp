// Both ways of reading a number, of which a build uses one.
#include "support/decimal.hpp"

#include "common/generators.hpp"
#include "common/unit.hpp"
#include "io/number.hpp"

namespace cbalance::testing {
namespace {

void expect_read(const std::string &text, std::errc error, double expected = 0) {
    note_case(text);
    for (const auto parse : {parse_decimal, parse_decimal_by_strtod}) {
        double value = 0;
        assert_true(parse(text, value) == error);
        if (error == std::errc())
            assert_true((value == expected || (std::isnan(value) && std::isnan(expected))) &&
                        (std::isnan(value) || std::signbit(value) == std::signbit(expected)));
    }
}

TEST(decimals_have_the_syntax_of_from_chars) {
    const std::pair<const char *, double> numbers[] = {{"1", 1},
                                                       {"-.5", -0.5},
                                                       {"1.", 1},
                                                       {"001.250E+2", 125},
                                                       {"1.e-1", 0.1},
                                                       {"-0", -0.0},
                                                       {"0e99999999999999999999", 0},
                                                       {"INF", HUGE_VAL},
                                                       {"-Infinity", -HUGE_VAL},
                                                       {"NaN", NAN},
                                                       {"-nan(A_1)", NAN},
                                                       {"nan()", NAN},
                                                       {"3e-324", 0x1p-1074},
                                                       {"1e-310", 1e-310}};
    for (const auto &[text, value] : numbers)
        expect_read(text, {}, value);
    for (const char *text : {"", "-", ".", "+1", " 1", "1 ", "--1", "1e", "1e+", "1e+-1", "e1",
                             ".e1", "1,5", "1.2.3", "0x10", "infin", "nan(", "nan(-)", "1e999x"})
        expect_read(text, std::errc::invalid_argument);
    for (const char *text :
         {"1.8e308", "-1e99999999999999999999", "2e-324", "1e-9999999999999999999"})
        expect_read(text, std::errc::result_out_of_range);
}

TEST(the_last_of_many_digits_breaks_a_tie) {
    const std::string zeros(2000, '0');
    expect_read("9007199254740993." + zeros, {}, 0x1p53);
    expect_read("9007199254740993." + zeros + "1", {}, 0x1p53 + 2);
    expect_read("9007199254740993" + zeros + "10e-2002", {}, 0x1p53 + 2);
    expect_read(zeros + "." + zeros + "25e2001", {}, 2.5);
}

TEST(every_double_is_read_back) {
    Random random(1);
    for (int trial = 0; trial < 20000; ++trial) {
        const double value = std::ldexp(random.uniform() - 0.5, trial % 2098 - 1073);
        expect_read(io::format_real(value), {}, value);
    }
}

} // namespace
} // namespace cbalance::testing
