#include "problems/verdict.hpp"

#include "optimize/objective.hpp"

namespace cbalance {
namespace {

Verdict combine(Verdict a, const Verdict &b) {
    a.worst = b.residual > a.residual ? b.worst : a.worst;
    a.residual = std::max(a.residual, b.residual);
    a.bound = std::max(a.bound, b.bound);
    a.rounding = std::max(a.rounding, b.rounding);
    a.squared_gradient.add(b.squared_gradient);
    a.total_flow.add(b.total_flow);
    return a;
}

Buffer<double> weights_inside_blocks(Arena &arena, const Graph &graph, const Blocks &blocks) {
    Buffer<double> weight = copy_of(arena, graph.log_weight);
    const Adjacency edges = graph.edges();
    for (Vertex v = 0; v < edges.size; ++v)
        for (Offset k = edges.first(v); k < edges.last(v); ++k)
            if (blocks.of_vertex[edges.neighbor[k]] != blocks.of_vertex[v])
                weight[k] = -infinity;
    return weight;
}

bool has_edge_in_block(const Adjacency &edges, const Blocks &blocks, Vertex v) {
    return std::any_of(edges.neighbor + edges.first(v), edges.neighbor + edges.last(v),
                       [&](Vertex u) { return blocks.of_vertex[u] == blocks.of_vertex[v]; });
}

Verdict judge_vertex(const Flows &flows, Vertex v, double demand, Measure measure) {
    const VertexFlows sums = kernels().vertex_flows(flows, v);
    const auto [log_volume, error] = vertex_error(sums, demand);
    if (log_volume == -infinity)
        return {};
    double residual = error;
    if (measure == Measure::of_demand)
        residual *= std::exp(std::min(log_volume - std::log(std::abs(demand)), 709.0));
    const double rounding = epsilon / 2 * (1 + std::abs(log_volume) + std::abs(flows.x[v]));
    const LogSum squared{error > 0 ? 2 * log_volume : -infinity, error * error};
    return {residual, residual + rounding, rounding, v, squared, sums.out};
}

} // namespace

Verdict judge(Context &context, const Graph &graph, ConstVector demand, ConstVector x,
              const Blocks &blocks, Measure measure) {
    Flows flows = graph.flows(x);
    Buffer<double> inside;
    if (measure == Measure::inside_blocks && blocks.count > 1) {
        inside = weights_inside_blocks(context.scratch, graph, blocks);
        flows.log_weight = inside.data();
    }
    const auto part = [&](Range range) {
        Verdict verdict;
        for (Vertex v = range.begin; v < range.end; ++v)
            if (blocks.of_vertex[v] != Blocks::none &&
                (demand[v] != 0 || has_edge_in_block(flows.edges, blocks, v)))
                verdict = combine(verdict, judge_vertex(flows, v, demand[v], measure));
        return verdict;
    };
    return context.team.reduce(flows.edges.loop(), part, combine);
}

} // namespace cbalance
