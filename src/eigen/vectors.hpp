// Eigenvectors as LAPACK stores them: in a real matrix, a complex pair takes two columns, the real and
// the imaginary part of the vector whose eigenvalue has a positive imaginary part.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance {

template <class T>
struct Spectrum {
    Span<ComplexOf<T>> values;
    Dense<T> left, right; // no columns if not wanted

    [[nodiscard]] Dense<T> side(bool is_left) const { return is_left ? left : right; }
    [[nodiscard]] bool has_vectors() const { return left.cols + right.cols > 0; }
    // Where the Schur vectors go, on their way to becoming eigenvectors.
    [[nodiscard]] Dense<T> schur_vectors() const { return side(right.cols == 0); }
};

template <class T>
class OwnedSpectrum : public Spectrum<T> {
  public:
    OwnedSpectrum(Arena &arena, Vertex n, bool with_left, bool with_right)
        : values_(arena, n), left_(arena, n, with_left ? n : 0),
          right_(arena, n, with_right ? n : 0) {
        this->values = values_;
        this->left = left_;
        this->right = right_;
    }

  private:
    Buffer<ComplexOf<T>> values_;
    OwnedDense<T> left_, right_;
};

// Calls visit(first column, number of columns) for each vector.
template <class T, class Visit>
void for_each_vector(Span<const ComplexOf<T>> w, Visit visit) {
    for (Vertex j = 0, width = 1; j < w.size(); j += width) {
        width = !is_complex<T> && w[j].imag() != 0 && j + 1 < w.size() ? 2 : 1;
        visit(j, width);
    }
}

// A multiple of an eigenvalue. A pair stays a pair, even if its imaginary part underflowed.
template <class T>
ComplexOf<T> still_paired(ComplexOf<T> value, ComplexOf<T> multiple) {
    if (!is_complex<T> && value.imag() != 0 && multiple.imag() == 0)
        multiple.imag(std::copysign(std::numeric_limits<RealOf<T>>::denorm_min(), value.imag()));
    return multiple;
}

// Gives one vector the 2-norm 1, however small or large it is. 0 stays 0.
template <class T>
void normalise(Dense<T> v) {
    const auto multiply = [&](double factor) {
        for (Vertex j = 0; j < v.cols; ++j)
            for (T &value : v.column(j))
                value *= static_cast<RealOf<T>>(factor);
    };
    constexpr double far = std::is_same_v<RealOf<T>, float> ? 0x1p100 : 0x1p900;
    double length = length_of(v);
    if (length < 1 / far || length > far) {
        multiply(length < 1 ? far : 1 / far);
        length = length_of(v);
    }
    if (length > 0)
        multiply(1 / length);
}

// Multiplies row i of one vector by 2^(sign e_i), and normalises it. Nothing overflows on the way.
template <class T>
void rescale(Dense<T> v, ConstExponents e, Offset sign) {
    Offset top = exponent_of(0.0);
    for (Vertex j = 0; j < v.cols; ++j)
        for (Vertex i = 0; i < v.rows; ++i)
            top = std::max(top, exponent_of(v(i, j)) + sign * e[i]);
    for (Vertex j = 0; j < v.cols; ++j)
        for (Vertex i = 0; i < v.rows; ++i)
            v(i, j) = times_power_of_two(v(i, j), sign * e[i] - top);
    normalise(v);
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
