// The decisions of box-constrained Newton that need no matrix: the radius, the accuracy of the
// linear solve, and the length of the step.
#pragma once

#include <algorithm>
#include <cmath>

namespace cbalance {

// The step solves (H + diag(|g| / radius)) z = -g. By the maximum principle |z| <= radius in every
// coordinate, and the added term fades as g does.
class BoxRadius {
  public:
    // What sweeps leave of a small residual is smooth, and a small box would hold it back.
    explicit BoxRadius(double residual = 1)
        : radius_(std::clamp(4 / (residual * residual), 4.0, 1024.0)) {}

    [[nodiscard]] double value() const { return radius_; }
    // After a step of length t along z, whose largest coordinate was reach.
    void update(double t, double reach) {
        // A box far larger than the steps holds nothing back but the drift that rounding drives.
        if (t >= 1 && radius_ >= std::max(1024.0, 16 * reach))
            return;
        radius_ =
            t >= 1 ? radius_ * 4 : std::min(radius_ * t, std::max(4 * t * reach, radius_ / 64));
        radius_ = std::clamp(radius_, 1.0, 1e12);
    }

  private:
    double radius_;
};

// By how much the linear solve must lower the residual, for convergence of order 3/2.
inline double forcing_term(double residual, double goal) {
    return std::min(0.1, std::max(std::sqrt(residual), 0.3 * goal / residual));
}

// The change of a convex function along a line, and its derivative.
struct LinePoint {
    double change, slope;
};

// A step length near the minimum of the line, 1 if that will do, or 0 if nothing descends. at(t)
// gives a LinePoint; slope < 0 is the derivative at 0.
template <class At>
double search_line(double slope, At at) {
    const auto descends = [&](double t, const LinePoint &point) {
        return point.change <= 1e-4 * t * slope;
    };
    double t = 1;
    LinePoint point = at(t);
    if (descends(t, point)) {
        // Far from the solution an exponential falls by only 1/e in a Newton step, so go on. But
        // not without end: where rounding makes the demands infeasible, the function has no minimum.
        for (int doubling = 0; doubling < 10 && point.slope < (t == 1 ? 0.25 * slope : 0);
             ++doubling) {
            const LinePoint further = at(2 * t);
            if (!(further.change < point.change))
                break;
            t *= 2;
            point = further;
        }
        return t;
    }
    for (int halving = 0; halving < 60; ++halving) {
        t /= point.change < -1e6 * slope ? 2 : 4;
        point = at(t);
        if (descends(t, point))
            return t;
    }
    return 0;
}

} // namespace cbalance
