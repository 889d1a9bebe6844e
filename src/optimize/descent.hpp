// The loops that drive sweeps and Newton steps to the goal, and their limits.
#pragma once

#include "laplacian/linear_solver.hpp"
#include "optimize/sweeps.hpp"

namespace cbalance {

// In order of gravity.
enum class Ending { converged, unfinished, stalled, step_limit, interrupted };

class Descent {
  public:
    // Limits on steps: for methods that should need tens of them, and for those that may need any number.
    static constexpr Offset few_steps = 500, many_steps = 1000000;
    static constexpr int sweeps_between_steps = 2;
    // Newton's method has stalled when this many steps have not gained a digit.
    static constexpr Offset newton_patience = 30;

    Descent(Context &context, Objective &objective)
        : sweeper(context, objective), context_(context), objective_(objective) {}

    // The option max_steps, if it is set.
    [[nodiscard]] Offset limit(Offset otherwise) const;
    // These go on until the count of all sweeps, or of all steps, is most.
    Ending sweep(Offset most);
    Ending newton(LinearSolver &solver, Offset most, Offset patience);
    // Takes steps until the objective has converged, or a step says that it is the last.
    Ending iterate(const char *phase, Offset most, FunctionRef<bool()> step);

    Sweeper sweeper;
    Offset steps = 0;

  private:
    Context &context_;
    Objective &objective_;
};

} // namespace cbalance
