// Coordinate descent on the objective: Osborne's iteration for balancing, Sinkhorn's for scaling.
#pragma once

#include "graph/row_passes.hpp"
#include "optimize/objective.hpp"

namespace cbalance {

// Sweeps multiply the objective's stored flows by factors on the vertices, and exponentiate only
// when those get out of range. So the objective is out of date until finish is called.
class Sweeper {
  public:
    Sweeper(Context &context, Objective &objective);
    static Offset bytes(Offset size, Offset edges);

    // Visits every vertex once. The errors are estimates, of the state before the sweep.
    SweepResult sweep();
    // Conjugate sweeps, for as long as they promise to be cheaper than Newton's method. Leaves the
    // objective up to date. Not for several ranks.
    void hurry();
    // Moves x by the factors, and evaluates the objective there.
    void finish();
    [[nodiscard]] Offset count() const { return count_; }

  private:
    void sweep_logarithms();
    bool conjugate(Shape shape, const RowPasses &passes);

    Context &context_;
    Objective &objective_;
    Buffer<double> factor_, inverse_;
    bool pending_ = false;
    Offset count_ = 0;
};

} // namespace cbalance
