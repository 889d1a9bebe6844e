// Solves (H - w I) x = b for many shifts w at once, with H upper Hessenberg.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance {

// The numbers of type T that make one of type Work.
template <class Work, class T>
inline constexpr Vertex parts_of = std::is_same_v<Work, T> ? 1 : 2;

// Row k of x is the right-hand side for shifts[k], and becomes a multiple of the solution. Work is T,
// or its complex twin. The entries of h and x are at most about 1, and the matrices may be singular.
template <class T, class Work>
void solve_shifted(Arena &scratch, Dense<const T> h, Span<const Work> shifts, Dense<Work> x);

} // namespace cbalance
