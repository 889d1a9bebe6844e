// Mends eigenvectors whose residual grew when they were taken back from the scaled matrix.
#pragma once

#include "eigen/vectors.hpp"
#include "support/context.hpp"

namespace cbalance {

// Checks every vector against a. For one that fails, inverse iteration on (H - w I)^H (H - w I), with H
// the Hessenberg form of a itself, finds the vector of least residual; the better of the two is kept.
// Sets the statistics repaired and vector_residual. largest bounds the parts of the entries.
template <class T>
void check_and_repair(Context &context, Dense<const T> a, double largest,
                      const Spectrum<T> &spectrum);

} // namespace cbalance
