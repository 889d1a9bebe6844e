// Which demands a network can meet, and which edges can then carry flow.
#pragma once

#include "graph/network.hpp"
#include "support/context.hpp"

namespace cbalance {

struct Structure {
    // Inside a block, positive flows on all edges meet the demands, once the block's surplus is gone.
    // Edges between blocks can carry nothing. The vertices of connected components with no solution
    // are in no block.
    Blocks blocks;
    // Empty if all is feasible. Otherwise it marks a set whose demands sum to more than 0 and that no
    // live edge leaves, or one whose demands sum to less and that none enters.
    Buffer<bool> witness;
    Offset edges_between = 0; // live edges between blocks
};

// A component has a solution if moving each demand by at most demand_slack(tol) gives it one.
// The result is in context.lasting.
Structure analyse(Context &context, const Network &network);

} // namespace cbalance
