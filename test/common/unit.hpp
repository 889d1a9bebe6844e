// CMocka for C++: tests that register themselves, and assertions on numbers and text.
// A test program runs all its tests, or those that match its argument, as in "grid*".
#pragma once

#include <cmath>
#include <csetjmp>
#include <cstdarg>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

extern "C" {
#include <cmocka.h>
}

// CMocka's fail() would replace the member of that name in the standard streams.
#undef fail
#undef fail_msg
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), _fail(__FILE__, __LINE__))

namespace cbalance::testing {

void add_test(const std::string &name, std::function<void()> body);

// Has main() call add_tests before anything runs.
bool add_family(void (*add_tests)()) noexcept;

// Names the case or the seed that a loop has reached. It is printed if the test fails.
void note_case(const std::string &name);

void check_at_most(double value, double bound, const char *expression, const char *file, int line);
void check_contains(const std::string &text, const std::string &part, const char *file, int line);

} // namespace cbalance::testing

// TEST_FAMILY(name) { ... } makes any number of tests with add_test.
#define TEST_FAMILY(name)                                                                          \
    void name##_family();                                                                          \
    [[maybe_unused]] const bool name##_added = cbalance::testing::add_family(name##_family);       \
    void name##_family()

// TEST(name) { ... } is one test.
#define TEST(name)                                                                                 \
    void name();                                                                                   \
    TEST_FAMILY(name) {                                                                            \
        cbalance::testing::add_test(#name, name);                                                  \
    }                                                                                              \
    void name()

// Both fail on NaN.
#define assert_at_most(value, bound)                                                               \
    cbalance::testing::check_at_most(value, bound, #value " <= " #bound, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_at_most(std::abs((value) - (expected)), tolerance)

#define assert_contains(text, part)                                                                \
    cbalance::testing::check_contains(text, part, __FILE__, __LINE__)
