// The structure of a solved problem, read from its flows.
#pragma once

#include "problems/problem.hpp"

namespace cbalance {

// Sets the blocks, if the flows prove that all vertices but the idle ones are one feasible block.
// factor is exp(x) of the rows and then exp(-x) of the columns, and the verdict is that of x.
bool prove_single_block(Context &context, const Problem &problem, ConstVector factor,
                        Span<const bool> idle, const Verdict &verdict, Blocks &blocks);

} // namespace cbalance
