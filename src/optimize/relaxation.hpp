// How far sweeps should overshoot, and how many more they will need.
#pragma once

#include "kernels/kernels.hpp"

#include <cmath>
#include <utility>

namespace cbalance {

// Near the solution, sweeps are Gauss-Seidel on the Hessian. Young's theory of over-relaxation, exact
// for bipartite graphs, then turns a rate of 1 - d into about 1 - 2 sqrt(d). The plain rate is inferred
// from the observed one, every few sweeps.
class Relaxation {
  public:
    // The step is multiplied by this.
    [[nodiscard]] double omega() const { return omega_; }

    void observe(const SweepResult &result) {
        error_ = result.error;
        if (++waited_ < window_)
            return;
        const double gain = result.total_error / std::exchange(total_error_, result.total_error);
        // The first errors are those of the input, and give no rate.
        if (gain > 0)
            adapt(std::pow(gain, 1.0 / waited_));
        waited_ = 0;
        // The larger omega is, the longer its change takes to settle.
        window_ = 2 + static_cast<int>(1 / (2 - omega_));
    }

    // 0 until there is a rate to go by.
    [[nodiscard]] double sweeps_to(double goal) const {
        return rate_ < 1 ? std::log(goal / error_) / std::log(rate_) : infinity;
    }

  private:
    void adapt(double seen) {
        // No rate beats omega - 1 for long, and one near it means that omega is at its best or past it.
        rate_ = std::min(seen, omega_ - 1);
        if (seen <= std::pow(omega_ - 1, 0.6))
            return;
        const double plain = (seen + omega_ - 1) * (seen + omega_ - 1) / (seen * omega_ * omega_);
        const double best = seen < 1 ? 2 / (1 + std::sqrt(std::max(1 - plain, 0.0))) : 2;
        omega_ = std::min(best, 1.95);
        rate_ = best - 1;
    }

    double omega_ = 1, rate_ = 0, error_ = 1, total_error_ = infinity;
    int window_ = 2, waited_ = 0;
};

} // namespace cbalance
