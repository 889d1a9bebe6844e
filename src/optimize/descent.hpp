// The loops that drive sweeps and Newton steps to the goal, and their limits.
#pragma once

#include "laplacian/linear_solver.hpp"
#include "optimize/sweeps.hpp"

namespace cbalance {

// In order of gravity.
enum class Ending { converged, unfinished, stalled, step_limit, interrupted, cancelled };

// What a block has cost so far. steps counts those of the barrier too.
struct Effort {
    Offset sweeps = 0, steps = 0, barrier_steps = 0, finishing_steps = 0;
};

class Descent {
  public:
    // Limits on steps: for methods that should need tens of them, and for those that may need any number.
    static constexpr Offset few_steps = 500, many_steps = 1000000;
    static constexpr int sweeps_between_steps = 2;

    Descent(Context &context, Objective &objective, Effort &effort)
        : sweeper(context, objective), context_(context), objective_(objective), effort_(effort) {}

    // The option max_steps, if it is set.
    [[nodiscard]] Offset limit(Offset otherwise) const;
    // Sweeps at most this many times.
    Ending sweep(Offset most);
    // These two go on until the count of all steps is most. Newton's method has stalled when patience
    // steps have gained a digit neither in the worst error nor in the sum of all. With fit, a start that
    // proves to be far off is replaced by try_log_fit.
    Ending newton(LinearSolver &solver, Offset most, Offset patience, bool fit = true);
    // Takes steps until the objective has converged, or a step says that it is the last.
    Ending iterate(const char *phase, Offset most, FunctionRef<bool()> step);

    Sweeper sweeper;

  private:
    [[nodiscard]] double total_error() const;

    Context &context_;
    Objective &objective_;
    Effort &effort_;
};

} // namespace cbalance
