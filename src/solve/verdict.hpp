// The residual of the final factors, recomputed from them.
#pragma once

#include "graph/plain_weights.hpp"
#include "graph/structure.hpp"

namespace cbalance {

// What the error of a vertex is relative to, and which edges count.
enum class Measure {
    inside_blocks, // its outflow plus inflow, edges between blocks left out
    of_demand,     // its demand
    of_volume      // the larger of the two, but only if it has a demand or an edge in its block
};

struct Verdict {
    double residual = 0;
    double bound = 0;    // the residual, allowing for the rounding in computing it
    double rounding = 0; // the largest such allowance
    Vertex worst = 0;
    LogSum squared_gradient, total_flow;
};

// The two differ only in where they read the flows. The second judges one block, or this rank's
// share of it.
Verdict judge(Context &context, PlainWeights &weights, ConstVector x, const Structure &structure,
              Measure measure);
Verdict judge(const Graph &graph, ConstVector demand, Softness softness, ConstVector x,
              Measure measure);

} // namespace cbalance
