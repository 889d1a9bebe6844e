// Max-norm equilibration.
#include "common/expect.hpp"
#include "common/generators.hpp"

using namespace cbalance::testing;

namespace {

// With both signs, stored zeros and empty lines.
Matrix random_rectangle(size_t m, size_t n, double density, double spread, Random &random) {
    std::vector<Entry> entries;
    for (size_t i = 0; i < m; ++i)
        for (size_t j = 0; j < n; ++j)
            if (random.uniform() < density)
                entries.push_back({i, j,
                                   (static_cast<double>(random.below(9)) - 4) *
                                       std::exp(spread * (2 * random.uniform() - 1))});
    return from_entries(m, n, entries);
}

Scaling equilibrated(const Handle &h, const Matrix &a) {
    Scaling result = equilibrate(h, a);
    assert_int_equal(result.status, CBALANCE_OK);
    const double residual =
        max_norm_residual(a, result.logx, result.logy, {.log_input = h.get("log_input") != 0});
    assert_at_most(residual, h.get("tol"));
    assert_near(h.get("residual"), residual, 1e-3 * h.get("tol"));
    return result;
}

TEST(any_shape_and_range_is_equilibrated) {
    for (uint64_t seed = 0; seed < 300; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const double spread = std::array{1.0, 30.0, 200.0, 705.0}[seed % 4];
        const Matrix a = random_rectangle(random.below(40), random.below(40),
                                          std::array{0.05, 0.3, 1.0}[seed % 3], spread, random);
        const Scaling result = equilibrated(Handle(), a);
        Matrix by_columns = transpose(a);
        std::swap(by_columns.rows, by_columns.cols);
        assert_true(equilibrate(Handle{{"layout", "csc"}}, by_columns) == result);
    }
}

TEST(factors_may_leave_the_range_of_double) {
    const Matrix a = from_dense({{1e308, 5e-324}, {5e-324, 0}, {1e-300, 0}});
    assert_true(equilibrated(Handle(), a).logy[1] > 710);
    equilibrated(Handle{{"log_input", 1}}, from_dense({{1e4, -3e4}, {-2e4, -HUGE_VAL}}));
    assert_int_equal(
        equilibrate(Handle{{"log_input", 1}}, from_dense({{-923637, -760618}, {-209262, -65927}}))
            .status,
        CBALANCE_OK);
}

TEST(empty_lines_are_named_and_left_alone) {
    const Handle h;
    const Scaling result = equilibrated(h, from_dense({{0, 0, 0}, {4, 0, 9}}));
    assert_true(result.logx[0] == 0 && result.logy[1] == 0);
    assert_contains(h.message(), "row 0 and column 1 are empty");
}

TEST(a_symmetric_matrix_gets_equal_factors_from_either_triangle) {
    const Matrix a = symmetric_part(random_irreducible(50, 4, 10, 1));
    const Scaling whole = equilibrated(Handle(), a);
    assert_true(whole.logx == whole.logy);
    const Handle h{{"symmetric", 1}};
    assert_true(equilibrate(h, lower_triangle(a)) == whole);
    assert_true(equilibrate(h, transpose(lower_triangle(a))) == whole);
    assert_int_equal(equilibrate(h, a).status, -5);
}

TEST(a_few_steps_leave_no_entry_above_1) {
    const Matrix a = random_irreducible(200, 4, 10, 2);
    for (const int steps : {1, 3}) {
        const Handle h{{"max_steps", steps}};
        const Scaling result = equilibrate(h, a);
        assert_int_equal(result.status, CBALANCE_NOT_CONVERGED);
        assert_int_equal(h.get("sweeps"), steps);
        assert_contains(h.message(), "max_steps");
        assert_near(h.get("residual"), max_norm_residual(a, result.logx, result.logy), 1e-13);
        for (const double value : scaled(a, result.logx, result.logy).values)
            assert_at_most(value, 1 + 1e-13);
    }
    const Handle loose{{"tol", 0.5}}, tight{{"tol", 1e-20}};
    const Scaling rough = equilibrated(loose, a);
    assert_at_most(loose.get("sweeps"), 7);
    assert_int_equal(equilibrate(tight, a).status, CBALANCE_NOT_CONVERGED);
    assert_contains(tight.message(), "rounding");
    const Handle warm{{"tol", 0.5}, {"warm_start", 1}};
    assert_int_equal(equilibrate(warm, a, rough).status, CBALANCE_OK);
    assert_int_equal(warm.get("sweeps"), 0);
}

TEST(threads_change_no_bit) {
    for (const Matrix &a : {grid_2d(170, 5, 1), random_irreducible(25000, 5, 100, 1)})
        assert_true(equilibrated(Handle{{"threads", 1}}, a) ==
                    equilibrate(Handle{{"threads", 3}}, a));
}

TEST(powers_of_two_are_applied_exactly) {
    const Matrix a = random_irreducible(100, 4, 100, 3);
    const Handle h{{"powers_of_two", 1}};
    const Matched matched = match(h, a);
    for (const Scaling &fit :
         {equilibrate(h, a), Scaling{matched.status, matched.logx, matched.logy}}) {
        assert_int_equal(fit.status, CBALANCE_OK);
        Matrix b = a;
        assert_int_equal(cbalance_dapply_scale(nullptr, a.rows, a.cols, a.rowptr.data(),
                                               a.colind.data(), a.values.data(), fit.logx.data(),
                                               fit.logy.data(), b.values.data()),
                         CBALANCE_OK);
        Vector largest(a.row_count());
        size_t k = 0;
        for (const auto &[row, col, value] : entries_of(b)) {
            int exponent = 0;
            const double mantissa = std::frexp(a.values[k++], &exponent);
            assert_true(!std::isnormal(value) || std::frexp(value, &exponent) == mantissa);
            largest[row] = std::max(largest[row], value);
        }
        for (const double value : largest)
            assert_near(std::log2(value), 0, 1 + 1e-7);
    }
}

} // namespace
