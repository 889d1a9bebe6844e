// A solve that starts threads, then fork, then a solve in the child, which has none of those threads.
#include "common/generators.hpp"
#include "common/unit.hpp"
#include "scenarios.hpp"

#include <csignal>
#include <sys/wait.h>
#include <unistd.h>

using namespace cbalance::testing;

namespace {

constexpr unsigned watchdog_seconds = 30;

// Throws nothing and asserts nothing, because the child must not return into the test runner.
bool solves(const Scenario &scenario, cbalance_handle *h) noexcept {
    const Reply reply = scenario.run(h);
    return reply.status == CBALANCE_OK && scenario.error(reply) <= scenario.tol();
}

void expect_child_to_solve(const Scenario &scenario, cbalance_handle *h) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(watchdog_seconds);
        _exit(solves(scenario, h) ? 0 : 1);
    }
    int status = 0;
    assert_true(child > 0 && waitpid(child, &status, 0) == child);
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        fail_msg("the child hung");
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

void survives_fork(const Scenario &scenario) {
    const Handle inherited;
    assert_true(solves(scenario, inherited));
    note_case("a new handle");
    expect_child_to_solve(scenario, Handle());
    note_case("the parent's handle");
    expect_child_to_solve(scenario, inherited);
}

// Each matrix is large enough for threads: the library's, CHOLMOD's, and those of the BLAS.
TEST(default_solve_after_fork) {
    survives_fork({"dscale", "", random_irreducible(12000, 18, 1, 1), {{"threads", 2}}});
}

TEST(cholmod_after_fork) {
    if (!have_cholmod())
        skip();
    const Options options{{"threads", 2}, {"method", "newton"}, {"solver", "cholmod"}};
    survives_fork({"dbalance", "", random_irreducible(500, 4, 3, 1), options});
}

TEST(geev_after_fork) {
    survives_fork({"dgeev", "", convection_diffusion(12, 3), {{"threads", 2}}});
}

} // namespace
