// Which demands a graph can meet, and which edges can then carry flow.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

struct Structure {
    // Inside a block, positive flows on all edges meet the demands. Edges between blocks can carry
    // nothing. The vertices of connected components with no solution are in no block.
    Blocks blocks;
    // Empty if all is feasible. Otherwise it marks a set whose demands sum to more than 0 and that no
    // edge of positive weight leaves, or one whose demands sum to less and that none enters.
    Buffer<bool> witness;
};

// Demands that are out of reach by less than about this fraction of themselves count as met.
inline double demand_slack(double tol) {
    return std::clamp(tol / 16, 16 * epsilon, 1e-9);
}

// demand is outflow minus inflow. The result is in context.lasting.
Structure analyse(Context &context, const Graph &graph, ConstVector demand);

} // namespace cbalance
