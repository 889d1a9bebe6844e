// Inputs on which the cost must not jump, by counts of steps and allocations.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <cstdlib>

using namespace cbalance::testing;

namespace {

void expect_few_steps(const Instance &instance) {
    Handle h;
    expect_solved(h, instance);
    assert_at_most(h.get("newton_steps"), 60);
}

TEST(cold_transport_takes_few_steps) {
    expect_few_steps(transport_between_gaussians(300, 1e-6));
    expect_few_steps(transport_in_the_plane(200, 1e-5, 1));
}

// Rectangular, with zero targets and forbidden pairs, and with targets so uneven that the plan
// needs entries that look negligible at first.
TEST(pruning_loses_no_entry_that_matters) {
    for (const uint64_t seed : {1U, 2U, 3U}) {
        note_case("seed " + std::to_string(seed));
        Instance instance = transport_in_the_plane(260, seed == 1 ? 1e-3 : 1e-5, seed);
        Random random(seed);
        std::vector<Entry> entries = entries_of(instance.a);
        std::erase_if(entries, [&](const Entry &e) {
            return e.row >= 200 || (seed == 3 && random.below(4) == 0);
        });
        instance.a = from_entries(200, 260, entries);
        Matrix inside = instance.a;
        const Vector of_rows = random.normals(200, 3), of_cols = random.normals(260, 3);
        for (size_t k = 0; k < entries.size(); ++k)
            inside.values[k] = entries[k].col % 40 == 0
                                   ? 0
                                   : std::exp(of_rows[entries[k].row] + of_cols[entries[k].col]);
        instance.targets = {row_sums(inside), row_sums(transpose(inside))};
        expect_few_steps(instance);
    }
}

TEST(pairs_forbidden_by_a_huge_cost_need_no_stages) {
    for (const double cost : {1e6, 1e30}) {
        Instance instance = transport_in_the_plane(200, 0.1, 1);
        Random random(2);
        for (double &value : instance.a.values)
            value = random.below(10) < (cost < 1e9 ? 4U : 9U) ? -cost : value;
        Handle h;
        expect_solved(h, instance);
        assert_at_most(h.get("sweeps"), 30);
    }
}

// Without a handle the chains are in the workspace too.
TEST(continuation_fits_the_workspace) {
    for (const Matrix &a :
         {grid_2d(40, 100, 1), grid_3d(10, 100, 2), random_irreducible(1000, 8, 100, 3)}) {
        Vector x(a.row_count()), y(a.row_count()), work(1);
        const auto call = [&](int64_t lwork) {
            return cbalance_dscale(nullptr, a.rows, a.cols, a.rowptr.data(), a.colind.data(),
                                   a.values.data(), nullptr, nullptr, x.data(), y.data(),
                                   work.data(), lwork);
        };
        assert_int_equal(call(-1), CBALANCE_OK);
        work.resize(static_cast<size_t>(work[0]));
        assert_int_equal(call(std::ssize(work)), CBALANCE_OK);
        assert_at_most(scale_residual(a, {}, x, y), default_tol);
    }
}

TEST(a_high_norm_takes_few_steps) {
    for (const uint64_t seed : {1U, 2U})
        expect_few_steps(
            {.kind = Instance::Kind::balance, .a = sparse_hessenberg(3000, seed), .norm = 50});
}

TEST(a_wide_diagonal_scaling_needs_no_continuation) {
    Handle h;
    expect_solved(h, family("path/balance/scaled").make(2000));
    assert_at_most(h.get("newton_steps"), 6);
}

TEST(a_start_that_only_looks_cold_needs_no_continuation) {
    Handle h;
    expect_solved(h, family("hessenberg/stochastic/scaled").make(10000));
    assert_at_most(h.get("newton_steps"), 30);
}

TEST(targets_over_many_decades_need_no_continuation) {
    for (const uint64_t seed : {1U, 2U, 3U}) {
        const Matrix a = random_irreducible(1000, 3, 1, seed);
        Matrix scaled = a;
        Random random(seed);
        for (double &value : scaled.values)
            value = random.log_normal(30);
        expect_few_steps(
            {Instance::Kind::scale, a, {row_sums(scaled), row_sums(transpose(scaled))}});
    }
}

// Its solution is far from linear in the exponent.
TEST(stages_shorten_where_they_are_slow) {
    Handle h;
    expect_solved(h, family("hessenberg/flow/cold").make(4000));
    assert_at_most(h.get("newton_steps"), 160);
}

TEST(sweeps_go_on_beyond_the_range_of_their_weights) {
    Handle h;
    expect_solved(h, transport_between_gaussians(200, 1e-3));
    assert_int_equal(h.get("newton_steps"), 0);
}

TEST(every_family_is_solved) {
    for (const Family &each : cliff_families()) {
        note_case(each.name);
        Handle h;
        expect_solved(h, each.make(150));
        assert_at_most(h.get("newton_steps"), 100);
    }
}

TEST(max_steps_bounds_all_stages_and_methods_together) {
    for (const char *name :
         {"hessenberg/balance/norm50", "cycle/halves/plain", "blocks/margins/cold"}) {
        const Instance instance = family(name).make(600);
        Handle h;
        solve(h, instance);
        const auto needed = static_cast<int>(h.get("newton_steps"));
        for (int most = 1; most < needed; most += 1 + most / 2) {
            note_case(name + (" at " + std::to_string(most)));
            h.set({"max_steps", most});
            assert_int_equal(solve(h, instance).status, CBALANCE_NOT_CONVERGED);
            assert_contains(h.message(), "max_steps");
            assert_int_equal(h.get("newton_steps"), most);
        }
    }
}

// The interior point routines have no continuation, and run out of steps on the colder of these.
TEST(the_default_limit_counts_the_barrier_and_newton_together) {
    int stopped = 0;
    for (const double norm : {1e3, 1e4, 1e5}) {
        const Handle h{{"norm", norm}};
        const int status = balance(h, sparse_hessenberg(300, 1), {}, cbalance_dipm_balance).status;
        assert_at_most(h.get("newton_steps"), 500);
        stopped += status == CBALANCE_NOT_CONVERGED && h.get("ipm_steps") > 0 &&
                   h.get("finishing_steps") > 0;
    }
    assert_true(stopped > 0);
}

TEST(a_looser_tolerance_does_no_more_work) {
    for (const char *name : {"grid/stochastic/plain", "random/margins/plain", "band/balance/wide",
                             "hessenberg/stochastic/plain"}) {
        const Instance instance = family(name).make(3000);
        double before = 0;
        for (const double tol : {1e-2, 1e-4, 1e-8}) {
            note_case(name + (" at " + std::to_string(tol)));
            Handle h{{"tol", tol}};
            expect_solved(h, instance);
            const double work = h.get("sweeps") + 3 * h.get("linear_iterations") +
                                10 * h.get("newton_steps") + 50 * h.get("chain_builds");
            assert_at_most(before, work);
            before = work;
        }
    }
}

TEST(tiny_blocks_share_their_set_up) {
    constexpr size_t blocks = 3000;
    const Matrix a = tiny_blocks(blocks, 3, true, 1);
    size_t allocations = 0;
    cbalance_handle *h = nullptr;
    cbalance_create_with_allocator(
        &h,
        [](void *count, size_t bytes) {
            return ++*static_cast<size_t *>(count), std::malloc(bytes);
        },
        [](void *, void *memory) { std::free(memory); }, &allocations);
    const Balancing balanced = balance(h, a);
    const Scaling scaling = scale(h, a);
    cbalance_destroy(h);
    assert_at_most(check_balance(a, balanced.logd).residual, default_tol);
    assert_at_most(scale_residual(a, {}, scaling.logx, scaling.logy), default_tol);
    assert_at_most(static_cast<double>(allocations), blocks / 4.0);
}

} // namespace
