// xGEBAL's job for a sparse matrix.
#pragma once

#include "eigen/complex_csc.hpp"
#include "eigen/lapack.hpp"

namespace cbalance {

struct SparseBalancing {
    Buffer<Vertex> order;    // the original index at each new place
    Buffer<Vertex> start;    // of each diagonal block, and then the size
    Buffer<Offset> exponent; // by original index
};

// The binary exponents that the caller's precision holds: safely, and at all.
struct PrecisionRange {
    Offset safe, lowest, highest;
};

SparseBalancing csrbal(Context &context, BalanceJob job, const ComplexCsc &a,
                       const PrecisionRange &range);

} // namespace cbalance
