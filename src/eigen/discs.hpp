// The decision between LAPACK's eigenvalues and those of the exactly balanced matrix.
//
// Each of ours is the centre of a disc that holds a true eigenvalue, to first order. One of LAPACK's
// that lies in no disc is wrong by at least its distance from them, and so is one at least if a disc
// is empty. LAPACK's own condition numbers are not used: by luck of structure it often beats them.
#pragma once

#include "support/arena.hpp"
#include "support/scalar.hpp"

namespace cbalance {

// The error that is reported, over the first-order estimate. The decision uses narrower discs.
inline constexpr double reported_margin = 32;

// A relative error that no solver promises to beat, for order n.
template <class Real>
double rounding_level(Vertex n) {
    return 10.0 * n * std::numeric_limits<Real>::epsilon();
}

// std::abs, but quick in the usual range.
template <class Real>
double modulus(std::complex<Real> z) {
    const double square = squared<double>(z);
    return std::isnormal(square) ? std::sqrt(square) : std::abs(std::complex<double>(z));
}

template <class Real>
double largest_modulus(Span<const std::complex<Real>> values) {
    double largest = 0;
    for (const std::complex<Real> &value : values)
        largest = std::max(largest, modulus(value));
    return largest;
}

template <class Real>
struct Discs {
    Span<const std::complex<Real>> centres, lapack;
    ConstVector estimate; // each centre's first-order error

    [[nodiscard]] Vertex size() const { return static_cast<Vertex>(centres.size()); }
    // Wider discs would miss gains.
    [[nodiscard]] double radius(Vertex i) const { return 4 * estimate[i]; }
    // From centre i to LAPACK's eigenvalue j.
    [[nodiscard]] double distance(Vertex i, Vertex j) const {
        return modulus(std::complex<double>(centres[i]) - std::complex<double>(lapack[j]));
    }
    // A value beyond twice the radius is worse than the centre.
    [[nodiscard]] bool may_be_better(Vertex i, Vertex j) const {
        return distance(i, j) <= 2 * radius(i);
    }

    // Whether LAPACK is shown to be more wrong than ours can be.
    [[nodiscard]] bool show_gain(Arena &scratch) const;
    // A bound on the largest error of LAPACK's eigenvalues.
    [[nodiscard]] double lapack_error(Arena &scratch) const;
};

// An error bound over the largest modulus.
template <class Real>
double relative_error(double bound, Span<const std::complex<Real>> values) {
    const double largest = largest_modulus(values);
    return bound == 0 ? 0 : largest > 0 && largest < infinity ? bound / largest : infinity;
}

} // namespace cbalance
