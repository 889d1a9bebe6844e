// The clock of one run, and its stopping rule.
#pragma once

#include <chrono>
#include <cmath>

namespace cbalance::testing {

class Watch {
  public:
    explicit Watch(double tolerance = 0, double most_passes = HUGE_VAL)
        : tolerance_(tolerance), most_passes_(most_passes) {}

    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    double tolerance() const { return tolerance_; }

    void count_pass() { ++passes_; }

    // Counts a pass that ended with this error, and tells whether another is called for.
    bool proceed(double error) {
        count_pass();
        return error > tolerance_ && std::isfinite(error) && passes_ < most_passes_;
    }

  private:
    using Clock = std::chrono::steady_clock;

    double tolerance_, most_passes_, passes_ = 0;
    Clock::time_point start_ = Clock::now();
};

} // namespace cbalance::testing
