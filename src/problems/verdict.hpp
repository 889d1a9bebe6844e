// The residual of the final factors, recomputed from them.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

// What the error of a vertex is relative to, and which edges count.
enum class Measure {
    inside_blocks, // its outflow plus inflow, edges between blocks left out
    of_demand,     // its demand
    of_volume      // the larger of the two, but only if it has a demand or an edge in its block
};

struct Verdict {
    double residual = 0;
    double bound = 0;     // the residual, allowing for the rounding in computing it
    double rounding = 0;  // the largest such allowance
    double imbalance = 0; // the sum of |outflow - inflow - demand|, or infinity
    Vertex worst = 0;
    LogSum squared_gradient, total_flow;
};

// Blocks without any vertices stand for a single one. Only this rank's vertices are judged.
Verdict judge(Context &context, const Graph &graph, ConstVector demand, ConstVector x,
              const Blocks &blocks, Measure measure);

// The outflows of the first vertices and the inflows of the last, and which vertices have no edges.
struct PlainSums {
    ConstVector out, in;
    Span<const bool> idle;
};

// The bound is infinite if some sum is so large or small that it would need logarithms.
Verdict judge_sums(const Team &team, const PlainSums &sums, ConstVector demand, ConstVector x,
                   Measure measure);

} // namespace cbalance
