// The compiled contestants. Each starts from the caller's arrays, and ends at the tolerance, at the
// watch's cap, or when its factors leave the range of double.
#pragma once

#include "bench/peers/watch.hpp"

#include <functional>

namespace cbalance::testing {

// Osborne's iteration, Sinkhorn's, or the symmetric form of Sinkhorn's, as the task requires.
Factors sweeps(const Problem &problem, Watch &watch);

// For scaling only.
Factors knight_ruiz(const Problem &problem, Watch &watch);

// For balancing only. It uses powers of 2, and so stops far from the tolerance.
Factors lapack_dgebal(const Problem &problem, Watch &watch);

struct Contestant {
    std::string name;
    std::function<Factors(const Problem &, Watch &)> solve;
    std::function<void()> prepare = [] {}; // before each run, outside the time
    int threads = 1;
};

// These are cbalance. All but the last two create and destroy a handle inside the time.
Contestant library_auto();
Contestant library_cholmod();
Contestant library_two_threads();
Contestant library_without_handle();
Contestant library_second_call(const Problem &first); // first must outlive the result

} // namespace cbalance::testing
