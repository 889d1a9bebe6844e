// The clock and the progress callback of one call.
#pragma once

#include "support/span.hpp"
#include "support/status.hpp"

namespace cbalance {

struct ProgressCallback {
    int (*function)(void *user, const char *phase, std::int64_t step, double residual) = nullptr;
    void *user = nullptr;
};

// report and poll throw Interrupted when the user cancels or the time is up.
class Monitor {
  public:
    // max_seconds = 0 sets no limit.
    Monitor(const ProgressCallback &callback, double max_seconds);

    void report(const char *phase, Offset step, double residual);
    // As report, but says whether to go on instead of throwing.
    bool allows(const char *phase, Offset step, double residual);
    // For the inside of long steps: counts the work done, and now and then looks at the clock.
    void poll(Offset work) {
        unpolled_work_ += work;
        if (unpolled_work_ > work_between_polls && !check(false))
            throw Interrupted{};
    }

    [[nodiscard]] bool stopped() const { return cancelled_ || timed_out_; }
    void throw_if_stopped() const {
        if (stopped())
            throw Interrupted{};
    }

    [[nodiscard]] double seconds() const;
    [[nodiscard]] bool cancelled() const { return cancelled_; }
    [[nodiscard]] bool timed_out() const { return timed_out_; }

  private:
    static constexpr Offset work_between_polls = 100000;
    static constexpr double seconds_between_callbacks = 0.1;
    bool check(bool new_step);

    ProgressCallback callback_;
    double max_seconds_, start_, last_callback_ = 0;
    const char *phase_ = "analysis";
    Offset step_ = 0, unpolled_work_ = 0;
    double residual_ = infinity;
    bool cancelled_ = false, timed_out_ = false;
};

} // namespace cbalance
