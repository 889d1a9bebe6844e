// The similarity under which geev solves a second time: an order into irreducible blocks, and the exact
// balancing of each. Its exponents are integers, so their range has no limit.
#pragma once

#include "eigen/classical.hpp"
#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

template <class T>
class BlockBalancing {
  public:
    // Starts from the classical balancing. Sets the statistic blocks. If the call is stopped, the
    // blocks that remain keep their classical exponents.
    BlockBalancing(Context &context, Dense<const T> a, const ClassicalSolve<T> &classical);

    [[nodiscard]] Span<const Vertex> order() const { return members_.order(); }
    [[nodiscard]] Span<const Vertex> starts() const { return members_.starts(); }

  private:
    Blocks blocks_;
    BlockMembers members_;

  public:
    OwnedDense<T> ordered;   // a in that order, not yet scaled
    Buffer<Offset> exponent; // in that order
    bool differs;            // enough from what LAPACK solves for a gain to be possible
};

} // namespace cbalance
