#include "progress.hpp"

#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdio>

#include <unistd.h>

namespace cbalance::tool {
namespace {

constexpr double seconds_between_updates = 0.1;
constexpr int line_width = 64;

// Atomic, since the signal may arrive on any of the library's threads.
std::atomic<bool> interrupt_seen = false;

void note_interrupt(int) {
    interrupt_seen = true;
}

void catch_interrupts() {
    for (const int signal : {SIGINT, SIGTERM}) {
        struct sigaction action {};
        // A shell starts background jobs with SIGINT ignored, and they must stay so.
        if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN)
            continue;
        action.sa_handler = note_interrupt;
        action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
        sigaction(signal, &action, nullptr);
    }
}

} // namespace

bool interrupted() {
    return interrupt_seen;
}

Progress::Progress(const Handle &handle) : handle_(handle), on_terminal_(isatty(STDERR_FILENO)) {
    catch_interrupts();
    cbalance_set_progress(handle_.get(), report, this);
}

Progress::~Progress() {
    cbalance_set_progress(handle_.get(), nullptr, nullptr);
    if (next_update_ > 0)
        std::fprintf(stderr, "\r%*s\r", line_width, "");
}

double Progress::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

int Progress::report(void *self, const char *phase, std::int64_t step, double residual) {
    auto &progress = *static_cast<Progress *>(self);
    if (progress.on_terminal_ && progress.seconds() >= progress.next_update_) {
        progress.next_update_ = progress.seconds() + seconds_between_updates;
        char line[line_width + 1];
        std::snprintf(line, sizeof line,
                      std::isfinite(residual) ? "%.1f s  %s, step %lld, residual %.2e"
                                              : "%.1f s  %s, step %lld",
                      progress.seconds(), phase, static_cast<long long>(step), residual);
        std::fprintf(stderr, "\r%-*s", line_width, line);
    }
    return interrupted() ? 1 : 0;
}

} // namespace cbalance::tool
