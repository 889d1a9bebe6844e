// Eigenvectors as LAPACK stores them: in a real matrix, a complex pair takes two columns, the real and
// the imaginary part of the vector whose eigenvalue has a positive imaginary part.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance {

// Calls visit(first column, number of columns) for each vector.
template <class T, class Visit>
void for_each_vector(Span<const ComplexOf<T>> w, Visit visit) {
    for (Vertex j = 0, width = 1; j < w.size(); j += width) {
        width = !is_complex<T> && w[j].imag() != 0 && j + 1 < w.size() ? 2 : 1;
        visit(j, width);
    }
}

// Multiplies row i of one vector by 2^(sign e_i), and the whole by whatever makes its 2-norm 1. Nothing
// overflows on the way. e may be empty, and 0 stays 0.
template <class T>
void rescale(Dense<T> v, ConstExponents e, Offset sign) {
    const auto shift = [&](Vertex i) { return e.empty() ? 0 : sign * e[i]; };
    Offset top = exponent_of(0.0);
    for (Vertex j = 0; j < v.cols; ++j)
        for (Vertex i = 0; i < v.rows; ++i)
            top = std::max(top, exponent_of(v(i, j)) + shift(i));
    long double squares = 0;
    for (Vertex j = 0; j < v.cols; ++j)
        for (Vertex i = 0; i < v.rows; ++i)
            squares += squared<long double>(v(i, j) = times_power_of_two(v(i, j), shift(i) - top));
    const auto inverse = static_cast<RealOf<T>>(squares > 0 ? 1 / std::sqrt(squares) : 0);
    for (Vertex j = 0; j < v.cols; ++j)
        for (T &value : v.column(j))
            value *= inverse;
}

template <class T>
void normalise(Span<T> x) {
    const auto n = static_cast<Vertex>(x.size());
    rescale<T>({x.data(), n, 1, n}, {}, 1);
}

// One vector, of one or two columns, as complex numbers.
template <class T>
ComplexOf<T> component(Dense<T> v, Vertex i) {
    return v.cols == 2 ? ComplexOf<T>(std::real(v(i, 0)), std::real(v(i, 1)))
                       : ComplexOf<T>(v(i, 0));
}

template <class T>
void set_component(Dense<T> v, Vertex i, ComplexOf<T> value) {
    if constexpr (is_complex<T>) {
        v(i, 0) = value;
    } else {
        v(i, 0) = value.real();
        if (v.cols == 2)
            v(i, 1) = value.imag();
    }
}

// Turns a complex vector so that its largest component is real.
template <class T>
void make_largest_real(Dense<T> v) {
    if (!is_complex<T> && v.cols == 1)
        return;
    Vertex largest = 0;
    for (Vertex i = 0; i < v.rows; ++i)
        if (squared<double>(component(v, i)) > squared<double>(component(v, largest)))
            largest = i;
    const RealOf<T> size = std::abs(component(v, largest));
    if (size == 0)
        return;
    const ComplexOf<T> turn = std::conj(component(v, largest)) / size;
    for (Vertex i = 0; i < v.rows; ++i)
        set_component(v, i, i == largest ? size : turn * component(v, i));
}

// Row i of the one becomes row order[i] of the other, in place.
template <class T>
void permute_rows(Arena &scratch, Span<const Vertex> order, Dense<T> v) {
    const Buffer<T> column(scratch, v.rows);
    for (Vertex j = 0; j < v.cols; ++j) {
        column.copy_from(v.column(j));
        for (Vertex i = 0; i < v.rows; ++i)
            v(order[i], j) = column[i];
    }
}

} // namespace cbalance
