#include "eigen/truth.hpp"

#include "common/checks.hpp"
#include "eigen/errors.hpp"
#include "eigen/exact.hpp"

#include <algorithm>
#include <cfloat>
#include <optional>

namespace cbalance::testing {
namespace {

// With a real diagonal and positive products a_ij a_ji, a tridiagonal matrix is similar to a
// symmetric one.
std::optional<Truth> by_symmetry(const Dense &a) {
    Vector diagonal, beside;
    for (size_t j = 0; j < a.rows; ++j) {
        for (size_t i = j + 2; i < a.rows; ++i)
            if (a(i, j) != 0.0 || a(j, i) != 0.0)
                return {};
        const Complex square = j > 0 ? a(j, j - 1) * a(j - 1, j) : 1;
        if (a(j, j).imag() != 0 || square.imag() != 0 || square.real() < 0 ||
            !std::isnormal(square.real()))
            return {};
        diagonal.push_back(a(j, j).real());
        if (j > 0)
            beside.push_back(std::sqrt(square.real()));
    }
    const Vector w = lapack::symmetric_tridiagonal_spectrum(diagonal, beside);
    Truth truth{{w.begin(), w.end()}};
    truth.doubt = 2 * static_cast<double>(a.rows) * DBL_EPSILON * spectral_radius(truth.w);
    return truth;
}

// How far the eigenvalues of a matrix with diagonal w and off-diagonal part e lie from w. A disc that
// is apart from the others stays so when its row is shrunk by t and its column grown by 1 / t. Discs
// that overlap hold their eigenvalues together.
double gershgorin_bound(const Spectrum &w, const Dense &e) {
    const size_t n = w.size();
    Vector radius(n);
    for (size_t j = 0; j < n; ++j)
        for (size_t i = 0; i < n; ++i)
            radius[i] += i == j ? 0 : std::abs(e(i, j));
    double apart = 0, overlapping = 0;
    for (size_t i = 0; i < n; ++i) {
        double t = 0;
        bool alone = true;
        for (size_t j = 0; j < n && alone; ++j) {
            if (j == i)
                continue;
            const double room = std::abs(w[i] - w[j]) - radius[i] - radius[j];
            alone = room > 0;
            t = std::max(t, 2 * std::abs(e(j, i)) / room);
        }
        if (alone)
            apart = std::max(apart, std::min(t, 1.0) * radius[i]);
        else
            overlapping += 2 * radius[i];
    }
    return apart + overlapping;
}

double largest_modulus(const Dense &a) {
    return spectral_radius(a.values);
}

// X^-1 A X = diag(w) + E, with E = X^-1 (A X - X diag(w)). Beside the discs, the bound counts the
// rounding in the residual and in X^-1, both of which grow with the condition of X.
Truth by_correction(const Dense &a) {
    const Eigensystem system = lapack::geev_unbalanced('N', 'V', a);
    if (system.status != 0)
        return {};
    const Dense x = complex_vectors(system.right, system.w), y = lapack::inverse(x);
    const Dense e = lapack::product(y, residual_matrix(a, system.w, x));
    const auto n = static_cast<double>(a.rows);
    const double condition = std::sqrt(n) * largest_modulus(y);
    const auto finite = [](Complex value) { return std::isfinite(std::abs(value)); };
    if (!std::ranges::all_of(e.values, finite) || n * DBL_EPSILON * condition > 1e-2)
        return {};
    Truth truth{system.w};
    for (size_t i = 0; i < a.rows; ++i)
        truth.w[i] += e(i, i);
    truth.doubt = gershgorin_bound(truth.w, e) + DBL_EPSILON * spectral_radius(truth.w) +
                  condition * n * DBL_EPSILON *
                      (n * n * DBL_EPSILON * largest_modulus(a) + largest_modulus(e));
    return truth;
}

Dense classically_balanced(const Dense &a) {
    return lapack::gebal('S', a).b;
}
Dense unchanged(const Dense &a) {
    return a;
}

// sufficient is the doubt, over the spectral radius, at which the search ends.
Truth estimate(const Dense &a, double sufficient) {
    if (const std::optional<Truth> truth = by_symmetry(a))
        return *truth;
    Truth best;
    for (const auto twin : {classically_balanced, unchanged}) {
        if (const Truth truth = by_correction(twin(a)); truth.doubt < best.doubt)
            best = truth;
        if (best.doubt <= sufficient * spectral_radius(best.w))
            break;
    }
    return best;
}

Truth irreducible_truth(const Dense &a, size_t largest_exact, double sufficient) {
    if (a.rows == 1)
        return {a.values, 0, true};
    if (a.rows <= largest_exact) {
        const std::optional<Truth> guess = by_symmetry(a);
        if (const auto w = exact_spectrum(a, guess ? guess->w : lapack::geev('N', 'N', a).w))
            return {*w, 2 * DBL_EPSILON * spectral_radius(*w), true};
    }
    return estimate(a, sufficient);
}

Truth by_blocks(const Dense &a, size_t largest_exact) {
    const Dense wide = rounded(a, is_complex(a.precision) ? Precision::z : Precision::d);
    const Components components = strong_components(moduli(a));
    std::vector<std::vector<size_t>> blocks(components.count);
    for (size_t i = 0; i < a.rows; ++i)
        blocks[components.label[i]].push_back(i);
    Truth whole{{}, 0, true};
    for (const std::vector<size_t> &block : blocks) {
        const Truth part =
            irreducible_truth(submatrix(wide, block), largest_exact, error_floor(a) / 10);
        whole.w.insert(whole.w.end(), part.w.begin(), part.w.end());
        whole.doubt = std::max(whole.doubt, part.doubt);
        whole.exact = whole.exact && part.exact;
    }
    return whole;
}

} // namespace

Truth closed_form(Spectrum w) {
    const double doubt = 4 * DBL_EPSILON * spectral_radius(w);
    return {std::move(w), doubt};
}

Truth computed_truth(const Dense &a) {
    return by_blocks(a, largest_exact_order);
}

Truth estimated_truth(const Dense &a) {
    return by_blocks(a, 0);
}

} // namespace cbalance::testing
