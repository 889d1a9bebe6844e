#include "eigen/errors.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace cbalance::testing {
namespace {

using Wide = std::complex<long double>;
using WideVector = std::vector<Wide>;

static_assert(std::numeric_limits<long double>::digits >= 64,
              "the checks need a long double with more digits and range than double");

constexpr size_t none = SIZE_MAX;

// Bottleneck assignment. Each row grows an alternating tree by its shortest edge, until that ends
// in a free column. No matching can do without an edge as long as the longest one taken.
class Bottleneck {
  public:
    Bottleneck(const Spectrum &x, const Spectrum &y)
        : x_(x), y_(y), row_of_(x.size(), none), col_of_(x.size(), none) {
        for (size_t row = 0; row < x.size(); ++row)
            match(row);
    }
    double distance() const { return std::sqrt(longest_); }

  private:
    void match(size_t row) {
        const size_t n = x_.size();
        Vector slack(n, INFINITY);
        std::vector<size_t> parent(n, none);
        std::vector<char> reached(n, 0);
        const auto rank = [&](size_t j) {
            return std::tuple(std::max(slack[j], longest_), row_of_[j] != none, slack[j]);
        };
        size_t col = none;
        for (; row != none; row = row_of_[col]) {
            col = none;
            for (size_t j = 0; j < n; ++j) {
                if (reached[j])
                    continue;
                if (const double square = std::norm(x_[row] - y_[j]); square < slack[j])
                    slack[j] = square, parent[j] = row;
                if (col == none || rank(j) < rank(col))
                    col = j;
            }
            reached[col] = 1;
            longest_ = std::max(longest_, slack[col]);
        }
        while (col != none) {
            row_of_[col] = parent[col];
            std::swap(col, col_of_[parent[col]]);
        }
    }

    const Spectrum &x_, &y_;
    std::vector<size_t> row_of_, col_of_;
    double longest_ = 0;
};

// The nonzeros by rows, for products in long double.
class Rows {
  public:
    explicit Rows(const Dense &a) : real_(a.rows), imaginary_(a.rows) {
        for (size_t j = 0; j < a.cols; ++j) {
            for (size_t i = 0; i < a.rows; ++i) {
                if (a(i, j).real() != 0)
                    real_[i].emplace_back(j, a(i, j).real());
                if (a(i, j).imag() != 0)
                    imaginary_[i].emplace_back(j, a(i, j).imag());
            }
        }
    }

    // A x - w x.
    WideVector residual(const Complex *x, Complex w) const {
        WideVector r(real_.size());
        for (size_t i = 0; i < r.size(); ++i)
            r[i] = dot(real_[i], x) + Wide(0, 1) * dot(imaginary_[i], x) - Wide(w) * Wide(x[i]);
        return r;
    }

  private:
    using Row = std::vector<std::pair<size_t, double>>;

    static Wide dot(const Row &row, const Complex *x) {
        long double re = 0, im = 0;
        for (const auto &[j, value] : row) {
            re += static_cast<long double>(value) * x[j].real();
            im += static_cast<long double>(value) * x[j].imag();
        }
        return {re, im};
    }

    std::vector<Row> real_, imaginary_;
};

template <class T>
long double length(const T *x, size_t n) {
    long double sum = 0;
    for (size_t i = 0; i < n; ++i)
        sum += std::norm(Wide(x[i]));
    return std::sqrt(sum);
}

// The power method on A^H A, from the longest column.
long double two_norm(const Dense &a) {
    const size_t n = a.rows;
    std::vector<long double> lengths(n);
    for (size_t j = 0; j < n; ++j)
        lengths[j] = length(&a.values[j * n], n);
    Spectrum x(n);
    x[static_cast<size_t>(std::ranges::max_element(lengths) - lengths.begin())] = 1;
    const std::array sides{Rows(a), Rows(conjugated(transposed(a)))};
    long double norm = 1;
    for (size_t step = 0; step < 12 && norm > 0; ++step) {
        const WideVector y = sides[step % 2].residual(x.data(), 0);
        norm = length(y.data(), n);
        std::ranges::transform(y, x.begin(), [&](Wide value) { return Complex(value / norm); });
    }
    return norm;
}

double worst_residual(const Dense &a, const Spectrum &w, const Dense &x) {
    const size_t n = a.rows;
    if (x.cols == 0 || x.cols != w.size())
        return n == 0 ? 0 : INFINITY;
    const Rows rows(a);
    long double worst = 0;
    for (size_t j = 0; j < x.cols; ++j) {
        const Complex *v = &x.values[j * n];
        const long double ratio = length(rows.residual(v, w[j]).data(), n) / length(v, n);
        if (!std::isfinite(ratio))
            return INFINITY;
        worst = std::max(worst, ratio);
    }
    return worst == 0 ? 0 : static_cast<double>(worst / two_norm(a));
}

} // namespace

double error_floor(const Dense &a) {
    return 10 * static_cast<double>(a.rows) * epsilon(a.precision);
}

double spectral_radius(const Spectrum &w) {
    double radius = 0;
    for (const Complex x : w)
        radius = std::max(radius, std::abs(x));
    return radius;
}

double eigenvalue_error(const Spectrum &computed, const Spectrum &truth) {
    const double radius = spectral_radius(truth);
    Spectrum x = computed, y = truth;
    for (Spectrum *set : {&x, &y}) {
        for (Complex &value : *set) {
            value /= radius > 0 ? radius : 1;
            if (!std::isfinite(4 * std::norm(value)))
                return INFINITY;
        }
    }
    return x.size() == y.size() ? Bottleneck(x, y).distance() : INFINITY;
}

Dense residual_matrix(const Dense &a, const Spectrum &w, const Dense &x) {
    const Rows rows(a);
    Dense r(Precision::z, x.rows, x.cols);
    for (size_t j = 0; j < x.cols; ++j)
        std::ranges::transform(rows.residual(&x.values[j * x.rows], w[j]), &r(0, j),
                               [](Wide value) { return Complex(value); });
    return r;
}

double right_residual(const Dense &a, const Spectrum &w, const Dense &vectors) {
    return worst_residual(a, w, complex_vectors(vectors, w));
}

double left_residual(const Dense &a, const Spectrum &w, const Dense &vectors) {
    return worst_residual(transposed(a), w, conjugated(complex_vectors(vectors, w)));
}

} // namespace cbalance::testing
