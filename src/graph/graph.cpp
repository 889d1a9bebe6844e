#include "graph/graph.hpp"

#include <numeric>

namespace cbalance {

void Blocks::keep(Arena &scratch, FunctionRef<bool(Vertex)> wanted) {
    const Buffer<Vertex> number(scratch, std::exchange(count, 0), none);
    for (Vertex v = 0; v < of_vertex.size(); ++v)
        if (of_vertex[v] != none && wanted(v))
            number[of_vertex[v]] = 0;
    for (Vertex &block : number)
        block = block == none ? block : count++;
    for (Vertex &block : of_vertex)
        block = block == none ? block : number[block];
}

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
