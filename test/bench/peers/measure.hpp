// Times one contestant on one problem.
#pragma once

#include "bench/peers/contestants.hpp"

namespace cbalance::testing {

struct Limits {
    double cap;    // seconds for one run
    double budget; // no further run starts after this many seconds of runs
    size_t most_runs = 9, least_runs = 1;
};

struct Measurement {
    // "ok" if the checked error meets the tolerance; "capped", and the time is a lower bound;
    // "inexact" if the contestant stopped by itself above the tolerance; "crashed".
    const char *outcome = "crashed";
    double seconds = 0; // the median
    size_t runs = 0;
    double error = HUGE_VAL;
    double peak_bytes = 0; // rise of the resident high-water mark in the first run; NaN if unknown
    Watch watch;           // of the last run
};

// Runs in a child process, so that a factorisation can be stopped at the cap, and no contestant
// inherits another's heap. One with several threads runs in this process, and is not stopped.
Measurement measure(const Contestant &contestant, const Problem &problem, Limits limits);

} // namespace cbalance::testing
