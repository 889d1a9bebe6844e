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
    return {std::max(a.error, b.error), a.at_limit || b.at_limit};
}

// The vertices on one side of a bipartite graph do not interact, and can go in parallel. Ranks go in
// parallel in any case, which cannot raise f either, and call share after each side.
template <class Body, class Share>
SweepResult visit_all(const Context &context, const Graph &graph, Body body, Share share) {
    const Loop tails{graph.tails, graph.offset.data()};
    const Loop heads{graph.size() - graph.tails, graph.offset.data(), graph.tails};
    const SweepResult first = context.team.reduce(tails, body, worse);
    share();
    const SweepResult own = worse(first, graph.tails > 0 ? context.team.reduce(heads, body, worse)
                                                         : body(Range{0, graph.size()}));
    share();
    std::array all{own.error, own.at_limit ? 1.0 : 0.0};
    context.ranks.maximise({all.data(), 2});
    return {all[0], all[1] > 0};
}

} // namespace

Sweeper::Sweeper(Context &context, Objective &objective)
    : context_(context), objective_(objective), factor_(context.scratch, objective.x().size(), 1),
      inverse_(context.scratch, objective.x().size(), 1) {}

void Sweeper::sweep_logarithms() {
    const auto visit = [&](Range range) {
        const Kernels &kernel = kernels();
        for (Vertex v = range.begin; v < range.end; ++v) {
            const VertexFlows flows = kernel.vertex_flows(objective_.flows(), v);
            const double demand = objective_.true_demand()[v];
            const double move = balancing_move(flows, demand);
            if (double &x = objective_.x()[v]; std::isfinite(move))
                x = objective_.softness().soften(demand, x + move);
        }
        return SweepResult{};
    };
    visit_all(context_, objective_.graph(), visit, [&] { context_.ranks.share(objective_.x()); });
}

SweepResult Sweeper::sweep() {
    if (!objective_.in_range() || objective_.softness().any()) {
        const double residual = objective_.residual();
        sweep_logarithms();
        objective_.evaluate();
        return {residual, false};
    }
    const Graph &graph = objective_.graph();
    const auto visit = [&](Range range) {
        SweepFactors factors{factor_.data(), inverse_.data()};
        if (graph.tails > 0 && range.begin >= graph.tails)
            std::swap(factors.factor, factors.inverse);
        return (graph.tails > 0 ? kernels().sweep_side : kernels().sweep)(
            graph.edges(), objective_.flow.data(), objective_.demand.data(), range, factors);
    };
    const SweepResult result = visit_all(context_, graph, visit, [&] {
        context_.ranks.share(factor_);
        for (Offset ghost = graph.size(); ghost < factor_.size(); ++ghost)
            inverse_[ghost] = 1 / factor_[ghost];
    });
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
    for (Offset ghost = objective_.size(); ghost < factor_.size(); ++ghost)
        factor_[ghost] = inverse_[ghost] = 1;
    objective_.evaluate();
}

} // namespace cbalance
