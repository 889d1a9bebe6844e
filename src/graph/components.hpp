// Strong and weak components.
#pragma once

#include "graph/graph.hpp"

namespace cbalance {

// The strong components, in topological order. Where carried is not empty, an edge whose slots
// hold a positive number there can also be walked backwards.
Blocks strong_components(Arena &scratch, Arena &result, const Adjacency &edges,
                         ConstVector carried);
// Those of a square matrix.
Blocks strong_components(Arena &scratch, Arena &result, const Rows &rows);

// The connected components, directions ignored, of the edges whose ends have the same label. order gets
// the vertices of one component after another, each breadth first.
Blocks weak_components(Arena &arena, const Adjacency &edges, Span<const Offset> label,
                       Span<Vertex> order);

} // namespace cbalance
