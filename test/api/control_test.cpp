// Methods, limits, progress and cancellation.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <thread>

using namespace cbalance::testing;

namespace {

struct Observer {
    int cancel_at = -1;
    int calls = 0;
    bool sound = true;
    double last_residual = HUGE_VAL;
    std::thread::id caller = std::this_thread::get_id();
};

int observe(void *user, const char *phase, int64_t step, double residual) {
    auto &observer = *static_cast<Observer *>(user);
    observer.sound = observer.sound && phase && *phase && step >= 0 && residual >= 0 &&
                     std::this_thread::get_id() == observer.caller;
    observer.last_residual = residual;
    return observer.calls++ == observer.cancel_at ? 1 : 0;
}

// Solves one of the two problems, and recomputes the residual of whatever comes back.
struct Outcome {
    int status;
    double residual;
};

Outcome solve(const Handle &h, const Matrix &a, bool scaling) {
    if (scaling) {
        const Scaling result = scale(h, a);
        return {result.status, scale_residual(a, {}, result.logx, result.logy)};
    }
    const Balancing result = balance(h, a);
    return {result.status, check_balance(a, result.logd).residual};
}

void expect_stopped(const Handle &h, const Outcome &outcome, int status) {
    assert_int_equal(outcome.status, status);
    assert_true(std::isfinite(outcome.residual));
    assert_near(h.get("residual"), outcome.residual, 1e-9 * (1 + outcome.residual));
    assert_false(h.message().empty());
}

void add_for_both_problems(const std::string &name, void (*body)(bool scaling)) {
    add_test("balance_" + name, [=] { body(false); });
    add_test("scale_" + name, [=] { body(true); });
}

void step_limit(bool scaling) {
    const Matrix a = grid_2d(25, 8, 1);
    for (const char *method : {"auto", "newton", "sweeps"}) {
        note_case(method);
        const Handle h{{"method", method}, {"max_steps", 2}};
        const Outcome outcome = solve(h, a, scaling);
        expect_stopped(h, outcome, CBALANCE_NOT_CONVERGED);
        assert_true(outcome.residual > default_tol);
        assert_at_most(h.get("newton_steps"), 2);
    }
}

void time_limit(bool scaling) {
    const Handle h{{"max_seconds", 1e-9}};
    expect_stopped(h, solve(h, grid_2d(40, 8, 1), scaling), CBALANCE_NOT_CONVERGED);
}

void zero_limits_are_the_defaults(bool scaling) {
    Handle h{{"max_steps", 1}, {"max_seconds", 1e-9}, {"threads", 3}};
    for (const char *name : {"max_steps", "max_seconds", "threads"})
        h.set({name, 0});
    assert_int_equal(solve(h, grid_2d(25, 8, 1), scaling).status, CBALANCE_OK);
}

void unreachable_tolerance_ends(bool scaling) {
    const Handle h{{"tol", 1e-30}};
    const Outcome outcome = solve(h, grid_2d(10, 3, 1), scaling);
    expect_stopped(h, outcome, CBALANCE_NOT_CONVERGED);
    assert_at_most(outcome.residual, 1e-12);
}

void progress_is_reported(bool scaling) {
    const Matrix a = grid_2d(25, 8, 1);
    const Handle h;
    Observer observer;
    assert_int_equal(cbalance_set_progress(h, observe, &observer), CBALANCE_OK);
    const Outcome watched = solve(h, a, scaling);
    assert_int_equal(watched.status, CBALANCE_OK);
    assert_true(observer.sound && observer.calls >= h.get("newton_steps"));
    assert_at_most(observer.last_residual, 1e-2);

    observer.calls = 0;
    assert_int_equal(cbalance_set_progress(h, nullptr, nullptr), CBALANCE_OK);
    assert_true(solve(h, a, scaling).residual == watched.residual);
    assert_int_equal(observer.calls, 0);
}

void cancels_at_any_call(bool scaling) {
    const Matrix a = block_diagonal(grid_2d(10, 6, 1), grid_2d(8, 6, 2));
    const Handle h;
    for (int cancel_at = 0;; ++cancel_at) {
        note_case("call " + std::to_string(cancel_at));
        Observer observer{cancel_at};
        cbalance_set_progress(h, observe, &observer);
        const Outcome outcome = solve(h, a, scaling);
        if (observer.calls <= cancel_at) {
            assert_true(cancel_at > 0 && outcome.status == CBALANCE_OK);
            return;
        }
        assert_int_equal(observer.calls, cancel_at + 1);
        if (outcome.status == CBALANCE_OK)
            assert_at_most(outcome.residual, default_tol);
        else
            expect_stopped(h, outcome, CBALANCE_CANCELLED);
    }
}

void methods_and_solvers(bool scaling) {
    const Matrix a = grid_2d(7, 1, 1);
    const auto run = [&](const Handle &h) {
        const Outcome outcome = solve(h, a, scaling);
        assert_int_equal(outcome.status, CBALANCE_OK);
        assert_at_most(outcome.residual, default_tol);
    };
    const Handle sweeps{{"method", "sweeps"}};
    run(sweeps);
    assert_true(sweeps.get("sweeps") > 0);
    assert_true(sweeps.get("newton_steps") == 0 && sweeps.get("chain_builds") == 0);

    const Handle chain{{"method", "newton"}, {"solver", "chain"}};
    run(chain);
    assert_true(chain.get("chain_builds") > 0 && chain.get("chain_depth") > 0);

    const Handle diagonal{{"method", "newton"}, {"solver", "diagonal"}};
    run(diagonal);
    assert_true(diagonal.get("newton_steps") > 0 && diagonal.get("chain_builds") == 0);
    assert_true(diagonal.get("linear_iterations") > chain.get("linear_iterations"));
}

void easy_input_needs_no_chain(bool scaling) {
    const Handle h;
    assert_int_equal(solve(h, random_irreducible(3000, 20, 0.5, 1), scaling).status, CBALANCE_OK);
    assert_int_equal(h.get("chain_builds"), 0);
}

TEST_FAMILY(control) {
    add_for_both_problems("step_limit", step_limit);
    add_for_both_problems("time_limit", time_limit);
    add_for_both_problems("zero_limits_are_the_defaults", zero_limits_are_the_defaults);
    add_for_both_problems("unreachable_tolerance_ends", unreachable_tolerance_ends);
    add_for_both_problems("progress_is_reported", progress_is_reported);
    add_for_both_problems("cancels_at_any_call", cancels_at_any_call);
    add_for_both_problems("methods_and_solvers", methods_and_solvers);
    add_for_both_problems("easy_input_needs_no_chain", easy_input_needs_no_chain);
}

} // namespace
