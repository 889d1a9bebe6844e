// The paper's step for a second-order robust function with gradient g and Hessian H:
//     x += oracle(e^2 H / k^2, g / k) / k.
#pragma once

#include "laplacian/oracle.hpp"

namespace cbalance {

class OracleStep {
  public:
    // Each step shrinks a small residual by about 0.9, so this many without gain are a stall.
    static constexpr int patience = 100;

    OracleStep(Context &context, const Adjacency &edges);
    static Offset bytes(const Options &options, Offset size, Offset edges);

    // What to add to x: at most 1 in each coordinate. Valid until the next call.
    ConstVector find(const SddMatrix &hessian, ConstVector gradient);

  private:
    Context &context_;
    Chain chain_;
    BoxOracle oracle_;
    Buffer<double> step_;
};

} // namespace cbalance
