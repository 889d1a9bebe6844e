#include "optimize/barrier.hpp"

#include "optimize/objective.hpp"

#include <cmath>
#include <functional>

namespace cbalance {

Barrier::Barrier(Context &context, const Graph &graph, ConstVector demand, ConstVector centre,
                 const BarrierBounds &bounds, Vector weight)
    : gradient(context.scratch, graph.size()), degree(context.scratch, graph.size()),
      ground(context.scratch, graph.size()), context_(context), graph_(graph), true_demand_(demand),
      weight_(weight), centre_(copy_of(context.scratch, centre)),
      demand_(copy_of(context.scratch, demand)), bounds_(bounds) {}

void Barrier::set_log_mu(double log_mu) {
    log_mu_ = log_mu;
    shift_demands(true_demand_, -log_mu, demand_);
}

bool Barrier::evaluate(ConstVector x) {
    const Flows flows = graph_.flows(x, -log_mu_);
    const double log_cap = std::log(3.0) + bounds_.log_u + log_mu_;
    const auto part = [&](Range range) {
        if (!kernels().barrier(flows, log_cap, demand_.data(), range, weight_.data(), degree.data(),
                               gradient.data()))
            return false;
        for (Vertex v = range.begin; v < range.end; ++v) {
            const double above = bounds_.box - (x[v] - centre_[v]), below = 2 * bounds_.box - above;
            if (!(above > 0 && below > 0))
                return false;
            gradient[v] += 1 / above - 1 / below;
            ground[v] = 1 / (above * above) + 1 / (below * below);
        }
        return true;
    };
    context_.monitor.poll(weight_.size());
    return context_.team.reduce(flows.edges.loop(), part, std::logical_and<>());
}

} // namespace cbalance
