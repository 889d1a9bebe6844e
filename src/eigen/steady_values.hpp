// LAPACK's eigenvalues that are better than ours, although its spectrum as a whole is worse.
//
// On a graded matrix LAPACK can get a small eigenvalue to high relative accuracy, far inside our disc.
// Discs cannot tell that from a value that is wrong by less than their radius. But an accurate value is
// steady: it comes again when every rounding error is changed.
#pragma once

#include "eigen/dense.hpp"
#include "eigen/discs.hpp"
#include "support/context.hpp"

namespace cbalance {

template <class T>
class SteadyValues {
  public:
    // If any value is in doubt, this costs a solve of a, which LAPACK permuted or not.
    SteadyValues(Context &context, Dense<const T> a, bool permute, const Discs<RealOf<T>> &discs);

    // Whether LAPACK's eigenvalue j is steady to nearly all digits, unrefuted, and unlike any of ours.
    [[nodiscard]] bool must_keep(Vertex j) const;
    // For each centre, the steady value that takes its place, or -1. They are distinct, and can be
    // merged with the other centres into one spectrum. False if one that must be kept has no place.
    [[nodiscard]] bool find_places(Span<Vertex> partner) const;

  private:
    [[nodiscard]] double size(Vertex j) const { return modulus(discs_.lapack[j]); }
    [[nodiscard]] bool is_accurate(Vertex j) const { return jitter_[j] <= 4 * level_ * size(j); }
    // A centre this near counts as equal.
    [[nodiscard]] double tolerance(Vertex j) const {
        return std::max(3 * jitter_[j], level_ * size(j));
    }
    // Whether the value is unrefuted, and no centre is this near.
    [[nodiscard]] bool has_no_equal(Vertex j, double tolerance) const;
    void claim_centres(double harmless, Span<Vertex> partner) const;

    Arena &scratch_;
    Discs<RealOf<T>> discs_;
    Vertex n_;
    double level_;          // a relative difference that is not worth a solve
    Buffer<double> jitter_; // how far each value moved; empty if none was in doubt
};

} // namespace cbalance
