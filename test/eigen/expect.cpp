#include "eigen/expect.hpp"

#include <algorithm>
#include <cfloat>
#include <cstring>
#include <numeric>

namespace cbalance::testing {
namespace {

// The exchanges were made from the last index down to ihi + 1, and then from 1 up to ilo - 1.
std::vector<size_t> order_of(const Balanced &result) {
    const size_t n = result.scale.size();
    std::vector<size_t> order(n);
    std::iota(order.begin(), order.end(), 0);
    const auto exchange = [&](size_t j) {
        const double other = result.scale[j];
        assert_true(other >= 1 && other <= static_cast<double>(n) && other == std::floor(other));
        std::swap(order[j], order[static_cast<size_t>(other) - 1]);
    };
    for (size_t j = n; j-- > static_cast<size_t>(result.ihi);)
        exchange(j);
    for (size_t j = 0; j + 1 < static_cast<size_t>(result.ilo); ++j)
        exchange(j);
    return order;
}

// LAPACK's own factors stay within the smallest normal number over eps, and its reciprocal.
std::vector<int64_t> exponents_of(const Balanced &result) {
    std::vector<int64_t> exponent(result.scale.size());
    for (auto j = static_cast<size_t>(result.ilo - 1); j < static_cast<size_t>(result.ihi); ++j) {
        exponent[j] = std::ilogb(result.scale[j]);
        assert_true(result.scale[j] == std::scalbln(1.0, exponent[j]));
        assert_true(std::abs(exponent[j]) <= (is_single(result.b.precision) ? 103 : 970));
    }
    return exponent;
}

void expect_real_peaks(const Dense &v) {
    for (size_t j = 0; j < v.cols; ++j) {
        double largest = 0, largest_real = 0;
        for (size_t i = 0; i < v.rows; ++i) {
            largest = std::max(largest, std::abs(v(i, j)));
            if (v(i, j).imag() == 0)
                largest_real = std::max(largest_real, std::abs(v(i, j)));
        }
        assert_at_most(largest - largest_real, 8 * epsilon(v.precision) * largest);
    }
}

} // namespace

void add_precisions(const std::string &name, void (*body)(Precision)) {
    for (const Precision p : all_precisions)
        add_test(name + "_" + static_cast<char>(p), [=] { body(p); });
}

void for_each_family(Precision p, std::initializer_list<size_t> orders,
                     const std::function<void(const Dense &)> &visit) {
    for (const std::string &family : family_names()) {
        for (const size_t n : orders) {
            note_case(family + ", order and seed " + std::to_string(n));
            visit(seeded(family, n, p, n).a);
        }
    }
}

void expect_similar(const Dense &a, const Balanced &result) {
    const auto n = static_cast<int>(a.rows);
    assert_true(result.ilo >= 1 && result.ihi <= n);
    assert_true(n == 0 ? result.ilo == 1 && result.ihi == 0 : result.ilo <= result.ihi);
    const Dense exact = similar(submatrix(a, order_of(result)), exponents_of(result));
    const double smallest = is_single(a.precision) ? FLT_MIN : DBL_MIN;
    const double negligible =
        std::min(smallest, epsilon(a.precision) * spectral_radius(exact.values));
    const auto expect_part = [&](double found, double expected) {
        assert_near(found, expected, std::abs(expected) < smallest ? negligible : 0);
    };
    for (size_t j = 0; j < a.cols; ++j) {
        for (size_t i = 0; i < a.rows; ++i) {
            expect_part(result.b(i, j).real(), exact(i, j).real());
            expect_part(result.b(i, j).imag(), exact(i, j).imag());
            if (i > j &&
                (static_cast<int>(j) + 1 < result.ilo || static_cast<int>(i) >= result.ihi))
                assert_true(result.b(i, j) == 0.0);
        }
    }
}

void expect_unit_columns(const Dense &v) {
    for (size_t j = 0; j < v.cols; ++j) {
        double square = 0;
        for (size_t i = 0; i < v.rows; ++i)
            square += std::norm(v(i, j));
        assert_near(std::sqrt(square), 1, (4 + static_cast<double>(v.rows)) * epsilon(v.precision));
    }
}

void expect_eigenvectors(const Dense &a, const Eigensystem &system) {
    assert_int_equal(system.status, CBALANCE_OK);
    assert_at_most(right_residual(a, system.w, system.right), error_floor(a));
    assert_at_most(left_residual(a, system.w, system.left), error_floor(a));
    for (const Dense *side : {&system.left, &system.right}) {
        const Dense v = complex_vectors(*side, system.w);
        expect_unit_columns(v);
        expect_real_peaks(v);
    }
}

bool same_bits(const std::vector<Complex> &x, const std::vector<Complex> &y) {
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison)
    return x.size() == y.size() &&
           (x.empty() || std::memcmp(x.data(), y.data(), x.size() * sizeof(Complex)) == 0);
}

} // namespace cbalance::testing
