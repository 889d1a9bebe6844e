// In a cold scaling with long rows, nearly all flows are negligible. Leaving their entries out makes
// every step many times cheaper, but the result holds only if they are still negligible there.
#pragma once

#include "solve/method.hpp"

#include <optional>

namespace cbalance {

// Solves the block on the entries that matter near x, which is a good start, and checks the result on
// all of them. The values are logarithms. kept gets the entries that were used. Gives no ending if too many
// matter, if those left out keep coming back, or if it stalls; x is then no worse a start than it was.
std::optional<Ending> solve_pruned(Context &context, const Block &block, double depth,
                                   Effort &effort, Entries &kept);

} // namespace cbalance
