#include "optimize/sweeps.hpp"

#include <cmath>

namespace cbalance {
namespace {

// The d that solves out exp(d) - in exp(-d) = demand, all by logarithms.
double balancing_move(const VertexFlows &flows, double demand) {
    const double out = flows.out.log(), in = flows.in.log();
    if (demand == 0)
        return (in - out) / 2;
    const double half = std::log(std::abs(demand)) - std::log(2.0), mean = (out + in) / 2;
    const double unit = std::max(half, mean), h = std::exp(half - unit);
    const double root = unit + std::log(h + std::hypot(h, std::exp(mean - unit)));
    return demand > 0 ? root - out : in - root;
}

SweepResult worse(const SweepResult &a, const SweepResult &b) {
    return {std::max(a.error, b.error), a.total_error + b.total_error, a.at_limit || b.at_limit};
}

// The vertices on one side of a bipartite graph do not interact, and can go in parallel.
template <class Body>
SweepResult visit_all(const Team &team, const Graph &graph, Body body) {
    if (graph.tails == 0)
        return body(Range{0, graph.size()});
    const Loop tails{graph.tails, graph.offset.data()};
    const Loop heads{graph.size() - graph.tails, graph.offset.data(), graph.tails};
    const SweepResult first = team.reduce(tails, body, worse);
    return worse(first, team.reduce(heads, body, worse));
}

} // namespace

Factors::Factors(Arena &arena, ConstVector x)
    : factor(copy_of(arena, x)), inverse(arena, x.size()) {
    kernels().exp(factor.data(), factor.size());
    for (Offset v = 0; v < x.size(); ++v)
        inverse[v] = 1 / factor[v];
}

SweepResult sweep_once(Context &context, const Graph &graph, ConstVector flow, ConstVector demand,
                       const SweepFactors &factors, double omega) {
    return visit_all(context.team, graph, [&](Range range) {
        if (graph.tails == 0)
            return kernels().sweep(graph.edges(), flow.data(), demand.data(), range, factors,
                                   omega);
        const SweepFactors side =
            range.begin < graph.tails ? factors : SweepFactors{factors.inverse, factors.factor};
        return kernels().sweep_side(graph.edges(), flow.data(), demand.data(), range, side, omega);
    });
}

Sweeper::Sweeper(Context &context, Objective &objective)
    : context_(context), objective_(objective), factor_(context.scratch, objective.size(), 1),
      inverse_(context.scratch, objective.size(), 1) {}

void Sweeper::sweep_logarithms() {
    visit_all(context_.team, objective_.graph(), [&](Range range) {
        const Kernels &kernel = kernels();
        for (Vertex v = range.begin; v < range.end; ++v) {
            const VertexFlows flows = kernel.vertex_flows(objective_.flows(), v);
            const double move = balancing_move(flows, objective_.true_demand()[v]);
            objective_.x()[v] += std::isfinite(move) ? move : 0;
        }
        return SweepResult{};
    });
}

SweepResult Sweeper::sweep(double omega) {
    ++count_;
    if (!objective_.comfortable()) {
        const double residual = objective_.residual();
        sweep_logarithms();
        objective_.evaluate();
        return {residual, residual, false};
    }
    const SweepResult result =
        sweep_once(context_, objective_.graph(), objective_.flow, objective_.demand,
                   {factor_.data(), inverse_.data()}, omega);
    pending_ = true;
    if (result.at_limit)
        finish();
    return result;
}

void Sweeper::finish() {
    if (!std::exchange(pending_, false))
        return;
    const Vector x = objective_.x();
    context_.team.each({objective_.size()}, [&](Range range) {
        kernels().log(factor_.data() + range.begin, range.end - range.begin, 1);
        for (Vertex v = range.begin; v < range.end; ++v) {
            x[v] += factor_[v];
            factor_[v] = inverse_[v] = 1;
        }
    });
    objective_.evaluate();
}

} // namespace cbalance
