#include "eigen/spectrum.hpp"

#include "eigen/classical.hpp"
#include "eigen/vectors.hpp"

namespace cbalance {
namespace {

template <class T>
double length_of(Span<const T> x) {
    double squares = 0;
    for (const T &value : x)
        squares += squared<double>(value);
    return std::sqrt(squares);
}

// The power of 2 by which to multiply the scaled matrix, so that the QR iteration can square its
// entries. It is 0 for all but extreme matrices.
template <class T>
Offset safe_shift(Dense<const T> a, ConstExponents e) {
    Offset top = exponent_of(0.0);
    for (Vertex j = 0; j < a.cols; ++j)
        for (Vertex i = 0; i < a.rows; ++i)
            top = std::max(top, exponent_of(a(i, j)) + e[j] - e[i]);
    const Offset limit =
        -std::numeric_limits<RealOf<T>>::min_exponent / 2 - std::numeric_limits<RealOf<T>>::digits;
    return top < exponent_of(0.0) / 2 ? 0 : std::clamp(top, -limit, limit) - top;
}

} // namespace

template <class T>
Vertex solve_scaled(Arena &scratch, Dense<const T> a, ConstExponents e, lapack::Active active,
                    const Spectrum<T> &spectrum) {
    using Lapack = lapack::Routines<T>;
    const auto &[w, left, right] = spectrum;
    const Dense<T> z = right.cols > 0 ? right : left;
    const OwnedDense<T> b(scratch, a.rows, a.rows);
    const Offset shift = safe_shift(a, e);
    scale_dense<T>(scratch, a, e, shift, b);
    Lapack::hessenberg(scratch, b, active, z);
    const Vertex missing = Lapack::schur(scratch, b, active, w, z);
    if (missing == 0 && right.cols > 0 && left.cols > 0)
        left.copy_from(right.view());
    for (const bool is_left : {true, false}) {
        const Dense<T> v = is_left ? left : right;
        if (missing > 0 || v.cols == 0)
            continue;
        Lapack::eigenvectors(scratch, b, is_left, v);
        for_each_vector<T>(w, [&](Vertex j, Vertex width) {
            rescale(v.columns(j, j + width), e, is_left ? -1 : 1);
        });
    }
    for (ComplexOf<T> &value : w)
        value = times_power_of_two(value, -shift);
    return missing;
}

template <class T>
UnitProblem<T>::UnitProblem(Arena &scratch, Dense<const T> matrix,
                            Span<const ComplexOf<T>> eigenvalues)
    : a(scratch, matrix.rows, matrix.rows), w(copy_of(scratch, eigenvalues)), scratch_(scratch) {
    const RealOf<T> largest = largest_entry(matrix);
    const Offset shift = largest > 0 ? -exponent_of(largest) : 0;
    scale_dense<T>(scratch, matrix, {}, shift, a);
    for (ComplexOf<T> &value : w) {
        // A pair stays a pair, even if its imaginary part underflows.
        const bool paired = value.imag() != 0;
        value = times_power_of_two(value, shift);
        if (paired && value.imag() == 0)
            value.imag(std::numeric_limits<RealOf<T>>::denorm_min());
    }
    // The power method on a^H a, from the longest column, gives a lower bound on the 2-norm.
    const OwnedDense<T> x(scratch, a.rows, 2);
    for (Vertex j = 0; j < a.cols; ++j) {
        if (const double length = length_of<T>(a.column(j)); length >= norm_) {
            norm_ = length;
            x.column(0).copy_from(a.column(j));
        }
    }
    for (Vertex step = 0; step < 4; ++step) {
        const Vertex from = step % 2, to = 1 - from;
        normalise(x.column(from));
        lapack::Routines<T>::multiply(from == 0, a.view(), x.columns(from, from + 1).view(),
                                      x.columns(to, to + 1));
        norm_ = std::max({norm_, length_of<T>(x.column(to)), 1.0});
    }
}

template <class T>
void UnitProblem<T>::residuals(bool left, Dense<const T> v, Vertex first, Vector result) const {
    const OwnedDense<T> product(scratch_, v.rows, v.cols);
    lapack::Routines<T>::multiply(left, a.view(), v, product);
    result.fill(0);
    for_each_vector<T>(w.slice(first, first + v.cols), [&](Vertex j, Vertex width) {
        const ComplexOf<T> value = left ? std::conj(w[first + j]) : w[first + j];
        double squares = 0;
        for (Vertex i = 0; i < v.rows; ++i)
            squares += squared<double>(component(product.columns(j, j + width), i) -
                                       value * component(v.columns(j, j + width), i));
        result[j] = std::isfinite(squares) ? std::sqrt(squares) / norm_ : infinity;
    });
}

#define INSTANTIATE(T)                                                                             \
    template Vertex solve_scaled(Arena &, Dense<const T>, ConstExponents, lapack::Active,          \
                                 const Spectrum<T> &);                                             \
    template class UnitProblem<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
