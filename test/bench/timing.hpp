#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace cbalance::testing {

// The median time of work(), over as many runs as fit into the budget, but at most most_runs.
// prepare() runs before each, outside the time.
template <class Work, class Prepare = void (*)()>
double median_seconds(
    Work work, double budget = 1, size_t most_runs = 25, Prepare prepare = [] {}) {
    std::vector<double> times;
    for (double spent = 0; spent < budget && times.size() < most_runs; spent += times.back()) {
        prepare();
        const auto start = std::chrono::steady_clock::now();
        work();
        times.push_back(
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

} // namespace cbalance::testing
