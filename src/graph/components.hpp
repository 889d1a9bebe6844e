// Strong and weak components.
#pragma once

#include "graph/graph.hpp"

namespace cbalance {

// The strong components, in topological order. Where carried is not empty, an edge whose slots
// hold a positive number there can also be walked backwards.
Blocks strong_components(Arena &scratch, Arena &result, const Adjacency &edges,
                         ConstVector carried);

// For each vertex, the first vertex of its connected component, directions ignored. Edges of weight
// 0 do not connect.
Buffer<Vertex> weak_components(Arena &arena, const Graph &graph);

} // namespace cbalance
