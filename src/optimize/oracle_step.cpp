#include "optimize/oracle_step.hpp"

#include "laplacian/chain_builder.hpp"

#include <numbers>

namespace cbalance {

OracleStep::OracleStep(Context &context, const Adjacency &edges)
    : context_(context), chain_(reserve_oracle_chain(context.scratch, context.options, edges)),
      oracle_(context, chain_), step_(context.scratch, edges.size) {}

Offset OracleStep::bytes(const Options &options, Offset size, Offset edges) {
    return chain_bytes(size, edges, oracle_accuracy(options)) + BoxOracle::bytes(size) + 8 * size;
}

// Scaling both arguments of the oracle changes nothing, so it is asked about (H, k g / e^2).
ConstVector OracleStep::find(const SddMatrix &hessian, ConstVector gradient) {
    build_chain(context_, hessian, chain_);
    context_.statistics.oracle_k = std::max(context_.statistics.oracle_k, oracle_k(chain_));
    const auto k = static_cast<double>(oracle_k(chain_));
    for (Vertex v = 0; v < step_.size(); ++v)
        step_[v] = gradient[v] * (k / (std::numbers::e * std::numbers::e));
    oracle_.optimize(step_, step_);
    for (double &move : step_)
        move /= k;
    return step_;
}

} // namespace cbalance
