// Argument checks that the eigenvalue routines share.
#pragma once

#include "api/checks.hpp"
#include "eigen/gebal.hpp"
#include "kernels/kernels.hpp"

#include <cinttypes>
#include <cstring>

namespace cbalance {

// The letter in upper case, if it is one of those allowed.
inline char require_letter(char letter, const char *allowed, int position, const char *name) {
    const char upper =
        letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    if (upper == '\0' || std::strchr(allowed, upper) == nullptr)
        refuse(position, name, "'%c' is not one of the letters %s",
               upper >= ' ' && upper <= '~' ? letter : '?', allowed);
    return upper;
}

inline BalanceJob require_job(char letter) {
    const char job = require_letter(letter, "NPSB", 2, "job");
    return {job == 'P' || job == 'B', job == 'S' || job == 'B'};
}

// An array at position, and its leading dimension after it.
template <class T>
Dense<T> require_dense(T *data, Vertex rows, Vertex cols, Offset stride, int position,
                       const char *name, const char *stride_name) {
    require_array(data, std::min(rows, cols), position, name);
    if (stride < std::max(rows, 1))
        refuse(position + 1, stride_name, "%" PRId64 " is less than %d", stride, std::max(rows, 1));
    return {data, rows, cols, require_size(stride, position + 1, stride_name, most_vertices + 1)};
}

// The largest magnitude of a real or imaginary part; infinity if any is not finite.
template <class T>
double largest_part(Dense<const T> a) {
    const bool contiguous = a.stride == a.rows;
    const Offset length = (is_complex<T> ? 2 : 1) * Offset{a.rows} * (contiguous ? a.cols : 1);
    double largest = 0;
    for (Vertex j = 0; j < (contiguous ? 1 : a.cols) && length > 0; ++j)
        largest = std::max(
            largest, largest_magnitude(reinterpret_cast<const RealOf<T> *>(&a(0, j)), length));
    return largest;
}

// Returns largest_part(a).
template <class T>
double require_finite(Dense<const T> a, int position, const char *name) {
    const double largest = largest_part(a);
    for (Vertex j = 0; largest == infinity && j < a.cols; ++j)
        for (Vertex i = 0; i < a.rows; ++i)
            if (const T value = a(i, j);
                !std::isfinite(std::real(value)) || !std::isfinite(std::imag(value)))
                refuse(position, name, "entry (%d, %d) is %s", i + 1, j + 1,
                       std::isnan(std::real(value)) || std::isnan(std::imag(value)) ? "NaN"
                                                                                    : "infinite");
    return largest;
}

// Where the eigenvalues go: one complex array, or two real ones.
template <class T>
struct Eigenvalues {
    T *values, *imaginary;

    void require(Offset n) const {
        require_array(values, n, 7, is_complex<T> ? "w" : "wr");
        if (!is_complex<T>)
            require_array(imaginary, n, 8, "wi");
    }
    void load(Span<ComplexOf<T>> w) const {
        for (Offset j = 0; j < w.size(); ++j)
            w[j] = {std::real(values[j]),
                    is_complex<T> ? std::imag(values[j]) : std::real(imaginary[j])};
    }
    void store(Span<const ComplexOf<T>> w) const {
        for (Offset j = 0; j < w.size(); ++j) {
            if constexpr (is_complex<T>) {
                values[j] = w[j];
            } else {
                values[j] = w[j].real();
                imaginary[j] = w[j].imag();
            }
        }
    }
};

// These routines take their scratch from the heap, and ask for the least workspace that there is.
inline constexpr Offset token_workspace = 1;

// A guard that was cut short has left the classical balancing, which is a valid result.
inline Status eigen_status(const Context &context) {
    const bool cancelled = context.monitor.cancelled();
    if (!cancelled && !context.monitor.timed_out())
        return Status::ok;
    context.message.next().append(
        "%s, so the guard or the repair was cut short; the results are complete",
        cancelled ? "cancelled by the progress callback" : "max_seconds ran out");
    return cancelled ? Status::cancelled : Status::not_converged;
}

} // namespace cbalance
