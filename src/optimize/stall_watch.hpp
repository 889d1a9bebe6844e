// Tells an iteration that is slow from one that only stirs its rounding errors.
#pragma once

#include "support/span.hpp"

namespace cbalance {

class StallWatch {
  public:
    explicit StallWatch(int patience) : patience_(patience) {}

    // After each step. Far from the solution the residual need not fall, so advanced says whether
    // the step gained in some other way.
    void record(double residual, bool advanced) {
        const bool gained = advanced || residual < 0.9 * mark_;
        mark_ = gained ? residual : mark_;
        idle_steps_ = gained ? 0 : idle_steps_ + 1;
    }
    [[nodiscard]] bool stalled() const { return idle_steps_ >= patience_; }

  private:
    int patience_, idle_steps_ = 0;
    double mark_ = infinity;
};

} // namespace cbalance
