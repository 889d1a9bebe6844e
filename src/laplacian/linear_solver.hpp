// What Newton's method asks of a linear solver.
#pragma once

#include "kernels/kernels.hpp"

#include <cmath>

namespace cbalance {

// A solve ends when both hold. Rows may differ in weight by any factor, and the first alone would
// see only the heavy ones.
struct SolveAccuracy {
    double reduction;        // of the residual, in the norm of the preconditioner
    double row;              // |residual_v| <= row * (degree_v + ground_v), for every v
    double digits_ahead = 0; // that later solves, with similar weights, will have to gain

    [[nodiscard]] double digits() const { return std::max(-std::log10(reduction), 1.0); }
};

class LinearSolver {
  public:
    // x = M^-1 b. Says whether the accuracy was reached; x lowers the quadratic form either way.
    virtual bool solve(const SddMatrix &matrix, ConstVector b, Vector x,
                       const SolveAccuracy &accuracy) = 0;
    // The next matrix has nothing to do with the last but its pattern.
    virtual void forget_weights() {}

  protected:
    ~LinearSolver() = default;
};

} // namespace cbalance
