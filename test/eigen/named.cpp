// The specimens that have names.
#include "eigen/families.hpp"
#include "eigen/routines.hpp"

#include <numbers>
#include <numeric>

namespace cbalance::testing {
namespace {

using Wide = std::complex<long double>;
constexpr long double pi = std::numbers::pi_v<long double>;

template <class Formula>
Truth formula_for(size_t n, Formula eigenvalue) {
    Spectrum w;
    for (size_t k = 0; k < n; ++k)
        w.emplace_back(eigenvalue(static_cast<long double>(k)));
    return closed_form(w);
}

Dense constant_diagonals(Precision p, size_t n, Complex lower, Complex diagonal, Complex upper) {
    return tabulate(p, n, [&](size_t i, size_t j) {
        return i == j ? diagonal : i == j + 1 ? lower : i + 1 == j ? upper : 0.0;
    });
}

} // namespace

Specimen toeplitz(Precision p, size_t n, Complex lower, Complex diagonal, Complex upper) {
    const Wide root = std::sqrt(Wide(lower) * Wide(upper));
    // The sine makes the middle one exactly the diagonal.
    const auto eigenvalue = [&](long double k) {
        return Wide(diagonal) + 2 * std::sin(pi * (0.5L - (k + 1) / (n + 1))) * root;
    };
    return {constant_diagonals(p, n, lower, diagonal, upper), formula_for(n, eigenvalue)};
}

Specimen clement(Precision p, size_t n) {
    const auto entry = [&](size_t i, size_t j) {
        return static_cast<double>(i + 1 == j ? j : i == j + 1 ? n - i : 0);
    };
    return {tabulate(p, n, entry),
            formula_for(n, [&](long double k) { return Wide(2 * k + 1 - n); })};
}

Specimen jordan_with_corner(Precision p, size_t n, double diagonal, double corner) {
    Dense a = constant_diagonals(p, n, 0, diagonal, 1);
    if (n == 1)
        return a;
    a(n - 1, 0) = corner;
    const long double radius = std::pow(static_cast<long double>(corner), 1.0L / n);
    return {a, formula_for(n, [&](long double k) {
                return Wide(diagonal) + std::polar(radius, 2 * pi * k / n);
            })};
}

// sqrt(w) - 1 / sqrt(w) runs through the zeros of the Hermite polynomial He_n.
Specimen frank(Precision p, size_t n) {
    Vector beside;
    for (size_t k = 1; k < n; ++k)
        beside.push_back(std::sqrt(static_cast<double>(k)));
    Spectrum w;
    for (const double zero : lapack::symmetric_tridiagonal_spectrum(Vector(n), beside))
        w.emplace_back(std::exp(2 * std::asinh(zero / 2)));
    Truth truth = closed_form(w);
    truth.doubt *= static_cast<double>(n);
    const auto entry = [&](size_t i, size_t j) {
        return static_cast<double>(i <= j + 1 ? n - std::max(i, j) : 0);
    };
    return {tabulate(p, n, entry), truth};
}

Dense birth_death(Precision p, size_t n, double birth, double death, double spread,
                  Random &random) {
    Dense a(p, n, n);
    for (size_t i = 0; i + 1 < n; ++i) {
        a(i, i) -= a(i, i + 1) = birth * random.log_normal(spread);
        a(i + 1, i + 1) -= a(i + 1, i) = death * random.log_normal(spread);
    }
    return rounded(a, p);
}

Dense hatano_nelson(Precision p, size_t n, double drift, double disorder, Random &random) {
    Dense a = constant_diagonals(p, n, 1 / drift, 0, drift);
    for (size_t i = 0; i < n; ++i)
        a(i, i) = disorder * (2 * random.uniform() - 1);
    return rounded(a, p);
}

Dense gaussian(Precision p, size_t n, Random &random) {
    const auto entry = [&](size_t, size_t) {
        return Complex{random.normal(), is_complex(p) ? random.normal() : 0};
    };
    return rounded(tabulate(p, n, entry), p);
}

Dense randomly_permuted(const Dense &a, Random &random) {
    std::vector<size_t> order(a.rows);
    std::iota(order.begin(), order.end(), 0);
    for (size_t k = a.rows; k > 1; --k)
        std::swap(order[k - 1], order[random.below(k)]);
    return submatrix(a, order);
}

} // namespace cbalance::testing
