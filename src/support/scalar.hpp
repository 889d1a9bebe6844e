// What the four precisions have in common.
#pragma once

#include "support/span.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

namespace cbalance {

template <class T>
inline constexpr bool is_complex = !std::is_floating_point_v<std::remove_const_t<T>>;

template <class T>
using RealOf = decltype(std::real(T{}));
template <class T>
using ComplexOf = std::complex<RealOf<T>>;

// Calls INSTANTIATE(type) for each precision.
#define CBALANCE_EACH_SCALAR(INSTANTIATE)                                                          \
    INSTANTIATE(float)                                                                             \
    INSTANTIATE(double) INSTANTIATE(std::complex<float>) INSTANTIATE(std::complex<double>)

// Within a factor of sqrt(2) of the modulus, and cannot overflow.
template <class T>
RealOf<T> larger_part(T value) {
    return std::max(std::abs(std::real(value)), std::abs(std::imag(value)));
}

template <class Wide, class T>
Wide squared(T value) {
    const Wide real = std::real(value), imaginary = std::imag(value);
    if constexpr (is_complex<T>)
        return real * real + imaginary * imaginary;
    else
        return real * real;
}

// x y, without the standard product's recovery of infinities, which keeps loops from being vectorised.
template <class X, class Y>
X product_of(X x, Y y) {
    if constexpr (is_complex<X> && is_complex<Y>)
        return {x.real() * y.real() - x.imag() * y.imag(),
                x.real() * y.imag() + x.imag() * y.real()};
    else
        return x * y;
}

template <class T>
T conjugate(T value) {
    if constexpr (is_complex<T>)
        return std::conj(value);
    else
        return value;
}

template <class T>
T times_power_of_two(T value, Offset exponent) {
    if constexpr (is_complex<T>)
        return {times_power_of_two(value.real(), exponent),
                times_power_of_two(value.imag(), exponent)};
    else
        return std::ldexp(value, static_cast<int>(std::clamp<Offset>(exponent, -40000, 40000)));
}

// Of the larger part; far below any other for 0.
template <class T>
Offset exponent_of(T value) {
    return value == T(0) ? std::numeric_limits<Offset>::min() / 4 : std::ilogb(larger_part(value));
}

} // namespace cbalance
