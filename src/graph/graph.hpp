// The one graph type behind every precision, index width and problem.
#pragma once

#include "kernels/kernels.hpp"
#include "support/arena.hpp"
#include "support/function_ref.hpp"

namespace cbalance {

// Directed, without loops or parallel edges; each list of neighbours ascends.
struct Graph {
    Buffer<Offset> offset; // as in Adjacency
    Buffer<Vertex> neighbor;
    Buffer<double> log_weight;
    // If not 0, the graph is bipartite: every edge goes from below this vertex to it or above.
    Vertex tails = 0;

    [[nodiscard]] Vertex size() const { return static_cast<Vertex>(offset.size() / 2); }
    [[nodiscard]] Adjacency edges() const {
        return {size(), offset.data(), neighbor.data(), tails};
    }
    // The outgoing edges as the rows of a matrix, given a weight for each slot. If the graph is
    // bipartite, the tails are its rows and the heads its columns.
    [[nodiscard]] Rows outgoing(ConstVector weight) const {
        return {tails > 0 ? tails : size(),
                size() - tails,
                tails,
                offset.data(),
                2,
                neighbor.data(),
                weight.data(),
                Rows::Form::weight};
    }
    [[nodiscard]] Flows flows(ConstVector x, double shift = 0) const {
        return {edges(), log_weight.data(), x.data(), shift};
    }
};

// Calls visit(tail, head, slot at the tail) for every edge.
template <class Visit>
void for_each_edge(const Adjacency &edges, Visit visit) {
    for (Vertex v = 0; v < edges.size; ++v)
        for (Offset k = edges.first(v); k < edges.first_in(v); ++k)
            visit(v, edges.neighbor[k], k);
}

// for_each(emit) calls emit(tail, head, log_weight) for every edge. It runs
// several times, and must give each vertex its heads in ascending order, and its tails too.
// Unless weighted, log_weight stays empty.
template <bool weighted = true, class ForEach>
Graph build_graph(Arena &arena, const Team &team, Vertex size, ForEach for_each) {
    Graph graph;
    graph.offset = Buffer<Offset>(arena, 2 * Offset{size} + 1, 0);
    const Buffer<Offset> next_out(arena, size, 0), next_in(arena, size, 0);
    for_each([out = next_out.data(), in = next_in.data()](Vertex tail, Vertex head, double) {
        ++out[tail];
        ++in[head];
    });
    Offset slots = 0;
    for (Vertex v = 0; v < size; ++v) {
        graph.offset[2 * Offset{v} + 1] = slots += std::exchange(next_out[v], slots);
        graph.offset[2 * Offset{v} + 2] = slots += std::exchange(next_in[v], slots);
    }
    graph.neighbor = Buffer<Vertex>(arena, slots);
    graph.log_weight = Buffer<double>(arena, weighted ? slots : 0);
    team.both(slots, [&](int incoming) {
        for_each([incoming, next = (incoming != 0 ? next_in : next_out).data(),
                  neighbor = graph.neighbor.data(),
                  stored = graph.log_weight.data()](Vertex tail, Vertex head, double weight) {
            const Offset slot = next[incoming != 0 ? head : tail]++;
            neighbor[slot] = incoming != 0 ? tail : head;
            if (weighted)
                stored[slot] = weight;
        });
    });
    return graph;
}

// A partition of the vertices, such that edges between blocks go from the earlier to the later.
struct Blocks {
    static constexpr Vertex none = -1; // the block of a vertex that is left out
    Buffer<Vertex> of_vertex;
    Vertex count = 0;

    // Leaves out the blocks that have no wanted vertex, and numbers the others in order.
    void keep(Arena &scratch, FunctionRef<bool(Vertex)> wanted);
};

// The vertices of each block, ascending.
class BlockMembers {
  public:
    BlockMembers(Arena &arena, const Blocks &blocks);
    Span<const Vertex> operator[](Vertex block) const {
        return members_.slice(start_[block], start_[block + 1]);
    }
    // All blocks, one after another, and where each begins in that order; the last is its length.
    [[nodiscard]] Span<const Vertex> order() const {
        return members_.slice(0, start_[start_.size() - 1]);
    }
    [[nodiscard]] Span<const Vertex> starts() const { return start_; }

  private:
    Buffer<Vertex> start_, members_;
};

} // namespace cbalance
