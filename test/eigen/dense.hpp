// The dense matrix of the eigenvalue tests: one type for all four precisions.
#pragma once

#include "common/matrix.hpp"

#include <array>
#include <complex>
#include <string>

namespace cbalance::testing {

using Complex = std::complex<double>;
using Spectrum = std::vector<Complex>;

// LAPACK's letters.
enum class Precision : char { s = 's', d = 'd', c = 'c', z = 'z' };
inline constexpr std::array all_precisions{Precision::s, Precision::d, Precision::c, Precision::z};

constexpr bool is_complex(Precision p) {
    return p == Precision::c || p == Precision::z;
}
constexpr bool is_single(Precision p) {
    return p == Precision::s || p == Precision::c;
}
constexpr double epsilon(Precision p) {
    return is_single(p) ? 0x1p-23 : 0x1p-52;
}

// By columns. The precision chooses the routine that the matrix is passed to.
struct Dense {
    Dense() = default;
    Dense(Precision p, size_t m, size_t n) : precision(p), rows(m), cols(n), values(m * n) {}

    Complex &operator()(size_t i, size_t j) { return values[i + j * rows]; }
    Complex operator()(size_t i, size_t j) const { return values[i + j * rows]; }
    bool operator==(const Dense &) const = default;

    Precision precision = Precision::d;
    size_t rows = 0;
    size_t cols = 0;
    std::vector<Complex> values;
};

// The square matrix with the entries entry(i, j).
template <class Formula>
Dense tabulate(Precision precision, size_t n, Formula entry) {
    Dense a(precision, n, n);
    for (size_t j = 0; j < n; ++j)
        for (size_t i = 0; i < n; ++i)
            a(i, j) = entry(i, j);
    return a;
}

inline Complex times_power_of_two(Complex x, int64_t exponent) {
    return {std::scalbln(x.real(), exponent), std::scalbln(x.imag(), exponent)};
}

Dense identity(Precision precision, size_t n);
Dense square_of(Precision precision, const Matrix &a);
Dense load_dense(const std::string &path); // in d or z, as the file says
Dense rounded(Dense a, Precision precision);
Dense transposed(const Dense &a);
Dense conjugated(Dense a);
Dense submatrix(const Dense &a, const std::vector<size_t> &order);   // a[order_i, order_j]
Dense similar(const Dense &a, const std::vector<int64_t> &exponent); // a_ij 2^(e_j - e_i)
Matrix moduli(const Dense &a);                                       // zeros left out

// Two diagonal blocks, and an entry above and one below the diagonal where they meet.
Dense joined(const Dense &first, const Dense &second, double above, double below);

// Complex eigenvectors from LAPACK's storage, which in s and d splits a pair over two columns.
Dense complex_vectors(const Dense &v, const Spectrum &w);

} // namespace cbalance::testing
