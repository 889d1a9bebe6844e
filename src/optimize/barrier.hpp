// The paper's barrier problem, with each t at its minimum:
//     F(x) = min over t of  mu (sum t_e - demand . x)
//                           - sum_e [log(log t_e - s_e) + log t_e + log(3U - t_e)]
//                           - sum_v [log(B - (x_v - c_v)) + log(B + (x_v - c_v))],
// where s_e is the logarithm of the flow on e, and c the starting point. Minimising over t keeps
// self-concordance, and the Hessian of F is the SDD matrix that eliminating t leaves.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

struct BarrierBounds {
    double box;   // B
    double log_u; // log U
};

class Barrier {
  public:
    // weight is scratch with room for each slot.
    Barrier(Context &context, const Graph &graph, ConstVector demand, ConstVector centre,
            const BarrierBounds &bounds, Vector weight);

    void set_log_mu(double log_mu);
    [[nodiscard]] double log_mu() const { return log_mu_; }
    // Computes the derivatives at x. False if x is outside the domain, or almost so.
    bool evaluate(ConstVector x);
    [[nodiscard]] SddMatrix hessian() const {
        return {graph_.edges(), weight_.data(), degree.data(), ground.data()};
    }

    Buffer<double> gradient, degree, ground;

  private:
    Context &context_;
    const Graph &graph_;
    ConstVector true_demand_;
    Vector weight_;
    Buffer<double> centre_, demand_;
    BarrierBounds bounds_;
    double log_mu_ = 0;
};

} // namespace cbalance
