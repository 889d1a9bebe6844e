// Soft margins. A penalty rho replaces the term -r x of a row in the objective by rho r exp(-x / rho),
// so the row's target becomes r exp(-x / rho). A column has x of the other sign.
#pragma once

#include "support/span.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {

// 1 / rho for each side, so 0 for a hard margin. The sign of a demand tells its side.
struct Softness {
    // A margin this soft is free: its x is too small to change a flow.
    static constexpr double most = 1e100;

    double rows = 0, cols = 0;

    static Softness of_penalties(double of_rows, double of_cols) {
        return {std::min(1 / std::abs(of_rows), most), std::min(1 / std::abs(of_cols), most)};
    }
    // With the weights w^t, the same problem has the penalties t rho.
    [[nodiscard]] Softness at_exponent(double t) const { return {rows / t, cols / t}; }

    [[nodiscard]] bool any() const { return rows > 0 || cols > 0; }
    [[nodiscard]] double at(double demand) const { return demand > 0 ? rows : cols; }
    [[nodiscard]] bool is_free(double demand) const { return demand != 0 && at(demand) >= most; }
    // By how much x lowers the logarithm of the target.
    [[nodiscard]] double relief(double demand, double x) const {
        return demand > 0 ? rows * x : demand < 0 ? -cols * x : 0;
    }
    [[nodiscard]] double log_target(double demand, double x) const {
        return std::log(std::abs(demand)) - relief(demand, x);
    }
    // The x at which a vertex meets its target, given the x at which it would meet a hard one.
    [[nodiscard]] double soften(double demand, double hard_x) const {
        return hard_x / (1 + at(demand));
    }
};

// Adding a constant to all x changes no flow, but it does change soft targets, and can make the totals of
// the two sides equal. gap is the logarithm of their ratio, and falls at that rate. Under a large penalty
// the constant is large and costs digits, so a gap that the tolerance allows is left to the targets.
struct Translation {
    double move = 0, gap_left = 0;

    Translation(double gap, double rate, double tolerance) {
        const double exact = gap / rate;
        if (std::abs(exact) <= 1 || std::abs(gap) > std::min(tolerance / 8, 1e-9))
            move = std::isfinite(gap) ? std::clamp(exact, -1 / epsilon, 1 / epsilon) : 0;
        else if (std::isfinite(gap))
            gap_left = gap;
    }
};

} // namespace cbalance
