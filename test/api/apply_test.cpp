// Applying factors to the values.
#include "common/expect.hpp"
#include "common/generators.hpp"
#include "typed.hpp"

#include <cfloat>

using namespace cbalance::testing;

namespace {

// For factors that are exact; ulps is the error allowed.
void expect_values(const Variant &variant, const Vector &b, const Matrix &expected, double ulps) {
    const Vector values = variant.adapt(expected).values;
    const double epsilon = variant.single ? FLT_EPSILON : DBL_EPSILON;
    assert_int_equal(b.size(), values.size());
    for (size_t k = 0; k < b.size(); ++k)
        assert_near(b[k], values[k], ulps * epsilon * std::abs(values[k]));
}

Vector applied(const Variant &variant, cbalance_handle *h, const Matrix &a, const Vector &logx,
               const Vector &logy = {}) {
    const Matrix adapted = variant.adapt(a);
    Vector b(adapted.values.size(), std::nan(""));
    assert_int_equal(variant.apply(h, adapted, logx, logy, b), CBALANCE_OK);
    return b;
}

// Unsorted, with a duplicate, a stored zero and both signs.
void follows_the_formula(const Variant &variant) {
    const Matrix a = from_entries(2, 3, {{0, 2, -2}, {0, 0, 3}, {0, 2, 5}, {1, 1, 0}, {1, 0, 7}});
    const Vector logx = {0.5, -2}, logy = {1, 3, -0.25};
    const Matrix expected = scaled(a, logx, logy);
    expect_values(variant, applied(variant, nullptr, a, logx, logy), expected, 8);
    expect_values(variant, applied(variant, nullptr, with_base_one(a), logx, logy), expected, 8);

    Matrix by_columns = a;
    std::swap(by_columns.rows, by_columns.cols);
    const Handle csc{{"layout", "csc"}};
    expect_values(variant, applied(variant, csc, by_columns, logy, logx), expected, 8);

    const Matrix square = from_dense({{1, -2}, {3, 4}});
    const Vector inverse = {-0.5, 2};
    expect_values(variant, applied(variant, nullptr, square, logx), scaled(square, inverse, logx),
                  8);
    expect_values(variant, applied(variant, csc, square, logx), scaled(square, logx, inverse), 8);
}

void takes_factors_out_of_range(const Variant &variant) {
    const Matrix a = from_dense({{1, -2}, {3, 4}});
    const Matrix expected = scaled(a, {0, -1}, {0, 1});
    expect_values(variant, applied(variant, nullptr, a, {1e6, 1e6 + 1}), expected, 8);
    expect_values(variant, applied(variant, nullptr, a, {1e6, 1e6 - 1}, {-1e6, 1 - 1e6}), expected,
                  8);
    expect_values(variant, applied(variant, nullptr, a, {1e300, 1e300}), a, 0);
}

// The factor is out of range although both the entry and the result are in it.
void crosses_the_whole_range(const Variant &variant) {
    const int exponent = variant.single ? 120 : 1000;
    const double huge = std::ldexp(1, exponent);
    const Vector b = applied(variant, nullptr, from_dense({{0, 1 / huge}, {-huge, 0}}),
                             {0, 2 * exponent * std::log(2)});
    expect_values(variant, b, from_dense({{0, huge}, {-1 / huge, 0}}), variant.single ? 2 : 2000);
}

void gives_zero_for_zero_factors(const Variant &variant) {
    const Matrix a = from_entries(2, 2, {{0, 0, 1}, {0, 1, 2}, {1, 0, 0}, {1, 1, 4}});
    const Vector b = applied(variant, nullptr, a, {-HUGE_VAL, 1e300}, {1e300, -HUGE_VAL});
    assert_true(b == Vector(b.size(), 0));
}

void refuses_to_overflow(const Variant &variant) {
    const Matrix a = variant.adapt(from_dense({{1, 1}, {1, 1}}));
    const double too_large = variant.single ? 90 : 711;
    const Handle h;
    Vector b(a.values.size(), 7);
    assert_int_equal(variant.apply(h, a, {too_large, 0}, {}, b), -6);
    assert_contains(h.message(), "logd");
    assert_int_equal(variant.apply(h, a, {0, 0}, {0, too_large}, b), -7);
    assert_contains(h.message(), "logx");
    assert_true(b == Vector(b.size(), 7));
}

TEST_FAMILY(apply) {
    for (const Variant &v : variants()) {
        const std::string name = "apply_" + v.name;
        add_test(name + "_follows_the_formula", [=] { follows_the_formula(v); });
        add_test(name + "_takes_factors_out_of_range", [=] { takes_factors_out_of_range(v); });
        add_test(name + "_crosses_the_whole_range", [=] { crosses_the_whole_range(v); });
        add_test(name + "_gives_zero_for_zero_factors", [=] { gives_zero_for_zero_factors(v); });
        add_test(name + "_refuses_to_overflow", [=] { refuses_to_overflow(v); });
    }
}

TEST(apply_in_place) {
    Matrix a = tridiagonal_toeplitz(2000, 1, 5, 4);
    const Vector logd = balance_checked(Handle{{"tol", 1e-11}}, a).logd;
    double *values = a.values.data();
    assert_int_equal(cbalance_dapply_balance(nullptr, a.rows, a.rowptr.data(), a.colind.data(),
                                             values, logd.data(), values),
                     CBALANCE_OK);
    assert_at_most(max_difference(a.values, tridiagonal_toeplitz(2000, 2, 5, 2).values), 1e-7);
}

TEST(apply_keeps_what_the_solver_found) {
    const Matrix a = from_dense({{1, 1}, {0, 1}});
    const Handle h;
    const Scaling result = scale_checked(h, a);
    const std::string message = h.message();
    applied(variants().front(), h, a, result.logx, result.logy);
    assert_true(h.message() == message && h.get("vanishing") == 1);
    assert_true(h.list("vanishing_cols") == Indices{1});
}

TEST(apply_to_logarithms) {
    const Matrix a = from_entries(2, 2, {{0, 0, 0}, {0, 1, -5000}, {1, 0, 5001}});
    const Vector logd = {0, 5000};
    Vector b(3);
    assert_int_equal(cbalance_dapply_balance(Handle{{"log_input", 1}}, 2, a.rowptr.data(),
                                             a.colind.data(), a.values.data(), logd.data(),
                                             b.data()),
                     CBALANCE_OK);
    assert_at_most(max_difference(b, {1, 1, std::exp(1)}), 1e-15);
}

} // namespace
