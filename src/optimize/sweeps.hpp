// Coordinate descent on the objective: Osborne's iteration for balancing, Sinkhorn's for scaling.
#pragma once

#include "optimize/objective.hpp"

namespace cbalance {

// Sweeps multiply the objective's stored flows by factors on the vertices, and exponentiate only
// when those get out of range. So the objective is out of date until finish is called.
class Sweeper {
  public:
    Sweeper(Context &context, Objective &objective);

    // Visits every vertex once. Returns an estimate of the residual before the sweep.
    double sweep();
    // Moves x by the factors, and evaluates the objective there.
    void finish();
    [[nodiscard]] Offset count() const { return count_; }

  private:
    SweepResult multiply();
    void sweep_logarithms();
    template <class Body>
    SweepResult visit_all(Body body);

    Context &context_;
    Objective &objective_;
    Buffer<double> factor_, inverse_;
    bool pending_ = false;
    Offset count_ = 0;
};

} // namespace cbalance
