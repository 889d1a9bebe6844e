// When to give up sweeps for Newton's method.
#pragma once

#include "support/span.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace cbalance {

// Sweeps go on while their recent rate promises the goal for less than the price of Newton's method.
class SweepBudget {
  public:
    // The price is in sweeps.
    SweepBudget(double price, double goal) : price_(price), goal_(goal) {}

    // After each sweep, with its worst error and the sum of all errors. Says whether to go on.
    bool allows(double worst, double total) {
        // Conjugate gradients do not lower the errors at every step.
        worst_ = std::min(worst_, worst);
        total_ = std::min(total_, total);
        if (++done_ < marks_[2].sweeps * 1.2 + 2)
            return true;
        const Mark old = marks_[0];
        marks_ = {marks_[1], marks_[2], Mark{done_, total_}};
        const double rate = std::log(old.total / total_) / (done_ - old.sweeps);
        // An early rate says little, and the sweeps have cost little.
        const double doubt = std::max(1.0, price_ / (10 * done_));
        return done_ < 2 * price_ && std::log(worst_ / goal_) <= rate * price_ * doubt * doubt;
    }

  private:
    struct Mark {
        double sweeps = 0, total = infinity;
    };

    double price_, goal_, done_ = 0, worst_ = infinity, total_ = infinity;
    std::array<Mark, 3> marks_;
};

} // namespace cbalance
