// Arithmetic with twice the digits of double, and its range, for checks that must not share the
// library's rounding errors. It is the same on every processor.
#pragma once

#include <cmath>
#include <compare>
#include <vector>

namespace cbalance::testing {

// The unevaluated sum of two doubles, of which the first is the sum rounded (Dekker, 1971). The
// error of an operation is a few epsilon times its result, or for a sum, times its larger term.
class DoubleDouble {
  public:
    static constexpr double epsilon = 0x1p-104;

    constexpr DoubleDouble(double value = 0) : high_(value) {}
    explicit operator double() const { return high_; }

    friend DoubleDouble operator-(DoubleDouble x) { return {-x.high_, -x.low_}; }
    friend DoubleDouble operator+(DoubleDouble x, DoubleDouble y) {
        const double sum = x.high_ + y.high_, part = sum - x.high_;
        return corrected(sum, ((x.high_ - (sum - part)) + (y.high_ - part)) + (x.low_ + y.low_));
    }
    friend DoubleDouble operator-(DoubleDouble x, DoubleDouble y) { return x + -y; }
    friend DoubleDouble operator*(DoubleDouble x, DoubleDouble y) {
        const double product = x.high_ * y.high_;
        return corrected(product, std::fma(x.high_, y.high_, -product) +
                                      (x.high_ * y.low_ + x.low_ * y.high_));
    }
    friend DoubleDouble operator/(DoubleDouble x, DoubleDouble y) {
        const double quotient = x.high_ / y.high_;
        return corrected(quotient, (x - quotient * y).high_ / y.high_);
    }
    DoubleDouble &operator+=(DoubleDouble y) { return *this = *this + y; }
    DoubleDouble &operator-=(DoubleDouble y) { return *this = *this - y; }
    DoubleDouble &operator/=(DoubleDouble y) { return *this = *this / y; }
    friend std::partial_ordering operator<=>(DoubleDouble x, DoubleDouble y) {
        return x.high_ == y.high_ ? x.low_ <=> y.low_ : x.high_ <=> y.high_;
    }
    friend bool operator==(DoubleDouble x, DoubleDouble y) = default;

    friend DoubleDouble abs(DoubleDouble x) { return x.high_ < 0 ? -x : x; }
    friend DoubleDouble ldexp(DoubleDouble x, int exponent) {
        return corrected(std::ldexp(x.high_, exponent), std::ldexp(x.low_, exponent));
    }
    friend DoubleDouble sqrt(DoubleDouble x) {
        const double root = std::sqrt(x.high_);
        return corrected(root, (x - DoubleDouble(root) * root).high_ / (2 * root));
    }
    // Good to 28 digits: of the result for exp, and of the larger of it and 1 for log.
    friend DoubleDouble exp(DoubleDouble x);
    friend DoubleDouble log(DoubleDouble x);

  private:
    constexpr DoubleDouble(double high, double low) : high_(high), low_(low) {}

    // An infinite operand or result spoils the correction, and the result is then that of double.
    static DoubleDouble corrected(double value, double correction) {
        const double high = value + correction;
        return std::isfinite(high) ? DoubleDouble(high, correction - (high - value)) : value;
    }

    double high_, low_ = 0;
};

std::vector<double> rounded(const std::vector<DoubleDouble> &x);

} // namespace cbalance::testing
