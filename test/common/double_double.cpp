#include "common/double_double.hpp"

#include <numbers>

namespace cbalance::testing {
namespace {

DoubleDouble log_of_two() {
    return DoubleDouble(std::numbers::ln2) + 2.3190468138462996e-17;
}

} // namespace

// exp(x) = 2^k exp(r)^64, with r = (x - k log 2) / 64 small enough for ten terms of the series.
DoubleDouble exp(DoubleDouble x) {
    if (!(std::abs(x.high_) < 750))
        return std::exp(x.high_);
    const double k = std::round(x.high_ / std::numbers::ln2);
    const DoubleDouble r = (x - k * log_of_two()) * (1.0 / 64);
    DoubleDouble sum = 1;
    double coefficient = 1;
    for (int term = 10; term > 1; --term)
        sum = sum * r + (coefficient *= term);
    DoubleDouble less_one = sum * r / coefficient;
    for (int squaring = 0; squaring < 6; ++squaring)
        less_one = less_one * (less_one + 2);
    return ldexp(less_one + 1, static_cast<int>(k));
}

// One step of Newton's method, for the mantissa.
DoubleDouble log(DoubleDouble x) {
    if (!(x.high_ > 0) || std::isinf(x.high_))
        return std::log(x.high_);
    const int exponent = std::ilogb(x.high_);
    const DoubleDouble mantissa = ldexp(x, -exponent), guess = std::log(mantissa.high_);
    return exponent * log_of_two() + (guess + (mantissa * exp(-guess) - 1));
}

std::vector<double> rounded(const std::vector<DoubleDouble> &x) {
    std::vector<double> y(x.size());
    for (std::size_t k = 0; k < x.size(); ++k)
        y[k] = double(x[k]);
    return y;
}

} // namespace cbalance::testing
