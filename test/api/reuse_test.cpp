// What a handle keeps between calls, and warm starts.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <utility>

using namespace cbalance::testing;

namespace {

Matrix perturbed(Matrix a, double sigma) {
    Random random(5);
    for (double &value : a.values)
        value *= random.log_normal(sigma);
    return a;
}

TEST(a_cold_call_does_not_depend_on_the_history) {
    const Handle h;
    for (const auto &[name, a] : hard_matrices()) {
        note_case(name);
        balance(h, perturbed(a, 1));
        assert_true(balance(h, a) == balance(nullptr, a));
        scale(h, perturbed(a, 1));
        assert_true(scale(h, a) == scale(nullptr, a));
    }
}

TEST(the_analysis_of_a_pattern_is_reused) {
    const Matrix a = random_irreducible(200, 2, 3, 1);
    const Handle h;
    balance_checked(h, a);
    assert_int_equal(h.get("analysis_reused"), 0);
    balance_checked(h, perturbed(a, 1));
    assert_int_equal(h.get("analysis_reused"), 1);
    scale_checked(h, a);
    assert_int_equal(h.get("analysis_reused"), 0);
    scale_checked(h, perturbed(a, 1));
    assert_int_equal(h.get("analysis_reused"), 1);
}

// Each has the size and the number of stored entries of the one before, and other blocks.
std::vector<Matrix> look_alikes() {
    const Matrix cycle = from_dense({{1, 2, 0}, {0, 3, 4}, {5, 0, 6}});
    Matrix moved = cycle;
    moved.colind[4] = 1;
    Matrix zeroed = cycle;
    zeroed.values[4] = 0;
    Matrix split = cycle;
    split.rowptr = {0, 1, 4, 6};
    split.colind[1] = 0;
    return {cycle, moved, cycle, zeroed, cycle, split, cycle};
}

TEST(a_changed_pattern_is_detected) {
    const Handle balancing, scaling;
    for (const Matrix &a : look_alikes()) {
        assert_true(balance_checked(balancing, a) == balance(nullptr, a));
        assert_true(scale_checked(scaling, a) == scale(nullptr, a));
        assert_true(balancing.get("analysis_reused") == 0 && scaling.get("analysis_reused") == 0);
    }
}

TEST(changed_targets_change_the_structure) {
    const Matrix a = from_dense({{1, 1}, {0, 1}});
    const Handle h;
    scale_checked(h, a, {{2, 1}, {1, 2}});
    assert_int_equal(h.get("vanishing"), 0);
    scale_checked(h, a, {{1, 1}, {1, 1}});
    assert_int_equal(h.get("vanishing"), 1);
    const Targets impossible = {{1, 2}, {2, 1}};
    expect_infeasible(h, a, impossible, scale(h, a, impossible));
    scale_checked(h, a, {{1, 0}, {1, 0}});
    assert_int_equal(h.get("vanishing"), 2);
}

TEST(changed_options_are_followed) {
    const Matrix a = lower_triangle(grid_2d(8, 2, 1));
    Handle h;
    scale_checked(h, a);
    h.set({"layout", "csc"});
    expect_scaled(h, transpose(a), {}, scale(h, a));
    h.set({"norm", 2});
    expect_scaled(h, transpose(a), {}, scale(h, a));
    h.set({"symmetric", 1});
    assert_true(scale(h, a) == scale(Handle{{"layout", "csc"}, {"norm", 2}, {"symmetric", 1}}, a));
}

TEST(a_warm_start_at_the_answer_takes_no_step) {
    for (const auto &[name, a] : hard_matrices()) {
        note_case(name);
        const Handle cold{{"norm", 2}, {"tol", 1e-10}};
        const Handle warm{{"norm", 2}, {"warm_start", 1}};
        expect_balanced(warm, a, balance(warm, a, balance_checked(cold, a).logd));
        assert_true(warm.get("newton_steps") == 0 && warm.get("sweeps") <= 1);
        expect_scaled(warm, a, {}, scale(warm, a, {}, scale_checked(cold, a)));
        assert_true(warm.get("newton_steps") == 0 && warm.get("sweeps") <= 1);
    }
}

TEST(a_warm_start_reuses_the_chain) {
    const Matrix a = grid_2d(50, 3, 1);
    const Matrix next = perturbed(a, 0.01);
    const auto builds = [](const Handle &h) { return h.get("chain_builds"); };
    Handle kept{{"method", "newton"}, {"solver", "chain"}};
    const Handle fresh{{"method", "newton"}, {"solver", "chain"}, {"warm_start", 1}};

    const Vector logd = balance_checked(kept, a).logd;
    kept.set({"warm_start", 1});
    expect_balanced(kept, next, balance(kept, next, logd));
    expect_balanced(fresh, next, balance(fresh, next, logd));
    assert_true(kept.get("linear_iterations") > 0 && builds(kept) < builds(fresh));

    kept.set({"warm_start", 0});
    const Scaling start = scale_checked(kept, a);
    kept.set({"warm_start", 1});
    expect_scaled(kept, next, {}, scale(kept, next, {}, start));
    expect_scaled(fresh, next, {}, scale(fresh, next, {}, start));
    assert_true(kept.get("linear_iterations") > 0 && builds(kept) < builds(fresh));
}

TEST(a_stale_chain_and_a_bad_start_do_no_harm) {
    const Matrix a = grid_2d(25, 8, 1);
    const Matrix other = grid_2d(25, 8, 2);
    const Vector far = Random(3).normals(a.row_count(), 500);
    const Handle h{{"warm_start", 1}};
    expect_balanced(h, a, balance(h, a, far));
    expect_balanced(h, other, balance(h, other, far));
    expect_scaled(h, a, {}, scale(h, a, {}, {0, far, far}));
    expect_scaled(h, other, {}, scale(h, other, {}, {0, far, far}));
}

TEST(the_factors_of_zero_targets_are_a_valid_start) {
    const Matrix a = from_dense({{1, 2, 3}, {4, 5, 6}, {7, 8, 10}});
    const Targets targets = {{1, 0, 1}, {0, 1.5, 0.5}};
    const Scaling start = scale_checked(Handle(), a, targets);
    const Handle h{{"warm_start", 1}};
    expect_scaled(h, a, targets, scale(h, a, targets, start));
}

} // namespace
