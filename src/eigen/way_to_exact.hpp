// The scalings between the classical balancing and the exact one.
#pragma once

#include "eigen/complex_csc.hpp"
#include "support/context.hpp"

namespace cbalance {

// In bits. Two scalings whose ratio spans no more than this cannot differ by more in any respect.
inline constexpr double least_gain = 5;

class WayToExact {
  public:
    // Balances a exactly in the 2-norm. Entries between irreducible blocks are made no larger than
    // the rest, rather than to vanish. Throws Interrupted if the call is stopped.
    WayToExact(Context &context, const ComplexCsc &a, ConstExponents classical);

    // The bits that the ratio of the two scalings spans.
    [[nodiscard]] double width() const { return width_; }
    // The exponents at this share of the way. They last until the next call.
    ConstExponents at(double share);
    // About the largest share whose exponents pass the test, or 0.
    double farthest(FunctionRef<bool(ConstExponents)> fits);

  private:
    Buffer<Offset> classical_, exponents_;
    Buffer<double> way_;
    double width_;
};

// Tells the user why a gain in the eigenvalues was passed up.
void explain_worse_vectors(Message &message);
void explain_lack_of_range(Message &message);

} // namespace cbalance
