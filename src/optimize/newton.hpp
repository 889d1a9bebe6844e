// Box-constrained Newton steps on the objective.
#pragma once

#include "laplacian/sdd_solver.hpp"
#include "optimize/newton_rules.hpp"
#include "optimize/objective.hpp"

namespace cbalance {

class Newton {
  public:
    Newton(Context &context, Objective &objective, SddSolver &solver);

    // Moves x and evaluates the objective there. False if no descent was found.
    bool step();

  private:
    void pose_system();
    double find_direction();

    Context &context_;
    Objective &objective_;
    SddSolver &solver_;
    Buffer<double> ground_, descent_, z_;
    BoxRadius radius_;
    bool any_held_ = false;
};

} // namespace cbalance
