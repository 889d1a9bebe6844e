// The caller's workspace and the caller's allocator.
#include "common/expect.hpp"
#include "common/generators.hpp"
#include "heap_count.hpp"

#include <algorithm>
#include <cstdlib>

using namespace cbalance::testing;

namespace {

// An array between guards. It holds NaN, and its start is aligned for double and no better.
class Guarded {
  public:
    explicit Guarded(size_t size) : store_(size + 2 * margin, guard) {
        std::fill_n(data(), size, std::nan(""));
    }
    double *data() { return store_.data() + margin; }
    Vector contents() const { return {store_.begin() + margin, store_.end() - margin}; }
    bool intact() const {
        return std::count(store_.begin(), store_.begin() + margin, guard) == margin &&
               std::count(store_.end() - margin, store_.end(), guard) == margin;
    }

  private:
    static constexpr int margin = 65;
    static constexpr double guard = -0x1.23456789abcdep+99;
    Vector store_;
};

// A balancing or a scaling to the default targets, with the factors in one array.
struct Problem {
    Matrix a;
    bool scaling;
    bool interior = false;

    size_t factor_count() const { return a.row_count() + (scaling ? a.col_count() : 0); }

    int solve(cbalance_handle *h, double *factors, double *work, int64_t lwork) const {
        if (scaling)
            return (interior ? cbalance_dipm_scale : cbalance_dscale)(
                h, a.rows, a.cols, a.rowptr.data(), a.colind.data(), a.values.data(), {}, {},
                factors, factors + a.rows, work, lwork);
        return (interior ? cbalance_dipm_balance : cbalance_dbalance)(
            h, a.rows, a.rowptr.data(), a.colind.data(), a.values.data(), factors, work, lwork);
    }

