// xGEBAL's rule for a sparse matrix: Osborne's sweeps in the 2-norm by powers of 2, with the diagonal
// counted, that take a step only if it gains 5%.
#pragma once

#include "eigen/complex_csc.hpp"
#include "support/context.hpp"

namespace cbalance {

// Norms stay within 2^-safe .. 2^safe. It stops after a fixed number of sweeps, since a long graded
// chain could take millions.
void balance_classically(Context &context, const ComplexCsc &a, Offset safe, Exponents e);

} // namespace cbalance
