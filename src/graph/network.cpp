#include "graph/network.hpp"

namespace cbalance {
namespace {

template <bool weighted>
Graph graph_of(Arena &arena, const Team &team, const Network &network) {
    Graph graph = build_graph<weighted>(arena, team, network.size(), [&](auto emit) {
        network.for_each_live_edge(
            [emit, rows = network.rows, t = network.exponent](Vertex tail, Vertex head, Offset k) {
                emit(tail, head, t * rows.weight(k));
            });
    });
    graph.tails = network.first_col();
    return graph;
}

} // namespace

Graph Network::graph(Arena &arena, const Team &team) const {
    Graph graph = graph_of<true>(arena, team, *this);
    const Adjacency edges = graph.edges();
    if (!rows.logs())
        team.each(edges.loop(), [&](Range range) {
            const Offset first = edges.first(range.begin);
            kernels().log(graph.log_weight.data() + first, edges.first(range.end) - first, 1);
        });
    return graph;
}

Entries unfolded(Arena &arena, const Rows &triangle) {
    return build_entries(arena, triangle.count, triangle.cols, triangle.form, [&](auto emit) {
        Network{triangle, Shape::triangle, {}}.for_each_edge(
            [&](Vertex tail, Vertex head, Offset k) {
                emit(tail, head - triangle.count, triangle.value[k]);
            });
    });
}

Graph Network::pattern(Arena &arena, const Team &team) const {
    return graph_of<false>(arena, team, *this);
}

} // namespace cbalance
