#include "problems/problem.hpp"

#include <algorithm>

namespace cbalance {
namespace {

void take_logs(const Team &team, const Graph &graph) {
    const Adjacency edges = graph.edges();
    team.each(edges.loop(), [&](Range range) {
        const Offset first = edges.first(range.begin);
        kernels().log(graph.log_weight.data() + first, edges.first(range.end) - first, 1);
    });
}

// Their factor is 0, whatever x says. The edges stay, to be counted as vanishing.
void silence_zero_targets(const Graph &graph, ConstVector demand) {
    if (std::ranges::find(demand, 0.0) == demand.end())
        return;
    const Adjacency edges = graph.edges();
    for (Vertex v = 0; v < edges.size; ++v)
        for (Offset k = edges.first(v); k < edges.last(v); ++k)
            if (demand[v] == 0 || demand[edges.neighbor[k]] == 0)
                graph.log_weight[k] = -infinity;
}

} // namespace

void Problem::make_graph(Context &context) {
    if (!graph.offset.empty())
        return;
    graph = build_graph(context.scratch, context.team, size(),
                        [&](auto emit) { for_each_entry(emit); });
    if (!matrix.logs)
        take_logs(context.team, graph);
    if (shape != Shape::square) {
        graph.tails = rows;
        silence_zero_targets(graph, demand);
    }
}

} // namespace cbalance
