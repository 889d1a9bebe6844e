#include "optimize/log_fit.hpp"

#include "optimize/sweeps.hpp"

namespace cbalance {
namespace {

// f at the objective's x, in two parts: the total flow, and demand . x. The second could overflow, so
// it is held in units of the largest demand.
struct Value {
    LogSum flow;
    double linear, largest_demand;
};

Value value_of(const Objective &f) {
    const double largest_demand = extent_of(f.true_demand()).magnitude();
    LogSum flow;
    CompensatedSum linear;
    for (Vertex v = 0; v < f.size(); ++v) {
        flow.add(kernels().vertex_flows(f.flows(), v).out);
        const double demand = f.true_demand()[v], relief = f.softness().relief(demand, f.x()[v]);
        // A soft margin has the mean of its target between 0 and x.
        const double mean = relief != 0 ? -std::expm1(-relief) / relief : 1;
        if (demand != 0)
            linear.add(demand / largest_demand * f.x()[v] * mean);
    }
    return {flow, linear.value(), largest_demand};
}

bool lower(const Ranks &ranks, const Value &a, const Value &b) {
    const double unit = ranks.max(std::max(a.flow.top, b.flow.top));
    const double flow = a.flow.relative_to(unit) - b.flow.relative_to(unit);
    const double linear = a.linear - b.linear;
    const double gain =
        linear == 0 ? 0
                    : std::exp(std::log(std::abs(linear)) + (std::log(a.largest_demand) - unit));
    return ranks.sum(flow - std::copysign(std::min(gain, 1e300), linear)) < 0;
}

// The weights of the Laplacian, all 1, take the place of the objective's flows.
void fit(Context &context, Objective &f, LinearSolver &solver, Vector x) {
    const Graph &graph = f.graph();
    const Adjacency edges = graph.edges();
    const Buffer<double> degree(context.scratch, f.size()), ground(context.scratch, f.size(), 0);
    const Buffer<double> right(context.scratch, f.size(), 0);
    const double slots = context.ranks.sum(static_cast<double>(edges.slots()));
    double mean = 0;
    for (const double log_weight : graph.log_weight.slice(0, edges.slots()))
        mean += log_weight / slots;
    mean = context.ranks.sum(mean);
    for (Vertex v = 0; v < f.size(); ++v) {
        degree[v] = static_cast<double>(edges.last(v) - edges.first(v));
        for (Offset k = edges.first(v); k < edges.last(v); ++k)
            right[v] +=
                k < edges.first_in(v) ? mean - graph.log_weight[k] : graph.log_weight[k] - mean;
    }
    if (context.ranks.is_first() && f.size() > 0)
        ground[0] = 1;
    f.flow.fill(1);
    solver.forget_weights();
    solver.solve({edges, f.flow.data(), degree.data(), ground.data()}, right, x, {1e-6, 0.01});
    solver.forget_weights();
}

} // namespace

void try_log_fit(Context &context, Objective &objective, LinearSolver &solver) {
    const Value before = value_of(objective);
    const Buffer<double> other(context.scratch, objective.size());
    fit(context, objective, solver, other);
    const double middle = context.ranks.merge(extent_of(other)).middle();
    for (Vertex v = 0; v < objective.size(); ++v)
        other[v] = std::exchange(objective.x()[v], other[v] - middle);
    objective.evaluate();
    // The fit knows nothing of the demands; a sweep brings them in.
    Sweeper sweeper(context, objective);
    sweeper.sweep();
    sweeper.finish();
    if (lower(context.ranks, value_of(objective), before))
        return;
    objective.x().slice(0, other.size()).copy_from(other);
    objective.evaluate();
}

} // namespace cbalance
