#include "bench/peers/measure.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <new>
#include <stdexcept>
#include <thread>

#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

namespace cbalance::testing {
namespace {

double peak_resident_bytes() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;)
        if (double kibibytes = 0; word == "VmHWM:" && status >> kibibytes)
            return 1024 * kibibytes;
    return std::nan("");
}

// Free memory that stayed resident would be reused without showing in the mark.
double reset_peak() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    const bool done = (std::ofstream("/proc/self/clear_refs") << "5" << std::flush).good();
    return done ? peak_resident_bytes() : std::nan("");
}

// SIGALRM ends the process after this time; 0 withdraws it.
void set_alarm(double seconds) {
    itimerval timer{};
    timer.it_value.tv_sec = static_cast<time_t>(seconds);
    timer.it_value.tv_usec = static_cast<suseconds_t>(1e6 * std::fmod(seconds, 1));
    setitimer(ITIMER_REAL, &timer, nullptr);
}

void run_repeatedly(const Contestant &contestant, const Problem &problem, Limits limits,
                    Measurement &result) {
#ifdef _OPENMP
    // CHOLMOD asks for its own number of threads, whatever OMP_NUM_THREADS says.
    if (contestant.threads == 1)
        omp_set_max_active_levels(0);
#endif
    // Time to finish the pass in which the cap falls.
    const double grace = 0.05 + 2e-8 * static_cast<double>(problem.a.values.size());
    const double resident = reset_peak();
    const Watch all_runs(limits.budget);
    Vector times;
    Factors factors;
    do {
        contestant.prepare();
        set_alarm(contestant.threads == 1 ? limits.cap + grace : 0);
        result.watch = Watch(limits.cap);
        factors = contestant.solve(problem, result.watch);
        times.push_back(result.watch.seconds());
        set_alarm(0);
        if (times.size() == 1)
            result.peak_bytes = peak_resident_bytes() - resident;
    } while (times.back() < limits.cap && times.size() < limits.most_runs &&
             (times.size() < limits.least_runs || !all_runs.expired()));

    result.error = worst_error(problem, factors);
    const bool capped = times.back() >= limits.cap;
    result.outcome = result.error <= tolerance ? "ok" : capped ? "capped" : "inexact";
    std::ranges::sort(times);
    result.runs = times.size();
    result.seconds = times[times.size() / 2];
}

} // namespace

Measurement measure(const Contestant &contestant, const Problem &problem, Limits limits) {
    // The library keeps to one thread in a forked child. OpenMP's threads end with the one that began them.
    if (contestant.threads > 1) {
        Measurement result;
        std::thread([&] { run_repeatedly(contestant, problem, limits, result); }).join();
        return result;
    }
    void *memory = mmap(nullptr, sizeof(Measurement), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        throw std::bad_alloc();
    Measurement &shared = *new (memory) Measurement;
    const pid_t child = fork();
    if (child == 0) {
        try {
            run_repeatedly(contestant, problem, limits, shared);
        } catch (const std::exception &error) {
            std::fprintf(stderr, "%s: %s\n", contestant.name.c_str(), error.what());
        }
        _exit(0);
    }
    int status = 0;
    const bool ended = child > 0 && waitpid(child, &status, 0) == child;
    Measurement result = shared;
    munmap(memory, sizeof(Measurement));
    if (!ended)
        throw std::runtime_error("cannot run a child process");
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        result.outcome = "capped";
        result.seconds = limits.cap;
    }
    return result;
}

} // namespace cbalance::testing
