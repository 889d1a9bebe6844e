// The clock of one run, and the history of its error.
#pragma once

#include "bench/peers/problem.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <span>

namespace cbalance::testing {

class Watch {
  public:
    struct Sample {
        double passes, seconds, error;
    };

    explicit Watch(double cap = 0) : cap_(cap) {}

    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    bool expired() const { return seconds() >= cap_; }
    double passes() const { return passes_; }
    std::span<const Sample> history() const { return {history_.data(), samples_}; }

    void count_pass() { ++passes_; }

    // Counts a pass that ended with this error, and tells whether another is called for.
    bool proceed(double error) {
        count_pass();
        latest_ = {passes_, seconds(), error};
        const bool more = error > tolerance && std::isfinite(error) && latest_.seconds < cap_;
        const bool due = samples_ == 0 || passes_ >= 1.05 * history_[samples_ - 1].passes;
        if ((due || !more) && samples_ < history_.size())
            history_[samples_++] = latest_;
        return more;
    }

    // The passes to the tolerance, if the error goes on falling as in the second half of the run.
    // Sweeps slow down as they go, so this is low as a rule. NaN if the error did not fall.
    double projected_passes() const {
        Sample middle = latest_;
        for (const Sample &sample : history())
            if (2 * sample.passes <= passes_)
                middle = sample;
        const double rate = std::log(middle.error / latest_.error) / (passes_ - middle.passes);
        return rate > 0 ? passes_ + std::log(latest_.error / tolerance) / rate : std::nan("");
    }

  private:
    using Clock = std::chrono::steady_clock;

    double cap_;
    double passes_ = 0;
    Sample latest_{};
    size_t samples_ = 0;
    std::array<Sample, 400> history_{};
    Clock::time_point start_ = Clock::now();
};

} // namespace cbalance::testing
