#include "graph/components.hpp"

#include <btf.h>

#include <limits>

namespace cbalance {
namespace {

// SuiteSparse 5 calls its wide integer SuiteSparse_long, and later versions int64_t.
template <class Integer>
Integer integer_of(Integer (*)(Integer, Integer *, Integer *, Integer *, Integer *, Integer *,
                               Integer *));
using WideInteger = decltype(integer_of(btf_l_strongcomp));

template <class Integer, class Btf>
void run_btf(Btf strongcomp, Arena &scratch, const Adjacency &edges, ConstVector carried,
             Offset arcs, Blocks &blocks) {
    // BTF reads columns and makes the matrix upper triangular, so column v lists the arcs into v.
    const Offset n = edges.size;
    const Buffer<Integer> start(scratch, n + 1), source(scratch, arcs + 1);
    Integer count = 0;
    for (Vertex v = 0; v < n; ++v) {
        start[v] = count;
        if (!carried.empty())
            for (Offset k = edges.first(v); k < edges.first_in(v); ++k)
                if (carried[k] > 0)
                    source[count++] = edges.neighbor[k];
        for (Offset k = edges.first_in(v); k < edges.last(v); ++k)
            source[count++] = edges.neighbor[k];
    }
    start[n] = count;
    const Buffer<Integer> order(scratch, n), boundary(scratch, n + 1), work(scratch, 4 * n);
    blocks.count = static_cast<Vertex>(strongcomp(edges.size, start.data(), source.data(), nullptr,
                                                  order.data(), boundary.data(), work.data()));
    for (Vertex block = 0; block < blocks.count; ++block)
        for (Integer k = boundary[block]; k < boundary[block + 1]; ++k)
            blocks.of_vertex[order[k]] = block;
}

} // namespace

Blocks strong_components(Arena &scratch, Arena &result, const Adjacency &edges,
                         ConstVector carried) {
    Blocks blocks{{result, edges.size}};
    if (edges.size == 0)
        return blocks;
    Offset arcs = 0;
    for (Vertex v = 0; v < edges.size; ++v)
        arcs += edges.last(v) - (carried.empty() ? edges.first_in(v) : edges.first(v));
    if (std::max(arcs, 4 * Offset{edges.size}) < std::numeric_limits<int>::max())
        run_btf<int>(btf_strongcomp, scratch, edges, carried, arcs, blocks);
    else
        run_btf<WideInteger>(btf_l_strongcomp, scratch, edges, carried, arcs, blocks);
    return blocks;
}

Buffer<Vertex> weak_components(Arena &arena, const Graph &graph) {
    const Adjacency edges = graph.edges();
    Buffer<Vertex> root(arena, edges.size, -1);
    const Buffer<Vertex> stack(arena, edges.size);
    for (Vertex first = 0; first < edges.size; ++first) {
        if (root[first] >= 0)
            continue;
        Vertex height = 0;
        stack[height++] = root[first] = first;
        while (height > 0) {
            const Vertex v = stack[--height];
            for (Offset k = edges.first(v); k < edges.last(v); ++k) {
                if (root[edges.neighbor[k]] < 0 && graph.log_weight[k] > -infinity) {
                    root[edges.neighbor[k]] = first;
                    stack[height++] = edges.neighbor[k];
                }
            }
        }
    }
    return root;
}

} // namespace cbalance
