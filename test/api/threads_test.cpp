// Threads of the caller, each with a handle of its own or with none. Meant for ThreadSanitizer too.
#include "common/unit.hpp"
#include "scenarios.hpp"

#include <future>
#include <latch>

using namespace cbalance::testing;

namespace {

using Replies = std::vector<Reply>;

// OpenMP's runtime is not instrumented, so the library's own threads stay off.
Replies run_each(const std::vector<Scenario> &scenarios, bool with_handle) {
    Replies replies;
    for (const Scenario &scenario : scenarios) {
        const Handle h{{"threads", 1}};
        const bool needs_handle = with_handle || scenario.history || !scenario.options.empty();
        replies.push_back(scenario.run(needs_handle ? static_cast<cbalance_handle *>(h) : nullptr));
    }
    return replies;
}

// The threads make the first calls of the process, so that they meet in any lazy initialisation.
TEST(threads_get_the_results_of_one_thread) {
    constexpr int with_handles = 8, without = 2;
    const std::vector<Scenario> scenarios = all_scenarios();
    std::latch start(with_handles + without);
    std::vector<std::future<Replies>> threads;
    for (int k = 0; k < with_handles + without; ++k)
        threads.push_back(std::async(std::launch::async, [&, k] {
            start.arrive_and_wait();
            return run_each(scenarios, k < with_handles);
        }));
    std::vector<Replies> results;
    for (auto &thread : threads)
        results.push_back(thread.get());

    const Replies alone = run_each(scenarios, true);
    for (size_t k = 0; k < scenarios.size(); ++k) {
        note_case(scenarios[k].name);
        assert_int_equal(alone[k].status, scenarios[k].status);
        assert_at_most(scenarios[k].error(alone[k]), scenarios[k].tol());
        for (const Replies &replies : results)
            assert_true(replies[k].status == alone[k].status &&
                        replies[k].arguments == alone[k].arguments);
    }
}

} // namespace
