// Coordinate descent on the objective: Osborne's iteration for balancing, Sinkhorn's for scaling.
#pragma once

#include "optimize/objective.hpp"
#include "optimize/relaxation.hpp"

namespace cbalance {

// Whether more sweeps promise to be cheaper than Newton's method. That costs some hundreds of them, and
// more where rows are long or the graph is bipartite, because there sweeps are vectorised and a chain is not.
inline bool worth_sweeping(const Graph &graph, const Relaxation &relaxation, Offset done,
                           double goal) {
    const double row = static_cast<double>(graph.edges().slots()) / graph.size();
    const double price = (graph.tails > 0 ? 250 : 80) + 6 * std::min(row, 50.0);
    return relaxation.sweeps_to(goal) <= price && static_cast<double>(done) < 2 * price;
}

// exp(x) and exp(-x).
struct Factors {
    Factors(Arena &arena, ConstVector x);
    [[nodiscard]] SweepFactors view() const { return {factor.data(), inverse.data()}; }
    Buffer<double> factor, inverse;
};

// Visits every vertex once. flow is what each slot carries when all factors are 1.
SweepResult sweep_once(Context &context, const Graph &graph, ConstVector flow, ConstVector demand,
                       const SweepFactors &factors, double omega);

// Sweeps multiply the objective's stored flows by factors on the vertices, and exponentiate only
// when those get out of range. So the objective is out of date until finish is called.
class Sweeper {
  public:
    Sweeper(Context &context, Objective &objective);

    // Visits every vertex once. The errors are estimates, of the state before the sweep.
    SweepResult sweep(double omega = 1);
    // Moves x by the factors, and evaluates the objective there.
    void finish();
    [[nodiscard]] Offset count() const { return count_; }

  private:
    void sweep_logarithms();

    Context &context_;
    Objective &objective_;
    Buffer<double> factor_, inverse_;
    bool pending_ = false;
    Offset count_ = 0;
};

} // namespace cbalance
