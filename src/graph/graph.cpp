#include "graph/graph.hpp"

namespace cbalance {

BlockMembers::BlockMembers(Arena &arena, const Blocks &blocks)
    : blocks_(blocks), start_(arena, Offset{blocks.count} + 1, 0),
      members_(arena, blocks.of_vertex.size()), place_(arena, blocks.of_vertex.size()) {
    const Span<const Vertex> block = blocks.of_vertex;
    for (Vertex v = 0; v < block.size(); ++v)
        if (block[v] != Blocks::none)
            place_[v] = start_[block[v] + 1]++;
    for (Vertex b = 0; b < blocks.count; ++b)
        start_[b + 1] += start_[b];
    for (Vertex v = 0; v < block.size(); ++v)
        if (block[v] != Blocks::none)
            members_[start_[block[v]] + place_[v]] = v;
}

Graph BlockMembers::subgraph(Arena &arena, const Graph &graph, Vertex block) const {
    const Span<const Vertex> members = (*this)[block];
    const Adjacency edges = graph.edges();
    Offset slots = 0;
    for (const Vertex v : members)
        slots += edges.last(v) - edges.first(v);
    Graph part{{arena, 2 * members.size() + 1}, {arena, slots}, {arena, slots}};
    Offset list = 0, slot = 0;
    for (const Vertex v : members) {
        part.tails += v < graph.tails ? 1 : 0;
        for (const Offset source : {2 * Offset{v}, 2 * Offset{v} + 1}) {
            part.offset[list++] = slot;
            for (Offset k = graph.offset[source]; k < graph.offset[source + 1]; ++k) {
                if (blocks_.of_vertex[graph.neighbor[k]] == block) {
                    part.neighbor[slot] = place_[graph.neighbor[k]];
                    part.log_weight[slot++] = graph.log_weight[k];
                }
            }
        }
    }
    part.offset[list] = slot;
    return part;
}

} // namespace cbalance
