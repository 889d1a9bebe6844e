#include "norm.hpp"

#include <cmath>
#include <limits>
#include <numbers>

namespace cbalance::tool {
namespace {

double log_modulus(const io::Matrix &matrix, std::size_t entry) {
    if (!matrix.is_complex)
        return std::log(std::abs(matrix.values[entry]));
    const double real = matrix.values[2 * entry];
    const double imag = matrix.values[2 * entry + 1];
    const double modulus = std::hypot(real, imag);
    return std::isfinite(modulus) ? std::log(modulus)
                                  : std::log(std::hypot(real / 2, imag / 2)) + std::numbers::ln2;
}

} // namespace

double log_norm(const io::Matrix &matrix, bool log_values, double p, std::span<const double> logx,
                std::span<const double> logy) {
    constexpr double log_zero = -std::numeric_limits<double>::infinity();
    double largest = log_zero;
    double sum = 0; // of exp(p (term - largest))
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        const double term = (log_values ? matrix.values[entry] : log_modulus(matrix, entry)) +
                            (logx.empty() ? 0 : logx[row] + logy[col]);
        if (term > largest) {
            sum = sum * std::exp(p * (largest - term)) + 1;
            largest = term;
        } else if (term > log_zero) {
            sum += std::exp(p * (term - largest));
        }
    });
    return largest + std::log(sum) / p;
}

} // namespace cbalance::tool
