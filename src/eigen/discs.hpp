// The decision between LAPACK's eigenvalues and those of the exactly balanced matrix.
//
// Each of ours is the centre of a disc that holds a true eigenvalue, to first order. One of LAPACK's
// that lies in no disc is wrong by at least its distance from them, and so is one at least if a disc
// is empty. LAPACK's own condition numbers are not used: by luck of structure it often beats them.
#pragma once

#include "support/arena.hpp"
#include "support/function_ref.hpp"
#include "support/scalar.hpp"

namespace cbalance {

// The error that is reported, over the first-order estimate. The decision uses narrower discs.
inline constexpr double reported_margin = 32;

// A relative error that no solver promises to beat, for order n.
template <class Real>
double rounding_level(Vertex n) {
    return 10.0 * n * std::numeric_limits<Real>::epsilon();
}

template <class Real>
double largest_modulus(Span<const std::complex<Real>> values) {
    double largest = 0;
    for (const std::complex<Real> &value : values)
        largest = std::max(largest, std::abs(std::complex<double>(value)));
    return largest;
}

template <class Real>
class Discs {
  public:
    using Values = Span<const std::complex<Real>>;
    // As Jitter::is_steady.
    using IsSteady = FunctionRef<bool(Vertex, std::complex<Real>)>;

    // estimate is each centre's first-order error. With paired, the matrix is real, and conjugates are
    // adjacent in both lists.
    Discs(Arena &scratch, Values centres, ConstVector estimate, Values lapack, bool paired);

    // Whether LAPACK is shown to be more wrong than ours can be.
    [[nodiscard]] bool show_gain() const;

    // For each centre, the eigenvalue of LAPACK that may be the better one, or -1. Nothing is known
    // against such a value, and if it is small it may have the high relative accuracy that LAPACK
    // reaches on graded matrices. They are distinct.
    [[nodiscard]] Buffer<Vertex> unrefuted(IsSteady is_steady) const;
    // Drops partners until the rest can be merged with the other centres into one spectrum.
    void keep_whole_groups(Span<Vertex> partner) const;

    // A bound on the largest error of LAPACK's eigenvalues.
    [[nodiscard]] double lapack_error() const;

  private:
    [[nodiscard]] double radius(Vertex i) const;
    [[nodiscard]] double distance(Vertex i, Vertex j) const;
    template <class Reach>
    [[nodiscard]] Buffer<Vertex> match(Reach reach, IsSteady is_steady) const;
    [[nodiscard]] Vertex choose(Vertex i, double reach, Span<const bool> taken,
                                IsSteady is_steady) const;
    [[nodiscard]] bool drop_split_groups(Span<Vertex> partner) const;

    Arena &scratch_;
    Values centres_, lapack_;
    ConstVector estimate_;
    Vertex n_;
    bool paired_;
};

// An error bound over the largest modulus.
template <class Real>
double relative_error(double bound, Span<const std::complex<Real>> values) {
    const double largest = largest_modulus(values);
    return bound == 0 ? 0 : largest > 0 && largest < infinity ? bound / largest : infinity;
}

} // namespace cbalance
