// The specimens that have names.
#include "eigen/exact.hpp"
#include "eigen/families.hpp"
#include "eigen/routines.hpp"

#include <cfloat>
#include <numbers>
#include <numeric>

namespace cbalance::testing {
namespace {

constexpr double pi = std::numbers::pi;

template <class Formula>
Truth formula_for(size_t n, Formula eigenvalue) {
    Spectrum w;
    for (size_t k = 0; k < n; ++k)
        w.emplace_back(eigenvalue(static_cast<double>(k), static_cast<double>(n)));
    return closed_form(w);
}

Dense constant_diagonals(Precision p, size_t n, Complex lower, Complex diagonal, Complex upper) {
    return tabulate(p, n, [&](size_t i, size_t j) {
        return i == j ? diagonal : i == j + 1 ? lower : i + 1 == j ? upper : 0.0;
    });
}

} // namespace

Truth Specimen::best_truth() const {
    const bool can_improve = have_exact_arithmetic() && a.rows <= largest_exact_order;
    return truth && (truth->exact || !can_improve) ? *truth : computed_truth(a);
}

Specimen toeplitz(Precision p, size_t n, Complex lower, Complex diagonal, Complex upper) {
    // The product alone could leave the range.
    const int shift =
        (std::ilogb(std::abs(lower) + DBL_MIN) + std::ilogb(std::abs(upper) + DBL_MIN)) / 2;
    const auto near_one = [&](Complex x) { return times_power_of_two(x, -shift); };
    const Complex root = times_power_of_two(std::sqrt(near_one(lower) * near_one(upper)), shift);
    // The sine makes the middle one exactly the diagonal.
    const auto eigenvalue = [&](double k, double order) {
        return diagonal + 2 * std::sin(pi * (order - 1 - 2 * k) / (2 * order + 2)) * root;
    };
    return {constant_diagonals(p, n, lower, diagonal, upper), formula_for(n, eigenvalue)};
}

Specimen clement(Precision p, size_t n) {
    const auto entry = [&](size_t i, size_t j) {
        return static_cast<double>(i + 1 == j ? j : i == j + 1 ? n - i : 0);
    };
    return {tabulate(p, n, entry),
            formula_for(n, [](double k, double order) { return 2 * k + 1 - order; })};
}

Specimen jordan_with_corner(Precision p, size_t n, double diagonal, double corner) {
    Dense a = constant_diagonals(p, n, 0, diagonal, 1);
    if (n == 1)
        return a;
    a(n - 1, 0) = corner;
    return {a, formula_for(n, [&](double k, double order) {
                // The second factor undoes the rounding of 1 / order.
                double radius = std::pow(corner, 1 / order);
                radius *= std::pow(corner / std::pow(radius, order), 1 / order);
                return diagonal + std::polar(radius, 2 * pi * std::remainder(k, order) / order);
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
