// What accelerated sweeps do differently with soft margins. A vertex then makes only the share
// rho / (1 + rho) of its move, and one translation of all x keeps the totals of the two sides equal.
// Without it they would approach each other at a rate of about 1 / rho a sweep.
#pragma once

#include "graph/plain_weights.hpp"

namespace cbalance {

class SoftTargets {
  public:
    SoftTargets(Context &context, const PlainWeights &weights, double goal);
    static Offset bytes(Offset size) { return 16 * size; }

    // Makes it the pass that fits the rows.
    void pose(Pass &pass) const;
    // After that pass. Translates, which changes col_sum, and sets wanted to what each column would sum to
    // after its own move. Returns the total of those.
    double aim(ConstVector factor, Vector col_sum, Vector wanted);
    // Writes the point of the last pass, after one more move of the columns. That leaves no equation further
    // off than the longest of those moves, however small the penalties are.
    void write(ConstVector row_sum, ConstVector y, Vector x) const;

  private:
    const PlainWeights &weights_;
    ConstVector demand_;
    Softness softness_;
    Vertex rows_;
    double row_slack_, col_slack_; // 1 / (1 + rho)
    double goal_, translation_ = 0;
    Buffer<double> log_demand_;
    Buffer<double> work_;
    Vector row_in_, level_; // level: the logarithm of a column's sum if its own x were 0
};

} // namespace cbalance