    // Of the arrays, a query needs rowptr only.
    int64_t query(cbalance_handle *h) const {
        Guarded size(1);
        const int32_t *rowptr = a.rowptr.data();
        assert_int_equal(scaling
                             ? cbalance_dscale(h, a.rows, a.cols, rowptr, {}, {}, {}, {}, {}, {},
                                               size.data(), -1)
                             : cbalance_dbalance(h, a.rows, rowptr, {}, {}, {}, size.data(), -1),
                         CBALANCE_OK);
        assert_true(size.intact() && *size.data() >= 1);
        return static_cast<int64_t>(*size.data());
    }
};

// Returns the number of heap allocations in the call.
size_t solve_in_workspace(cbalance_handle *h, const Problem &problem) {
    const int64_t lwork = problem.query(h);
    Guarded work(static_cast<size_t>(lwork)), factors(problem.factor_count());
    const size_t before = allocation_count();
    const int status = problem.solve(h, factors.data(), work.data(), lwork);
    const size_t allocations = allocation_count() - before;
    assert_true(work.intact() && factors.intact());
    assert_true(status == CBALANCE_OK || status == CBALANCE_INFEASIBLE);

    Vector expected(problem.factor_count());
    assert_int_equal(problem.solve(h, expected.data(), nullptr, 0), status);
    assert_true(factors.contents() == expected);
    assert_int_equal(problem.solve(h, factors.data(), work.data(), lwork - 1),
                     problem.scaling ? -12 : -8);
    return allocations;
}

void skip_unless_counting() {
    if (can_count_allocations())
        return;
    print_message("heap allocations cannot be counted on this system\n");
    skip();
}

void stays_in_workspace(const Problem &problem) {
    skip_unless_counting();
    assert_int_equal(solve_in_workspace(nullptr, problem), 0);
    assert_int_equal(solve_in_workspace(nullptr, {problem.a, problem.scaling, true}), 0);
    solve_in_workspace(Handle(), problem);
    solve_in_workspace(Handle{{"method", "newton"}, {"solver", "chain"}, {"norm", 2}}, problem);
}

TEST_FAMILY(workspace) {
    std::vector<NamedMatrix> matrices = hard_matrices();
    matrices.insert(matrices.end(), {{"order_0", {}},
                                     {"order_1", from_dense({{2}})},
                                     {"no_entries", from_entries(50, 50, {})},
                                     {"triangular", lower_triangle(grid_2d(20, 3, 1))},
                                     {"reducible", random_sparse(2000, 2000, 2, 5, 1)},
                                     {"expander", random_irreducible(1500, 4, 10, 1)},
                                     {"dense", joined_cliques(2, 80, 1e-9, 1)}});
    for (const NamedMatrix &m : matrices) {
        add_test("workspace_balance_" + m.name, [=] { stays_in_workspace({m.a, false}); });
        add_test("workspace_scale_" + m.name, [=] { stays_in_workspace({m.a, true}); });
    }
}

TEST(workspace_scale_rectangular) {
    stays_in_workspace({random_sparse(20, 300, 150, 3, 1), true});
    stays_in_workspace({random_sparse(300, 20, 5, 3, 1), true});
}

// In place, and as a copy because the last row is left out.
TEST(workspace_of_a_dense_scaling) {
    skip_unless_counting();
    for (const Matrix &a : {joined_cliques(2, 80, 1e-9, 1), grid_2d(12, 6, 1),
                            random_sparse(20, 300, 150, 3, 1), random_sparse(300, 20, 5, 3, 1)}) {
        const Vector values = to_dense(transpose(a));
        for (const int32_t m : {a.rows, a.rows - 1}) {
            const size_t count = static_cast<size_t>(m) + a.col_count();
            const auto solve = [&](double *factors, double *work, int64_t lwork) {
                return cbalance_dgescale(nullptr, m, a.cols, values.data(), a.rows, {}, {}, factors,
                                         factors + m, work, lwork);
            };
            double size = 0;
            assert_int_equal(
                cbalance_dgescale(nullptr, m, a.cols, {}, a.rows, {}, {}, {}, {}, &size, -1),
                CBALANCE_OK);
            const auto lwork = static_cast<int64_t>(size);
            Guarded work(static_cast<size_t>(lwork)), factors(count);
            const size_t before = allocation_count();
            const int status = solve(factors.data(), work.data(), lwork);
            assert_int_equal(allocation_count() - before, 0);
            assert_true(work.intact() && factors.intact());
            assert_true(status == CBALANCE_OK || status == CBALANCE_INFEASIBLE);

            Vector expected(count);
            assert_int_equal(solve(expected.data(), nullptr, 0), status);
            assert_true(factors.contents() == expected);
            assert_int_equal(solve(factors.data(), work.data(), lwork - 1), -11);
        }
    }
}

TEST(an_easy_dense_scaling_allocates_nothing_for_each_entry) {
    constexpr int32_t m = 600, n = 500;
    Vector a = Random(1).normals(size_t{m} * n, 1), factors(m + n);
    for (double &value : a)
        value = std::exp(value);
    const auto allocate = [](void *user, size_t bytes) {
        *static_cast<size_t *>(user) += bytes;
        return std::malloc(bytes);
    };
    const auto release = [](void *, void *memory) { std::free(memory); };
    size_t granted = 0;
    cbalance_handle *h = nullptr;
    assert_int_equal(cbalance_create_with_allocator(&h, allocate, release, &granted), 0);
    assert_int_equal(
        cbalance_dgescale(h, m, n, a.data(), m, {}, {}, factors.data(), &factors[m], {}, 0), 0);
    cbalance_destroy(h);
    assert_true(granted < a.size() * sizeof(int32_t));
}

TEST(workspace_follows_the_options) {
    const Matrix a = grid_2d(15, 3, 1);
    solve_in_workspace(Handle{{"symmetric", 1}}, {lower_triangle(a), true});
    solve_in_workspace(Handle{{"layout", "csc"}}, {shuffled(a, 1), true});
    solve_in_workspace(Handle{{"solver", "diagonal"}}, {a, false});
    solve_in_workspace(Handle{{"method", "sweeps"}, {"tol", 1e-2}}, {a, false});
}

TEST(workspace_of_a_size_that_would_start_threads) {
    const char *threads = std::getenv("OMP_NUM_THREADS");
    if (!threads || std::string(threads) != "1") {
        print_message("needs OMP_NUM_THREADS=1\n");
        skip();
    }
    skip_unless_counting();
    assert_int_equal(solve_in_workspace(nullptr, {grid_3d(40, 1, 1), false}), 0);
}

TEST(the_count_sees_the_allocations_of_the_library) {
    skip_unless_counting();
    const Problem problem{grid_2d(30, 1, 1), false};
    Vector factors(problem.factor_count());
    const size_t before = allocation_count();
    assert_int_equal(problem.solve(nullptr, factors.data(), nullptr, 0), CBALANCE_OK);
    assert_true(allocation_count() > before);
}

TEST(a_handle_with_an_allocator_uses_no_other) {
    skip_unless_counting();
    const Matrix hard = block_diagonal(grid_2d(12, 6, 1), from_dense({{1, 1}, {0, 1}}));
    const Matrix infeasible = block_diagonal(hard, from_dense({{1, 0}, {1, 0}}));
    const auto allocate = [](void *user, size_t bytes) {
        ++*static_cast<size_t *>(user);
        return std::malloc(bytes);
    };
    const auto release = [](void *, void *memory) { std::free(memory); };
    for (const Problem &problem : {Problem{hard, false}, {hard, true}, {infeasible, true}}) {
        Vector factors(problem.factor_count());
        const int expected = problem.solve(nullptr, factors.data(), nullptr, 0);
        const size_t before = allocation_count();
        size_t granted = 0;
        cbalance_handle *h = nullptr;
        assert_int_equal(cbalance_create_with_allocator(&h, allocate, release, &granted), 0);
        assert_int_equal(problem.solve(h, factors.data(), nullptr, 0), expected);
        assert_int_equal(allocation_count() - before, granted);
        cbalance_destroy(h);
    }
}

} // namespace
