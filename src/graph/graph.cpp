#include "graph/graph.hpp"

#include <numeric>

namespace cbalance {

BlockMembers::BlockMembers(Arena &arena, const Blocks &blocks)
    : start_(arena, Offset{blocks.count} + 1, 0), members_(arena, blocks.of_vertex.size()) {
    // next[b] goes from the start of block b to its end, which is where the following block starts.
    Vertex *next = start_.data() + 1;
    for (const Vertex block : blocks.of_vertex)
        if (block != Blocks::none)
            ++next[block];
    std::exclusive_scan(next, next + blocks.count, next, 0);
    for (Vertex v = 0; v < blocks.of_vertex.size(); ++v)
        if (blocks.of_vertex[v] != Blocks::none)
            members_[next[blocks.of_vertex[v]]++] = v;
}

} // namespace cbalance
