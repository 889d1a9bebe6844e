#include "problems/offsets.hpp"

namespace cbalance {

void offset_blocks(Arena &scratch, Problem &problem, const Blocks &blocks,
                   const BlockMembers &members) {
    const Graph &graph = problem.graph;
    const Adjacency edges = graph.edges();
    const Vector x = problem.x;
    const Buffer<Vertex> vanishing_at(scratch, edges.size, 0);
    Offset vanishing = 0;
    for_each_vanishing(graph, blocks, [&](Vertex tail, Vertex head) {
        ++vanishing_at[tail];
        ++vanishing_at[head];
        ++vanishing;
    });
    if (vanishing == 0)
        return;
    const Buffer<double> allowance(scratch, edges.size);
    problem.allow(blocks, vanishing, vanishing_at, allowance);

    double highest = 0;
    for (Vertex block = 0; block < blocks.count; ++block) {
        double rise = 0;
        for (const Vertex v : members[block]) {
            for (Offset k = edges.first_in(v); vanishing_at[v] > 0 && k < edges.last(v); ++k) {
                const Vertex u = edges.neighbor[k];
                if (blocks.of_vertex[u] != block && graph.log_weight[k] > -infinity)
                    rise = std::max(rise, graph.log_weight[k] + (x[u] - x[v]) -
                                              std::min(allowance[u], allowance[v]));
            }
        }
        // The margin is for the rounding of x, here and when it is centred.
        rise *= 1 + 8 * epsilon;
        for (const Vertex v : members[block])
            x[v] += rise;
        highest = std::max(highest, rise);
    }
    for (Vertex v = 0; v < edges.size; ++v)
        if (blocks.of_vertex[v] != Blocks::none && edges.first(v) < edges.last(v))
            x[v] -= highest / 2;
}

} // namespace cbalance
