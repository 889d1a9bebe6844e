// Hill climbing towards a matrix on which a promised result is worse than LAPACK's.
#pragma once

#include "eigen/survey.hpp"

namespace cbalance::testing {

struct Climb {
    Dense a;          // the matrix that came closest
    Comparison worst; // on it
    size_t trials = 0;
};

// Starts from a member of any family, and keeps each mutation that does not lower the worst ratio.
// It ends at a loss, or when the ratio has long stopped rising. The arguments settle the result.
Climb climb(uint64_t seed, size_t largest_order);

} // namespace cbalance::testing
