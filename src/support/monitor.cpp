#include "support/monitor.hpp"

#include <chrono>

namespace cbalance {
namespace {

double now() {
    const auto time = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(time).count();
}

} // namespace

Monitor::Monitor(const ProgressCallback &callback, double max_seconds)
    : callback_(callback), max_seconds_(max_seconds > 0 ? max_seconds : infinity), start_(now()) {}

double Monitor::seconds() const {
    return now() - start_;
}

void Monitor::report(const char *phase, Offset step, double residual) {
    if (!allows(phase, step, residual))
        throw Interrupted{};
}

bool Monitor::allows(const char *phase, Offset step, double residual) {
    phase_ = phase;
    step_ = step;
    residual_ = residual;
    return check(true);
}

bool Monitor::check(bool new_step) {
    unpolled_work_ = 0;
    if (callback_.function == nullptr && max_seconds_ == infinity)
        return true;
    const double time = seconds();
    const bool due = new_step || time - last_callback_ > seconds_between_callbacks;
    if (callback_.function != nullptr && due && !cancelled_) {
        last_callback_ = time;
        cancelled_ = callback_.function(callback_.user, phase_, step_, residual_) != 0;
    }
    timed_out_ = time > max_seconds_;
    return !cancelled_ && !timed_out_;
}

} // namespace cbalance
