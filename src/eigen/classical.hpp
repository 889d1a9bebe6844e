// The classical balancing of xGEBAL: Osborne's sweeps in the 2-norm by powers of 2, with the diagonal
// counted, that take a step only if it gains 5%.
#pragma once

#include "eigen/complex_csc.hpp"
#include "support/context.hpp"
#include "support/sums.hpp"

namespace cbalance {

// Binary exponents between which a precision loses nothing, as LAPACK has them: 2^-970 .. 2^970 in double.
template <class T>
inline constexpr Offset safe_exponent =
    2 - std::numeric_limits<RealOf<T>>::min_exponent - std::numeric_limits<RealOf<T>>::digits;

// Beyond this, not even long double could hold the sums of squares.
inline constexpr Offset most_classical_exponent = 3000;

// The interval that each exponent must stay in. It always holds 0.
struct ExponentBounds {
    Buffer<Offset> low, high;
};

// Sets e to the classical exponents. Returns whether exact balancing is known to give much the same,
// which a few more sweeps show for ordinary dense matrices. largest bounds the real and imaginary parts of the entries.
template <class T>
bool balance_classically(Context &context, Dense<const T> a, double largest,
                         const ExponentBounds &bounds, Exponents e);

// The same rule for a sparse matrix, whose norms stay within 2^-safe .. 2^safe. It stops after a
// fixed number of sweeps, since a long graded chain could take millions.
void balance_classically(Context &context, const ComplexCsc &a, Offset safe, Exponents e);

} // namespace cbalance
