// Fails each allocation of each scenario in turn, and cancels at each of its callbacks.
#include "common/unit.hpp"
#include "scenarios.hpp"

#include <SuiteSparse_config.h>

#include <cstdlib>
#include <utility>

using namespace cbalance::testing;

namespace {

// Counts events, and says yes to one of them.
struct Trigger {
    int64_t at = -1, count = 0;
    bool fires() { return count++ == at; }
    bool fired() const { return at >= 0 && count > at; }
};

// One heap serves the handle, CHOLMOD and KLU. SuiteSparse's hooks take no user pointer.
struct Heap {
    Trigger failure;
    int64_t live = 0;
    bool failed_in_suitesparse = false;
} heap;

void *reallocate(void *old, size_t bytes) {
    if (heap.failure.fires())
        return nullptr;
    heap.live += old == nullptr;
    return std::realloc(old, bytes);
}

void release(void *memory) {
    heap.live -= memory != nullptr;
    std::free(memory);
}

void *suitesparse_realloc(void *old, size_t bytes) {
    void *memory = reallocate(old, bytes);
    heap.failed_in_suitesparse |= memory == nullptr;
    return memory;
}

void *suitesparse_malloc(size_t bytes) {
    return suitesparse_realloc(nullptr, bytes);
}

void *suitesparse_calloc(size_t count, size_t size) {
    auto *memory = static_cast<char *>(suitesparse_malloc(count * size));
    std::fill_n(memory, memory != nullptr ? count * size : 0, 0);
    return memory;
}

void hook_suitesparse() {
#if SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(suitesparse_malloc);
    SuiteSparse_config_calloc_func_set(suitesparse_calloc);
    SuiteSparse_config_realloc_func_set(suitesparse_realloc);
    SuiteSparse_config_free_func_set(release);
#else
    SuiteSparse_config.malloc_func = suitesparse_malloc;
    SuiteSparse_config.calloc_func = suitesparse_calloc;
    SuiteSparse_config.realloc_func = suitesparse_realloc;
    SuiteSparse_config.free_func = release;
#endif
}

void on_counted_handle(const std::function<void(cbalance_handle *)> &body) {
    heap = {};
    cbalance_handle *h = nullptr;
    assert_int_equal(cbalance_create_with_allocator(
                         &h, [](void *, size_t bytes) { return reallocate(nullptr, bytes); },
                         [](void *, void *memory) { release(memory); }, nullptr),
                     CBALANCE_OK);
    body(h);
    cbalance_destroy(h);
    assert_int_equal(heap.live, 0);
}

void expect_complete(const Scenario &scenario, const Reply &reply) {
    assert_int_equal(reply.status, scenario.status);
    assert_at_most(scenario.error(reply), scenario.tol());
}

// Makes the call with a fault at the k-th chance, checks the reply, and says whether it came to that.
using Injection = bool (*)(const Scenario &, cbalance_handle *, const Arguments &, int64_t k);

bool fail_allocation(const Scenario &scenario, cbalance_handle *h, const Arguments &in, int64_t k) {
    heap.failure = {k};
    const Reply reply = scenario.routine->call(h, in);
    const bool fired = std::exchange(heap.failure, {}).fired();
    // SuiteSparse can do without some of what it asks for.
    if (!fired || (heap.failed_in_suitesparse && reply.status != CBALANCE_OUT_OF_MEMORY)) {
        expect_complete(scenario, reply);
        return fired;
    }
    assert_int_equal(reply.status, CBALANCE_OUT_OF_MEMORY);
    assert_contains(cbalance_message(h), "out of memory");
    // No factor is left half done: a warm start survives, and xgebal's results describe a.
    if (scenario.routine->family == "gebal" || scenario.routine->family == "ggbal")
        assert_at_most(scenario.error(reply), 0);
    else if (scenario.routine->family != "geev" && !reply.written.empty())
        fail_msg("%s was written", reply.written.front().c_str());
    return true;
}

bool cancel(const Scenario &scenario, cbalance_handle *h, const Arguments &in, int64_t k) {
    Trigger stop{k};
    const auto progress = [](void *user, const char *, int64_t, double) -> int {
        return static_cast<Trigger *>(user)->fires();
    };
    cbalance_set_progress(h, progress, &stop);
    const Reply reply = scenario.routine->call(h, in);
    const std::string message = cbalance_message(h);
    cbalance_set_progress(h, nullptr, nullptr);
    assert_true(stop.count <= k + 1);
    // The step that was reported may have been the last one needed.
    if (!stop.fired() || reply.status != CBALANCE_CANCELLED) {
        expect_complete(scenario, reply);
        return stop.fired();
    }
    assert_contains(message, "cancelled");
    const bool eigen = scenario.routine->position("job") + scenario.routine->position("jobvl") > 0;
    assert_at_most(scenario.error(reply), eigen ? scenario.tol() : 1e300);
    return true;
}

// Returns the number of chances. After each fault the handle repeats the call, and in a second round
// the history too. Only a call with a history may depend on what the handle kept.
int64_t inject_everywhere(const Scenario &scenario, Injection inject) {
    const Reply fresh = scenario.run(Handle());
    expect_complete(scenario, fresh);
    bool fired = true;
    int64_t k = 0;
    for (; fired; ++k) {
        note_case("chance " + std::to_string(k));
        if (scenario.history)
            on_counted_handle([&](cbalance_handle *h) {
                const Arguments in = scenario.prepare(h);
                inject(scenario, h, in, k);
                expect_complete(scenario, scenario.routine->call(h, in));
            });
        on_counted_handle([&](cbalance_handle *h) {
            fired = inject(scenario, h, scenario.prepare(h), k);
            const Reply again = scenario.run(h);
            assert_true(again.status == fresh.status && again.arguments == fresh.arguments);
        });
    }
    print_message("%d faults\n", static_cast<int>(k - 1));
    return k - 1;
}

TEST_FAMILY(faults) {
    hook_suitesparse();
    for (const Scenario &scenario : all_scenarios()) {
        const bool allocates = !scenario.routine->family.starts_with("apply");
        const bool reports = allocates && scenario.routine->family != "csrbak";
        add_test("no_memory_" + scenario.name, [=] {
            assert_int_equal(inject_everywhere(scenario, fail_allocation) > 0, allocates);
        });
        add_test("cancelled_" + scenario.name,
                 [=] { assert_int_equal(inject_everywhere(scenario, cancel) > 0, reports); });
    }
}

TEST(the_failures_reach_suitesparse) {
    for (const Scenario &scenario : all_scenarios()) {
        if (scenario.name != "dcsrbal_sparse" && scenario.name != "dbalance_cholmod")
            continue;
        bool reached = false, fired = true;
        for (int64_t k = 0; fired && !reached; ++k)
            on_counted_handle([&](cbalance_handle *h) {
                fired = fail_allocation(scenario, h, scenario.prepare(h), k);
                reached = heap.failed_in_suitesparse;
            });
        assert_true(reached);
    }
}

} // namespace
