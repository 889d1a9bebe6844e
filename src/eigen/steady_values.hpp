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

// For each centre, the steady eigenvalue of LAPACK that should take its place, or -1. They are distinct.
// One that is steady to fewer than nearly all digits counts only within harmless of a centre.
// If any value is in doubt, this costs a solve of a, which LAPACK permuted or not.
template <class T>
Buffer<Vertex> steady_values(Context &context, Dense<const T> a, bool permute,
                             const Discs<RealOf<T>> &discs, double harmless);

// Adds or drops partners until they can be merged with the other centres into one spectrum. With
// paired, the matrix is real, and conjugates are adjacent in both lists.
template <class Real>
void make_groups_whole(Arena &scratch, const Discs<Real> &discs, bool paired, Span<Vertex> partner);

} // namespace cbalance
