#include "eigen/residuals.hpp"

#include "eigen/lapack.hpp"
#include "support/sums.hpp"

namespace cbalance {
namespace {

template <class T>
Offset shift_for(double largest) {
    constexpr double far = std::is_same_v<RealOf<T>, float> ? 0x1p30 : 0x1p200;
    return largest > far || (largest > 0 && largest < 1 / far) ? -exponent_of(largest) : 0;
}

} // namespace

template <class T>
Residuals<T>::Residuals(Arena &scratch, Dense<const T> a, double largest)
    : scratch_(scratch), shift_(shift_for<T>(largest)),
      scaled_(scratch, a.rows, shift_ != 0 ? a.cols : 0), a_(shift_ != 0 ? scaled_.view() : a) {
    if (shift_ != 0)
        scale_dense<T>(scratch, a, {}, shift_, scaled_);
    // A step of the power method on a^H a, from the longest column, gives a lower bound on the 2-norm.
    Vertex longest = 0;
    for (Vertex j = 0; j < a.cols; ++j) {
        if (const double length = length_of(a_.columns(j, j + 1)); length > norm_) {
            norm_ = length;
            longest = j;
        }
    }
    const OwnedDense<T> x(scratch, a.rows, 2);
    const Dense<T> row = x.columns(0, 1), column = x.columns(1, 2);
    lapack::Routines<T>::multiply(true, a_, a_.columns(longest, longest + 1), row);
    normalise(row);
    lapack::Routines<T>::multiply(false, a_, row.view(), column);
    norm_ = norm_ > 0 ? std::max(norm_, length_of(column)) : 1;
}

template <class T>
Buffer<double> Residuals<T>::of(bool left, Span<const ComplexOf<T>> w, Dense<const T> v) const {
    Buffer<double> result(scratch_, v.cols, 0);
    const OwnedDense<T> product(scratch_, v.rows, v.cols);
    lapack::Routines<T>::multiply(left, a_, v, product);
    for_each_vector<T>(w, [&](Vertex j, Vertex width) {
        const ComplexOf<T> given = left ? std::conj(w[j]) : w[j];
        const ComplexOf<T> value = shift_ != 0 ? times_power_of_two(given, shift_) : given;
        const Dense<const T> x = v.columns(j, j + width), ax = product.view().columns(j, j + width);
        double squares = 0, length = 0;
        for (Vertex i = 0; i < v.rows; ++i) {
            squares += squared<double>(component(ax, i) - product_of(value, component(x, i)));
            length += squared<double>(component(x, i));
        }
        result[j] = std::isfinite(squares) && length > 0 ? std::sqrt(squares) / norm_ : infinity;
    });
    return result;
}

template <class T>
double Residuals<T>::worst(const Spectrum<T> &spectrum, bool left) const {
    const Dense<T> v = spectrum.side(left);
    return v.cols > 0 ? extent_of(of(left, spectrum.values, v.view())).high : 0;
}

#define INSTANTIATE(T) template class Residuals<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
