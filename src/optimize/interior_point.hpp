// Path following: Newton steps on the barrier, whose weight mu rises whenever x is near the path.
#pragma once

#include "laplacian/sdd_solver.hpp"
#include "optimize/barrier.hpp"
#include "optimize/objective.hpp"

namespace cbalance {

// Works on the objective's x, and borrows its flows. The objective is evaluated after each stage,
// and is out of date in between.
class InteriorPoint {
  public:
    InteriorPoint(Context &context, Objective &objective, SddSolver &solver);
    static Offset bytes(Offset size) { return 64 * size; }

    // False once the objective has converged, or the barrier can do no more in this precision.
    bool step();

  private:
    struct Start;
    static Start survey(const Objective &f, double tol);
    InteriorPoint(Context &context, Objective &objective, SddSolver &solver, const Start &start);

    double find_direction();
    double slope_at(double t);
    bool move(double slope);
    bool next_stage();

    Context &context_;
    Objective &objective_;
    SddSolver &solver_;
    Barrier barrier_;
    Buffer<double> z_, trial_, descent_;
    double parameter_; // nu, of self-concordance
    double log_growth_;
    int stage_steps_ = 0;
    bool inside_;
};

} // namespace cbalance
