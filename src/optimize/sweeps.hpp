// Coordinate descent on the objective: Osborne's iteration for balancing, Sinkhorn's for scaling.
#pragma once

#include "optimize/objective.hpp"

namespace cbalance {

// Sweeps multiply the objective's stored flows by factors on the vertices, and exponentiate only
// when those get out of range. So the objective is out of date until finish is called. With soft
// margins, every sweep works on logarithms.
class Sweeper {
  public:
    Sweeper(Context &context, Objective &objective);
    static Offset bytes(Offset size) { return 16 * size; }

    // Visits every vertex once. The errors are estimates, of the state before the sweep.
    SweepResult sweep();
    // Moves x by the factors, and evaluates the objective there.
    void finish();

  private:
    void sweep_logarithms();

    Context &context_;
    Objective &objective_;
    Buffer<double> factor_, inverse_;
    bool pending_ = false;
};

} // namespace cbalance
