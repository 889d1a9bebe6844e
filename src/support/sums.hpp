// Sums that keep what plain addition would lose.
#pragma once

#include "support/span.hpp"

#include <cmath>

namespace cbalance {

// Knuth's two-sum: as accurate as a sum in twice the precision.
class CompensatedSum {
  public:
    void add(double term) {
        const double sum = sum_ + term;
        const double kept = sum - sum_;
        lost_ += (sum_ - (sum - kept)) + (term - kept);
        sum_ = sum;
    }
    [[nodiscard]] double value() const { return std::isfinite(sum_) ? sum_ + lost_ : sum_; }

  private:
    double sum_ = 0, lost_ = 0;
};

// A sum of exponentials of any range, held as exp(top) * mantissa.
struct LogSum {
    double top = -infinity, mantissa = 0;

    void add(const LogSum &term) {
        if (term.top > top)
            *this = {term.top, term.mantissa + relative_to(term.top)};
        else
            mantissa += term.relative_to(top);
    }
    void add(double log_term) { add(LogSum{log_term, log_term > -infinity ? 1.0 : 0.0}); }
    // The sum divided by exp(unit).
    [[nodiscard]] double relative_to(double unit) const {
        if (mantissa == 0 || top == unit)
            return mantissa;
        return mantissa * std::exp(top - unit);
    }
    [[nodiscard]] double log() const { return top + std::log(mantissa); }
};

// The smallest and the largest of some numbers.
struct Extent {
    double low = infinity, high = -infinity;

    void add(double value) {
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    [[nodiscard]] bool empty() const { return low > high; }
    [[nodiscard]] double width() const { return empty() ? 0 : high - low; }
    [[nodiscard]] double middle() const { return empty() ? 0 : low / 2 + high / 2; }
    [[nodiscard]] double magnitude() const { return empty() ? 0 : (high > -low ? high : -low); }
};

inline Extent merge(const Extent &a, const Extent &b) {
    return {a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

inline Extent extent_of(ConstVector values) {
    Extent extent;
    for (const double value : values)
        extent.add(value);
    return extent;
}

} // namespace cbalance
