#include "problems/direct.hpp"

#include "optimize/sweeps.hpp"

#include <algorithm>

namespace cbalance {
namespace {

// Every vertex needs somewhere for its flow to come from and to go, and the totals must agree.
bool looks_solvable(const Problem &problem, double slack) {
    const Adjacency edges = problem.graph.edges();
    CompensatedSum net, gross;
    for (Vertex v = 0; v < edges.size; ++v) {
        const double demand = problem.demand[v];
        const bool sends = edges.first(v) < edges.first_in(v) || demand < 0;
        const bool takes = edges.first_in(v) < edges.last(v) || demand > 0;
        if (sends != takes || !(std::abs(problem.x[v]) < 40))
            return false;
        net.add(demand);
        gross.add(std::abs(demand));
    }
    return std::abs(net.value()) <= slack * gross.value() / 2 && gross.value() < 0x1p500;
}

// Whether this is the scaling of a symmetric matrix to equal row and column targets.
bool is_symmetric(const Problem &problem) {
    const Graph &graph = problem.graph;
    const Adjacency edges = graph.edges();
    const Vertex n = graph.tails;
    bool same = 2 * Offset{n} == graph.size();
    for (Vertex v = 0; same && v < n; ++v)
        same = problem.demand[v] == -problem.demand[n + v] &&
               std::ranges::equal(graph.weight.slice(edges.first(v), edges.last(v)),
                                  graph.weight.slice(edges.first(n + v), edges.last(n + v))) &&
               std::equal(edges.neighbor + edges.first(v), edges.neighbor + edges.last(v),
                          edges.neighbor + edges.first(n + v),
                          [n](Vertex head, Vertex tail) { return head - n == tail; });
    return same;
}

// Sinkhorn's slow modes move the rows against the columns, and equal factors have none of them. Their
// Hessian is I + B, mostly between 1/2 and 2, and for that interval momentum gives a rate of 1/3.
SweepResult sweep_symmetrically(Context &context, const Problem &problem, const Factors &factors,
                                Vector sums, Vector moves) {
    const Graph &graph = problem.graph;
    const Vertex n = graph.tails;
    context.team.each({n, graph.offset.data()}, [&](Range range) {
        kernels().sum_flows(graph.edges(), graph.weight.data(), factors.view(), range, sums.data(),
                            &sums[n]);
    });
    SweepResult result{};
    for (Vertex v = 0; v < n; ++v) {
        const double ratio = problem.demand[v] > 0 ? problem.demand[v] / sums[v] : 1;
        result.error = std::max(result.error, std::abs(ratio - 1));
        const bool near = std::abs(ratio - 1) < 0.25;
        moves[v] = near ? (8 * (ratio - 1) + moves[v]) / 9 : 0;
        const double factor = factors.factor[v] * (near ? 1 + moves[v] : std::sqrt(ratio));
        result.at_limit =
            result.at_limit || !(factor < SweepFactors::limit && factor > 1 / SweepFactors::limit);
        if (!result.at_limit) {
            factors.factor[v] = factors.inverse[n + v] = factor;
            factors.inverse[v] = factors.factor[n + v] = 1 / factor;
        }
    }
    return result;
}

} // namespace

bool sweep_directly(Context &context, Problem &problem, double tolerance) {
    const Graph &graph = problem.graph;
    if (!looks_solvable(problem, demand_slack(context.options.tol)))
        return false;
    const Factors factors(context.scratch, problem.x);
    Offset &count = context.statistics.sweeps;
    const double goal = std::max(tolerance, 64 * epsilon);
    SweepResult result{infinity, infinity, false};
    bool allowed = true;
    const auto open = [&] { return allowed && !result.at_limit && result.error > goal; };
    if (is_symmetric(problem)) {
        const Buffer<double> sums(context.scratch, graph.size()),
            moves(context.scratch, graph.tails, 0);
        // It goes on while it stays ahead of a rate of 0.9.
        for (double pace = infinity; open() && result.error <= pace;) {
            pace = 0.9 * std::min(pace, 4 * result.error);
            result = sweep_symmetrically(context, problem, factors, sums, moves);
            allowed = context.monitor.allows("sweeps", ++count, result.error);
        }
    }
    for (Relaxation relaxation; open() && worth_sweeping(graph, relaxation, count, goal);) {
        result = sweep_once(context, graph, graph.weight, problem.demand, factors.view(),
                            relaxation.omega());
        relaxation.observe(result);
        allowed = context.monitor.allows("sweeps", ++count, result.error);
    }
    problem.x.copy_from(factors.factor);
    kernels().log(problem.x.data(), problem.x.size(), 1);
    return result.error <= goal && !result.at_limit;
}

// An edge between two blocks crosses a cut that nothing can flow back over, so it carries no more than
// the sum of all imbalances. Heavier edges are therefore inside a block.
bool prove_single_block(Context &context, const Problem &problem, const Verdict &verdict,
                        Structure &structure) {
    const Graph &graph = problem.graph;
    const Adjacency edges = graph.edges();
    const Factors factors(context.scratch, problem.x);
    const double doubtful = verdict.imbalance + 64 * epsilon * verdict.total_flow.relative_to(0);
    Blocks blocks{{context.lasting, edges.size, Blocks::none}};
    const Buffer<Vertex> queue(context.scratch, edges.size);
    Vertex found = 0, wanted = 0, shared = 0;
    for (Vertex v = 0; v < edges.size; ++v) {
        if (edges.first(v) == edges.last(v))
            blocks.of_vertex[v] = blocks.count++;
        else if (wanted++ == 0)
            blocks.of_vertex[queue[found++] = v] = shared = blocks.count++;
    }
    for (Vertex next = 0; next < found && found < wanted; ++next) {
        const Vertex v = queue[next];
        for (Offset k = edges.first(v); k < edges.last(v); ++k) {
            const Vertex u = edges.neighbor[k];
            if (blocks.of_vertex[u] != Blocks::none)
                continue;
            const auto [tail, head] = k < edges.first_in(v) ? std::pair(v, u) : std::pair(u, v);
            if (graph.weight[k] * factors.factor[tail] * factors.inverse[head] > doubtful)
                blocks.of_vertex[queue[found++] = u] = shared;
        }
    }
    if (found == wanted)
        structure.blocks = std::move(blocks);
    return found == wanted;
}

} // namespace cbalance
