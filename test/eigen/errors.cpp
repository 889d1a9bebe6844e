#include "eigen/errors.hpp"

#include "common/double_double.hpp"

#include <algorithm>
#include <span>
#include <tuple>

namespace cbalance::testing {
namespace {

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

// The exponent of the largest finite part, or 0.
int magnitude(std::span<const Complex> x) {
    double largest = 0;
    for (const Complex value : x)
        largest = std::max({largest, std::abs(value.real()), std::abs(value.imag())});
    return largest > 0 && std::isfinite(largest) ? std::ilogb(largest) : 0;
}

Spectrum shifted(std::span<const Complex> x, int exponent) {
    Spectrum y(x.size());
    std::ranges::transform(x, y.begin(),
                           [&](Complex z) { return times_power_of_two(z, exponent); });
    return y;
}

double length(std::span<const Complex> x) {
    const int exponent = magnitude(x);
    double sum = 0;
    for (const Complex value : shifted(x, -exponent))
        sum += std::norm(value);
    return std::scalbn(std::sqrt(sum), exponent);
}

std::span<const Complex> column(const Dense &a, size_t j) {
    return {&a.values[j * a.rows], a.rows};
}

// The nonzeros by rows, divided by the power of 2 that brings the largest near 1.
class Rows {
  public:
    explicit Rows(const Dense &a) : exponent(magnitude(a.values)), rows_(a.rows) {
        for (size_t j = 0; j < a.cols; ++j)
            for (size_t i = 0; i < a.rows; ++i)
                if (a(i, j) != 0.0)
                    rows_[i].emplace_back(j, times_power_of_two(a(i, j), -exponent));
    }

    // (A x - w x) / 2^exponent.
    Spectrum residual(std::span<const Complex> x, Complex w) const {
        Spectrum r(rows_.size());
        for (size_t i = 0; i < r.size(); ++i) {
            DoubleDouble re, im;
            const auto add = [&](Complex u, Complex v) {
                re += DoubleDouble(u.real()) * v.real();
                im += DoubleDouble(u.real()) * v.imag();
                if (u.imag() != 0) {
                    re -= DoubleDouble(u.imag()) * v.imag();
                    im += DoubleDouble(u.imag()) * v.real();
                }
            };
            for (const auto &[j, value] : rows_[i])
                add(value, x[j]);
            add(times_power_of_two(-w, -exponent), x[i]);
            r[i] = {double(re), double(im)};
        }
        return r;
    }

    const int exponent;

  private:
    std::vector<std::vector<std::pair<size_t, Complex>>> rows_;
};

// |A| / 2^rows.exponent, by the power method on A^H A from the column with the largest entry.
double two_norm(const Dense &a, const Rows &rows) {
    const auto size = [](Complex z) { return std::max(std::abs(z.real()), std::abs(z.imag())); };
    const auto largest = std::ranges::max_element(a.values, {}, size) - a.values.begin();
    Spectrum x(a.rows);
    x[static_cast<size_t>(largest) / a.rows] = 1;
    const Rows adjoint(conjugated(transposed(a)));
    double norm = 1;
    for (size_t step = 0; step < 12 && norm > 0; ++step) {
        x = (step % 2 == 0 ? rows : adjoint).residual(x, 0);
        norm = length(x);
        for (Complex &value : x)
            value /= norm;
    }
    return norm;
}

double worst_residual(const Dense &a, const Spectrum &w, const Dense &x) {
    if (x.cols == 0 || x.cols != w.size())
        return a.rows == 0 ? 0 : INFINITY;
    const Rows rows(a);
    double worst = 0;
    for (size_t j = 0; j < x.cols; ++j) {
        const Spectrum v = shifted(column(x, j), -magnitude(column(x, j)));
        const double ratio = length(rows.residual(v, w[j])) / length(v);
        if (!std::isfinite(ratio))
            return INFINITY;
        worst = std::max(worst, ratio);
    }
    return worst == 0 ? 0 : worst / two_norm(a, rows);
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

double relative_error(const Spectrum &computed, Complex truth) {
    double nearest = INFINITY;
    for (const Complex value : computed)
        nearest = std::min(nearest, std::abs(value - truth));
    return nearest / std::abs(truth);
}

double reconstruction_error(const Dense &a, const Eigensystem &system) {
    const Dense v = complex_vectors(system.right, system.w);
    const auto entry = [&](size_t i, size_t j) { return v(i, j) * system.w[j]; };
    Spectrum difference =
        lapack::product(tabulate(Precision::z, a.rows, entry), lapack::inverse(v)).values;
    std::ranges::transform(difference, a.values, difference.begin(), std::minus());
    const double size = length(difference);
    return size == 0 ? 0 : std::isfinite(size) ? size / length(a.values) : INFINITY;
}

Dense residual_matrix(const Dense &a, const Spectrum &w, const Dense &x) {
    const Rows rows(a);
    Dense r(Precision::z, x.rows, x.cols);
    for (size_t j = 0; j < x.cols; ++j)
        std::ranges::copy(shifted(rows.residual(column(x, j), w[j]), rows.exponent), &r(0, j));
    return r;
}

double right_residual(const Dense &a, const Spectrum &w, const Dense &vectors) {
    return worst_residual(a, w, complex_vectors(vectors, w));
}

double left_residual(const Dense &a, const Spectrum &w, const Dense &vectors) {
    return worst_residual(transposed(a), w, conjugated(complex_vectors(vectors, w)));
}

} // namespace cbalance::testing
