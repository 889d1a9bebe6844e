#include "optimize/oracle_method.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// A step that changes some flow by this fraction is no rounding error.
constexpr double visible_move = 1e-5;

// The paper has eps^2 (least entry) / (48 n) for balancing, and eps^2 / (36 n^2) for scaling with
// targets of at most 1. Here the least target is the unit, since every row must meet the tolerance.
double log_regulariser_weight(const Objective &f) {
    const Graph &graph = f.graph();
    const double n = f.size(), log_accuracy = 2 * std::log(std::min(f.goal(), 1.0));
    double least_demand = infinity;
    for (const double demand : f.true_demand())
        if (demand != 0)
            least_demand = std::min(least_demand, std::abs(demand));
    if (graph.tails > 0)
        return log_accuracy + std::log(least_demand) - std::log(36 * n * n);
    const double log_least = std::min(extent_of(graph.log_weight).low, std::log(least_demand));
    return log_accuracy + log_least - std::log(48 * n);
}

} // namespace

OracleMethod::OracleMethod(Context &context, Objective &objective)
    : objective_(objective), step_(context, objective.graph().edges()),
      gradient_(context.scratch, objective.size()), ground_(context.scratch, objective.size()),
      log_weight_(log_regulariser_weight(objective)),
      bound_(std::max(1.0, extent_of(objective.x()).magnitude())) {}

Offset OracleMethod::bytes(const Options &options, Offset size, Offset edges) {
    return OracleStep::bytes(options, size, edges) + 16 * size;
}

void OracleMethod::regularise() {
    const Objective &f = objective_;
    const double log_factor = log_weight_ - bound_ - f.flows().shift;
    CompensatedSum total;
    Vertex heaviest = 0;
    for (Vertex v = 0; v < f.size(); ++v) {
        const double up = std::exp(std::min(log_factor + f.x()[v], Flows::most_log));
        const double down = std::exp(std::min(log_factor - f.x()[v], Flows::most_log));
        gradient_[v] = f.gradient[v] + (up - down);
        ground_[v] = up + down;
        total.add(f.gradient[v]);
        heaviest = f.degree[v] > f.degree[heaviest] ? v : heaviest;
    }
    // The gradient of f sums to 0 but for rounding, which would outweigh the regulariser.
    gradient_[heaviest] -= total.value();
}

// Whether the regularised problem is so nearly solved that the regulariser's pull is what keeps the
// residual above the goal.
bool OracleMethod::held_by_regulariser() const {
    const Objective &f = objective_;
    double residual = 0, pull = 0;
    for (Vertex v = 0; v < f.size(); ++v) {
        const double volume = std::max(f.degree[v], std::abs(f.demand[v]));
        residual = std::max(residual, std::abs(gradient_[v]) / volume);
        pull = std::max(pull, ground_[v] / volume);
    }
    return pull > f.goal() / 2 && residual < pull / 2;
}

bool OracleMethod::step() {
    Objective &f = objective_;
    regularise();
    if (held_by_regulariser()) {
        bound_ *= 2;
        regularise();
    }
    const ConstVector move =
        step_.find({f.graph().edges(), f.flow.data(), f.degree.data(), ground_.data()}, gradient_);
    for (Vertex v = 0; v < f.size(); ++v)
        f.x()[v] += move[v];
    f.evaluate();
    watch_.record(f.residual(), extent_of(move).width() > visible_move);
    return f.converged() || !watch_.stalled();
}

} // namespace cbalance
