// Stamps a routine out in every precision and index width.
#pragma once

#include <complex>
#include <cstdint>

// DEFINE(letter, type of the values in the header, their C++ type, ...)
#define CBALANCE_REAL_PRECISIONS(DEFINE, ...)                                                      \
    DEFINE(s, float, float __VA_OPT__(, ) __VA_ARGS__)                                             \
    DEFINE(d, double, double __VA_OPT__(, ) __VA_ARGS__)

#define CBALANCE_COMPLEX_PRECISIONS(DEFINE, ...)                                                   \
    DEFINE(c, void, std::complex<float> __VA_OPT__(, ) __VA_ARGS__)                                \
    DEFINE(z, void, std::complex<double> __VA_OPT__(, ) __VA_ARGS__)

#define CBALANCE_PRECISIONS(DEFINE, ...)                                                           \
    CBALANCE_REAL_PRECISIONS(DEFINE, __VA_ARGS__) CBALANCE_COMPLEX_PRECISIONS(DEFINE, __VA_ARGS__)

// DEFINE(letter, type in the header, C++ type, suffix, index type)
#define CBALANCE_WIDTHS(PRECISIONS, DEFINE)                                                        \
    PRECISIONS(DEFINE, , int32_t) PRECISIONS(DEFINE, _64, int64_t)
