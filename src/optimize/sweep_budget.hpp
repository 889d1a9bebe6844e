// When to stop sweeping.
#pragma once

#include "kernels/passes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace cbalance {

// Sweeps go on while their recent rate promises the goal for less than the price of what would come
// instead. Prices are in sweeps. A loose goal follows the path of a tight one, so that it ends no later:
// where a tight goal would give up, it goes on for no more than a third of the price, which its fewer Newton steps
// would save.
class SweepBudget {
  public:
    // Before the analysis, giving up costs only that: each block is then swept again.
    SweepBudget(const Rows &rows, Shape shape, bool any_demand, double goal, bool before_analysis)
        : goal_(goal) {
        // Long rows make a sweep cheaper, and not a chain or the analysis.
        const double row = static_cast<double>(rows.entries()) / std::max(rows.count, 1);
        const double length = std::min(row, 100.0);
        const bool square = shape == Shape::square;
        price_ = before_analysis ? (square ? 60 : 100) * (1 + length / 25)
                                 : (square ? 150 : 300) + 5 * length;
        extra_ = before_analysis ? (any_demand ? 16 : 4) * (1 + length / 25) : 0;
        provable_ = 0.1 / row;
        // The volumes of a flow are not known beforehand, so only a tight goal is likely to spare the analysis.
        if (before_analysis && square && any_demand)
            goal_ = std::min(goal, tight);
    }

    // After each sweep, with its worst error and the sum of all errors. Says whether to go on.
    bool allows(double worst, double total) {
        // Conjugate gradients do not lower the errors at every step.
        worst_ = std::min(worst_, worst);
        total_ = std::min(total_, total);
        const bool marked = ++done_ >= marks_[2].sweeps * 1.2 + 2;
        if (marked) {
            rate_ = std::log(marks_[0].total / total_) / (done_ - marks_[0].sweeps);
            marks_ = {marks_[1], marks_[2], Mark{done_, total_}};
        }
        if (worst <= goal_)
            return worst > tight && total > provable_ && --extra_ > 0 &&
                   reaches(total_, provable_, extra_);
        if (!marked)
            return true;
        // An early rate says little, and the sweeps have cost little, so the budget starts larger.
        const double early = std::max(1.0, price_ / (10 * done_));
        const bool tight_in_reach =
            done_ < 2 * price_ && reaches(worst_, std::min(goal_, tight), price_ * early * early);
        return tight_in_reach || reaches(worst_, goal_, price_ / 3 - done_);
    }

  private:
    // Whether the recent rate takes an error from here to there in that many sweeps.
    [[nodiscard]] bool reaches(double here, double there, double sweeps) const {
        return std::log(here / there) <= rate_ * sweeps;
    }

    static constexpr double tight = 1e-8;
    struct Mark {
        double sweeps = 0, total = infinity;
    };

    double goal_, price_;
    double extra_;    // sweeps beyond the goal that are worth sparing the analysis
    double provable_; // a sum of errors that is well below the share of one entry in its row
    double done_ = 0, worst_ = infinity, total_ = infinity, rate_ = infinity;
    std::array<Mark, 3> marks_;
};

} // namespace cbalance
