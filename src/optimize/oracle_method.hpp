// The paper's iteration on the objective: oracle steps on the regularised function
//     f(x) + weight exp(-B) sum_v (exp(x_v) + exp(-x_v)),
// where B, a guess at the size of the solution, doubles whenever it proves too small.
#pragma once

#include "optimize/objective.hpp"
#include "optimize/oracle_step.hpp"
#include "optimize/stall_watch.hpp"

namespace cbalance {

class OracleMethod {
  public:
    OracleMethod(Context &context, Objective &objective);
    static Offset bytes(const Options &options, Offset size, Offset edges);

    // Moves x and evaluates the objective there. False if it can go no further.
    bool step();

  private:
    void regularise();
    [[nodiscard]] bool held_by_regulariser() const;

    Objective &objective_;
    OracleStep step_;
    Buffer<double> gradient_, ground_; // of the regularised function
    StallWatch watch_{OracleStep::patience};
    double log_weight_, bound_;
};

} // namespace cbalance
