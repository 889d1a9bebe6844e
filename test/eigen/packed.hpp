// Arrays in the scalar type of one precision, as a C caller would hold them.
#pragma once

#include "eigen/dense.hpp"

#include <limits>
#include <stdexcept>
#include <tuple>

namespace cbalance::testing {

template <class T>
using RealOf = decltype(std::real(T{}));

template <class T>
concept RealScalar = std::is_floating_point_v<T>;

// Calls visit with a zero of the precision's type.
template <class Visit>
auto with_scalar(Precision precision, Visit visit) {
    if (is_complex(precision))
        return is_single(precision) ? visit(std::complex<float>{}) : visit(Complex{});
    return is_single(precision) ? visit(0.0F) : visit(0.0);
}

// Of the s, d, c and z routines, the one for T.
template <class T, class... Routines>
auto routine_for(Routines... routines) {
    constexpr size_t place = (RealScalar<T> ? 0 : 2) + (sizeof(RealOf<T>) == sizeof(float) ? 0 : 1);
    return std::get<place>(std::tuple(routines...));
}

template <class T>
T narrowed(Complex x) {
    if constexpr (RealScalar<T>)
        return static_cast<T>(x.real());
    else
        return static_cast<T>(x);
}

// Each column is followed by padding that holds NaN, so that a routine shows if it reads or writes there.
template <class T>
class Packed {
  public:
    explicit Packed(const Dense &a)
        : precision_(a.precision), rows_(a.rows), cols_(a.cols),
          values_(stride() * cols_ + padding, T(nan)) {
        for (size_t j = 0; j < cols_; ++j)
            for (size_t i = 0; i < rows_; ++i)
                values_[i + j * stride()] = narrowed<T>(a(i, j));
        ld = static_cast<int>(stride());
    }

    // An output, NaN until it is written.
    Packed(Precision precision, size_t rows, size_t cols)
        : precision_(precision), rows_(rows), cols_(cols),
          values_(stride() * cols + padding, T(nan)) {
        ld = static_cast<int>(stride());
    }

    T *data() { return values_.data(); }

    Dense unpack() const {
        Dense a(precision_, rows_, cols_);
        for (size_t k = 0; k < values_.size(); ++k) {
            if (const size_t i = k % stride(), j = k / stride(); i < rows_ && j < cols_)
                a(i, j) = values_[k];
            else if (!std::isnan(std::real(values_[k])) || std::imag(values_[k]) != 0)
                throw std::runtime_error("the padding of an array was written");
        }
        return a;
    }

    int ld;

  private:
    static constexpr size_t padding = 2;
    static constexpr RealOf<T> nan = std::numeric_limits<RealOf<T>>::quiet_NaN();
    size_t stride() const { return rows_ + padding; }

    Precision precision_;
    size_t rows_, cols_;
    std::vector<T> values_;
};

} // namespace cbalance::testing
