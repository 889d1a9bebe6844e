// The guard: goes from the classical balancing towards the exact one, only as far as that is seen to
// help. Exact balancing gives some matrices all their digits back, and ruins others.
#pragma once

#include "eigen/probes.hpp"
#include "support/context.hpp"

namespace cbalance {

// In bits. Two scalings whose ratio spans no more than this cannot differ by more in any respect.
inline constexpr double least_gain = 5;

// What the caller asks of a scaling, beyond what the probes show.
class Conditions {
  public:
    virtual ~Conditions() = default;
    // Whether the exponents and the scaled entries fit their types.
    [[nodiscard]] virtual bool fits(ConstExponents /*e*/) const { return true; }
    // Bits by which the eigenvectors' residuals are too large. The probes' estimate is given.
    virtual double vector_excess(ConstExponents /*e*/, double estimate) { return estimate; }

    Sides protect;
    bool dense = false; // the matrix is stored dense, so no factorisation is too dear
};

// On entry e holds the classical exponents, and keeps them if the call is interrupted.
void improve_balancing(Context &context, const ComplexCsc &a, Conditions &conditions, Exponents e);

} // namespace cbalance
