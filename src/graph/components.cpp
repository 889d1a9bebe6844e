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

template <class Integer, class Btf, class Sources>
void run_btf(Btf strongcomp, Arena &scratch, Offset arcs, Sources sources, Blocks &blocks) {
    // BTF reads columns and makes the matrix upper triangular, so column v lists the arcs into v.
    const Offset n = blocks.of_vertex.size();
    const Buffer<Integer> start(scratch, n + 1), source(scratch, arcs + 1);
    Integer count = 0;
    for (Vertex v = 0; v < n; ++v) {
        start[v] = count;
        sources(v, [&](Vertex u) { source[count++] = u; });
    }
    start[n] = count;
    const Buffer<Integer> order(scratch, n), boundary(scratch, n + 1), work(scratch, 4 * n);
    blocks.count =
        static_cast<Vertex>(strongcomp(static_cast<Integer>(n), start.data(), source.data(),
                                       nullptr, order.data(), boundary.data(), work.data()));
    for (Vertex block = 0; block < blocks.count; ++block)
        for (Integer k = boundary[block]; k < boundary[block + 1]; ++k)
            blocks.of_vertex[order[k]] = block;
}

// sources(v, emit) calls emit(u) for each arc u -> v. There are no more than arcs of them.
template <class Sources>
Blocks components_of(Arena &scratch, Arena &result, Vertex size, Offset arcs, Sources sources) {
    Blocks blocks{{result, size}};
    if (size == 0)
        return blocks;
    if (std::max(arcs, 4 * Offset{size}) < std::numeric_limits<int>::max())
        run_btf<int>(btf_strongcomp, scratch, arcs, sources, blocks);
    else
        run_btf<WideInteger>(btf_l_strongcomp, scratch, arcs, sources, blocks);
    return blocks;
}

} // namespace

Blocks strong_components(Arena &scratch, Arena &result, const Adjacency &edges,
                         ConstVector carried) {
    Offset arcs = 0;
    for (Vertex v = 0; v < edges.size; ++v)
        arcs += edges.last(v) - (carried.empty() ? edges.first_in(v) : edges.first(v));
    return components_of(scratch, result, edges.size, arcs, [&](Vertex v, auto emit) {
        for (Offset k = edges.first(v); !carried.empty() && k < edges.first_in(v); ++k)
            if (carried[k] > 0)
                emit(edges.neighbor[k]);
        for (Offset k = edges.first_in(v); k < edges.last(v); ++k)
            emit(edges.neighbor[k]);
    });
}

// The reversed graph has the same components, in the opposite order.
Blocks strong_components(Arena &scratch, Arena &result, const Rows &rows) {
    Blocks blocks =
        components_of(scratch, result, rows.count, rows.entries(), [&](Vertex v, auto emit) {
            rows.for_each_in(v, [&](Vertex head, Offset) { emit(head); });
        });
    for (Vertex &block : blocks.of_vertex)
        block = blocks.count - 1 - block;
    return blocks;
}

Blocks weak_components(Arena &arena, const Adjacency &edges, Span<const Offset> label,
                       Span<Vertex> order) {
    Blocks parts{{arena, edges.size, Blocks::none}};
    for (Vertex root = 0, found = 0, next = 0; root < edges.size; ++root) {
        if (parts.of_vertex[root] != Blocks::none)
            continue;
        for (parts.of_vertex[order[found++] = root] = parts.count; next < found; ++next) {
            const Vertex v = order[next];
            for (Offset k = edges.first(v); k < edges.last(v) && found < edges.size; ++k) {
                const Vertex u = edges.neighbor[k];
                if (parts.of_vertex[u] == Blocks::none && label[u] == label[root])
                    parts.of_vertex[order[found++] = u] = parts.count;
            }
        }
        ++parts.count;
    }
    return parts;
}

} // namespace cbalance
