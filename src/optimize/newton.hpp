// Box-constrained Newton steps on the objective.
#pragma once

#include "laplacian/linear_solver.hpp"
#include "optimize/hessian.hpp"
#include "optimize/newton_rules.hpp"
#include "optimize/objective.hpp"

namespace cbalance {

class Newton {
  public:
    Newton(Context &context, Objective &objective, LinearSolver &solver);

    // Moves x and evaluates the objective there. False if no descent was found.
    bool step();

  private:
    [[nodiscard]] double curvature(Vertex v) const;
    [[nodiscard]] double drift() const;
    [[nodiscard]] Excess soft_excess(double t, Range range) const;
    void pose_system();
    double find_direction();
    double step_length(double slope);

    Context &context_;
    Objective &objective_;
    LinearSolver &solver_;
    Buffer<double> ground_, descent_, shared_z_;
    Vector z_;                     // without the ghosts
    double width_ = 0, reach_ = 0; // of z, on all ranks; the width covers its effect on targets too
    Hessian hessian_;
    BoxRadius radius_;
    double softest_ = 0.03; // the least z'Hz / z'Dz of the steps so far, with D the diagonal
    bool any_held_ = false;
};

} // namespace cbalance
