// Dense column-major matrices in any of the four precisions.
#pragma once

#include "support/arena.hpp"
#include "support/scalar.hpp"

namespace cbalance {

template <class T>
struct Dense {
    T *data = nullptr;
    Vertex rows = 0, cols = 0, stride = 1;

    T &operator()(Offset i, Offset j) const { return data[i + j * stride]; }
    [[nodiscard]] Span<T> column(Offset j) const { return {data + j * stride, rows}; }
    [[nodiscard]] Dense columns(Vertex first, Vertex last) const {
        return {data + Offset{first} * stride, rows, last - first, stride};
    }
    // The square block on the diagonal, from first to before last.
    [[nodiscard]] Dense block(Vertex first, Vertex last) const {
        return {data + first + Offset{first} * stride, last - first, last - first, stride};
    }
    [[nodiscard]] Dense<const T> view() const { return {data, rows, cols, stride}; }
    void copy_from(Dense<const T> source) const {
        for (Vertex j = 0; j < cols; ++j)
            column(j).copy_from(source.column(j));
    }
};

template <class T>
class OwnedDense : public Dense<T> {
  public:
    OwnedDense(Arena &arena, Vertex m, Vertex n)
        : Dense<T>{nullptr, m, n, std::max(m, 1)}, store_(arena, Offset{m} * n) {
        this->data = store_.data();
    }
    OwnedDense(Arena &arena, Dense<const T> source) : OwnedDense(arena, source.rows, source.cols) {
        this->copy_from(source);
    }

  private:
    Buffer<T> store_;
};

template <class T>
Dense<T> as_column(Span<T> x) {
    const auto n = static_cast<Vertex>(x.size());
    return {x.data(), n, 1, std::max(n, 1)};
}

// Binary exponents between which a precision loses nothing, as LAPACK has them: 2^-970 .. 2^970 in double.
template <class T>
inline constexpr Offset safe_exponent =
    2 - std::numeric_limits<RealOf<T>>::min_exponent - std::numeric_limits<RealOf<T>>::digits;

// Scaling by exponents e turns a_ij into a_ij 2^(e_j - e_i).
using Exponents = Span<Offset>;
using ConstExponents = Span<const Offset>;

template <class T>
RealOf<T> largest_entry(Dense<const T> a) {
    RealOf<T> largest = 0;
    for (Vertex j = 0; j < a.cols; ++j)
        for (const T &value : a.column(j))
            largest = std::max(largest, larger_part(value));
    return largest;
}

// The Frobenius norm, which is the length of a vector of one or two columns.
template <class T>
double length_of(Dense<T> a) {
    using Value = std::conditional_t<is_complex<T>, std::complex<double>, double>;
    const auto in_units = [&](double unit) {
        double squares = 0;
        for (Vertex j = 0; j < a.cols; ++j)
            for (const auto &value : a.column(j))
                squares += squared<double>(Value(value) * unit);
        return std::sqrt(squares);
    };
    const double plain = in_units(1);
    const double unit = plain > 0x1p500 ? 0x1p-600 : plain < 0x1p-450 ? 0x1p600 : 1;
    return unit == 1 ? plain : in_units(unit) / unit;
}

// b_ij = a[order_i, order_j].
template <class T>
OwnedDense<T> reordered(Arena &arena, Dense<const T> a, Span<const Vertex> order) {
    OwnedDense<T> b(arena, a.rows, a.cols);
    for (Vertex j = 0; j < a.cols; ++j)
        for (Vertex i = 0; i < a.rows; ++i)
            b(i, j) = a(order[i], order[j]);
    return b;
}

// b_ij = a_ij 2^(e_j - e_i + shift), rounded at most once. b may be a, and e may be empty.
template <class T>
void scale_dense(Arena &scratch, Dense<const T> a, ConstExponents e, Offset shift, Dense<T> b) {
    using Real = RealOf<T>;
    Offset reach = std::abs(shift);
    for (const Offset exponent : e)
        reach = std::max(reach, 2 * std::abs(exponent) + std::abs(shift));
    const auto at = [&](Vertex i) { return e.empty() ? 0 : e[i]; };
    const Buffer<Real> inverse(scratch, a.rows);
    for (Vertex i = 0; i < a.rows; ++i)
        inverse[i] = times_power_of_two(Real{1}, -at(i));
    for (Vertex j = 0; j < a.cols; ++j) {
        const Real factor = times_power_of_two(Real{1}, at(j) + shift);
        if (reach < -std::numeric_limits<Real>::min_exponent)
            for (Vertex i = 0; i < a.rows; ++i)
                b(i, j) = a(i, j) * (factor * inverse[i]);
        else
            for (Vertex i = 0; i < a.rows; ++i)
                b(i, j) = times_power_of_two(a(i, j), at(j) - at(i) + shift);
    }
}

} // namespace cbalance
