// Moving blocks apart, until the edges between them have all but vanished.
#pragma once

#include "problems/problem.hpp"

namespace cbalance {

// Calls visit(tail, head) for each edge between two blocks.
template <class Visit>
void for_each_vanishing(const Graph &graph, const Blocks &blocks, Visit visit) {
    if (blocks.count <= 1)
        return;
    for_each_edge(graph.edges(), [&](Vertex tail, Vertex head, Offset) {
        const Vertex from = blocks.of_vertex[tail], to = blocks.of_vertex[head];
        if (from != to && from != Blocks::none && to != Blocks::none)
            visit(tail, head);
    });
}

// Raises x on each block by the least amount that brings its incoming edges within their allowance.
void offset_blocks(Arena &scratch, Problem &problem, const Blocks &blocks,
                   const BlockMembers &members);

} // namespace cbalance
