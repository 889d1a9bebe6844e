// Factoring an SDD matrix, and solving with it.
#include "sdd/reference.hpp"

#include "common/checks.hpp"
#include "common/unit.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance::testing {
namespace {

int solve(cbalance_handle *h, const Vector &b, Vector &x) {
    x.assign(b.size(), std::nan(""));
    return cbalance_sdd_solve(h, 1, b.data(), std::ssize(b), x.data(), std::ssize(b));
}

Vector consistent_side(const Network &m, uint64_t seed) {
    return rounded(m.times(precise(Random(seed).normals(m.size(), 1))));
}

double residual(const Network &m, const Vector &b, const Vector &x) {
    Vector error(b.size()), size(b.size());
    const Precise product = m.times(precise(x));
    for (const auto &[row, col, value] : entries_of(m.matrix())) {
        if (row == col) {
            error[row] = static_cast<double>(b[row] - product[row]) / value;
            size[row] = b[row] / value;
        }
    }
    return max_difference(error, Vector(b.size())) / max_difference(size, Vector(b.size()));
}

const Matrix path = from_dense({{2, -1, 0}, {-1, 2, -1}, {0, -1, 1}});

TEST(every_solver_meets_tol) {
    for (const char *solver : {"auto", "chain", "diagonal", "cholmod"}) {
        const Handle h{{"tol", 1e-10}, {"samples", 1}};
        if (cbalance_set_string(h, "solver", solver) != CBALANCE_OK) {
            assert_contains(h.message(), "without CHOLMOD");
            continue;
        }
        for (const Shape shape : shapes) {
            for (const double grounded : {0.0, 0.01}) {
                note_case(std::string(solver) + " on " + name_of(shape));
                const double decades = std::string(solver) == "diagonal" ? 2 : 12;
                const Network m = network(shape, 400, decades, grounded, 1);
                const Vector b = consistent_side(m, 2);
                Vector x;
                assert_int_equal(factor(h, m.matrix()), CBALANCE_OK);
                assert_int_equal(solve(h, b, x), CBALANCE_OK);
                assert_at_most(residual(m, b, x), 1e-10);
                assert_near(h.get("residual"), residual(m, b, x), 1e-14);
                if (grounded == 0)
                    assert_near(std::accumulate(x.begin(), x.end(), 0.0), 0, 1e-9);
            }
        }
    }
}

TEST(one_chain_serves_many_columns_and_calls) {
    const Network m = network(Shape::grid, 2500, 3, 0.001, 1);
    const size_t n = m.size(), stride = n + 3, count = 6;
    const Handle h{{"samples", 1}};
    assert_int_equal(factor(h, m.matrix()), CBALANCE_OK);
    for (const double builds : {1, 0}) {
        Vector x(stride * count, 7);
        for (size_t j = 0; j < count; ++j)
            std::copy_n(consistent_side(m, j).begin(), n, &x[j * stride]);
        const auto ld = static_cast<int64_t>(stride);
        assert_int_equal(cbalance_sdd_solve(h, count, x.data(), ld, x.data(), ld), CBALANCE_OK);
        assert_near(h.get("chain_builds"), builds, 0);
        for (size_t j = 0; j < count; ++j) {
            const double *column = &x[j * stride];
            assert_at_most(residual(m, consistent_side(m, j), Vector(column, column + n)), 1e-8);
            assert_near(column[n], 7, 0);
        }
    }
}

TEST(every_storage_gives_the_same_solution) {
    const Handle h, triangle{{"symmetric", 1}, {"layout", "csc"}};
    const auto expect_solution = [](const Handle &handle, int status) {
        Vector x;
        assert_int_equal(status, CBALANCE_OK);
        assert_int_equal(solve(handle, {0, 0, 1}, x), CBALANCE_OK);
        assert_at_most(max_difference(x, {1, 2, 3}), 1e-12);
    };
    expect_solution(h, factor(h, with_base_one(shuffled(path, 1))));
    expect_solution(triangle, factor(triangle, lower_triangle(path)));
    std::vector<Entry> entries = entries_of(path);
    entries.insert(entries.end(), {{0, 1, 5}, {0, 1, -5}, {2, 0, 0}});
    expect_solution(h, factor(h, from_entries(3, 3, entries)));
    const std::vector<float> a(path.values.begin(), path.values.end());
    const Indices rowptr(path.rowptr.begin(), path.rowptr.end());
    const Indices colind(path.colind.begin(), path.colind.end());
    expect_solution(h,
                    cbalance_ssdd_factor(h, 3, path.rowptr.data(), path.colind.data(), a.data()));
    expect_solution(h, cbalance_ssdd_factor_64(h, 3, rowptr.data(), colind.data(), a.data()));
    expect_solution(
        h, cbalance_dsdd_factor_64(h, 3, rowptr.data(), colind.data(), path.values.data()));
}

TEST(the_scale_of_the_system_does_not_matter) {
    const Handle h;
    for (const auto &[unit, load] : {std::pair{1e250, 1e300}, {1e-250, 1e-300}, {1, 1e-200}}) {
        Matrix a = path;
        for (double &value : a.values)
            value *= unit;
        Vector x;
        assert_int_equal(factor(h, a), CBALANCE_OK);
        assert_int_equal(solve(h, {0, 0, load}, x), CBALANCE_OK);
        assert_near(x[2] / (load / unit), 3, 1e-12);
    }
}

TEST(a_solve_that_misses_says_why) {
    const Handle h, strict{{"tol", 1e-30}};
    Vector x;
    assert_int_equal(factor(h, block_diagonal(path, from_dense({{1, -1}, {-1, 1}}))), CBALANCE_OK);
    assert_int_equal(solve(h, {0, 0, 1, 3, -1}, x), CBALANCE_NOT_CONVERGED);
    assert_contains(h.message(), "singular on the rows connected to row 3");
    assert_at_most(max_difference(x, {1, 2, 3, 1, -1}), 1e-12);
    assert_int_equal(factor(h, from_dense({{1e-200, 0}, {0, 0}})), CBALANCE_OK);
    assert_int_equal(solve(h, {1, 1}, x), CBALANCE_NOT_CONVERGED);
    assert_int_equal(solve(h, {1e200, 0}, x), CBALANCE_NOT_CONVERGED);
    assert_int_equal(solve(h, {0, 0}, x), CBALANCE_OK);

    const Network m = network(Shape::grid, 400, 3, 0, 1);
    Vector b(m.size());
    b.front() = 1;
    b.back() = -1;
    assert_int_equal(factor(strict, m.matrix()), CBALANCE_OK);
    assert_int_equal(solve(strict, b, x), CBALANCE_NOT_CONVERGED);
    assert_contains(strict.message(), "stopped falling");
    assert_at_most(residual(m, b, x), 1e-13);
}

TEST(a_matrix_that_is_not_sdd_is_refused) {
    const Handle h, triangle{{"symmetric", 1}};
    const std::vector<std::pair<Matrix, std::string>> cases{
        {from_dense({{2, 1}, {1, 2}}), "entry (0, 1) = 1 is positive"},
        {from_dense({{2, -1}, {-1.5, 2}}), "entry (0, 1) = -1 differs from entry (1, 0) = -1.5"},
        {lower_triangle(path), "symmetric=1 takes one triangle"},
        {with_base_one(from_dense({{2, -1}, {-1, 1 - 1e-12}})), "entry (2, 2) = 0.99"},
        {from_dense({{-1}}), "entry (0, 0) = -1 is less than 0"},
        {from_dense({{std::nan("")}}), "is NaN"},
        {from_entries(1, 1, {{0, 0, 1e308}, {0, 0, 1e308}}), "is infinite"}};
    for (const auto &[a, words] : cases) {
        Vector x;
        assert_int_equal(factor(h, path), CBALANCE_OK);
        assert_int_equal(factor(h, a), -5);
        assert_contains(h.message(), words);
        assert_int_equal(solve(h, {1, 1, 1}, x), -1);
    }
    assert_int_equal(factor(h, from_dense({{0.3, -0.1 - 0.2}, {-0.3, 0.3}})), CBALANCE_OK);
    assert_int_equal(factor(triangle, path), -5);
    assert_int_equal(factor(nullptr, path), -1);
}

TEST(no_columns_need_no_arrays) {
    const Handle h;
    assert_int_equal(factor(h, path), CBALANCE_OK);
    for (const auto routine : {cbalance_sdd_solve, cbalance_sdd_oracle})
        assert_int_equal(routine(h, 0, nullptr, 3, nullptr, 3), CBALANCE_OK);
}

TEST(factoring_and_solving_can_be_cancelled) {
    const Handle h;
    int64_t stop = 1;
    const auto progress = [](void *user, const char *, int64_t step, double) -> int {
        return step == *static_cast<int64_t *>(user);
    };
    cbalance_set_progress(h, progress, &stop);
    assert_int_equal(factor(h, path), CBALANCE_OK);
    Vector x{0, 0, 1, 0, 0, 1};
    assert_int_equal(cbalance_sdd_solve(h, 2, x.data(), 3, x.data(), 3), CBALANCE_CANCELLED);
    assert_at_most(max_difference(x, {1, 2, 3, 0, 0, 0}), 1e-12);
    stop = 0;
    assert_int_equal(factor(h, path), CBALANCE_CANCELLED);
    assert_int_equal(solve(h, {1, 1, 1}, x), -1);
}

} // namespace
} // namespace cbalance::testing
