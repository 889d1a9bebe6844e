// The one objective of balancing, scaling and flow:
//     f(x) = sum over edges u -> v of w_uv exp(x_u - x_v)  -  demand . x.
// Its gradient is outflow - inflow - demand, and its Hessian the Laplacian of the flows. Soft
// margins make the demands depend on x, and add softness * |demand| to the diagonal of the Hessian.
#pragma once

#include "graph/graph.hpp"
#include "graph/softness.hpp"
#include "support/context.hpp"

namespace cbalance {

// The size of a vertex, max(outflow + inflow, |demand|), and its gradient relative to that.
struct VertexError {
    double log_volume, error;
};
// The demand gives its sign alone.
VertexError vertex_error(const VertexFlows &flows, double demand, double log_demand);

// x = scale * log_factor, with anything too large, or -infinity, replaced by 0.
inline double starting_value(double log_factor, double scale) {
    const double value = scale * log_factor;
    return std::abs(value) < 1 / epsilon ? value : 0;
}

// With hard margins only differences of x matter, and they are most accurate near 0. A vertex without
// edges gets 0.
void centre(const Ranks &ranks, const Graph &graph, Softness softness, Vector x);

// shifted = demand exp(-shift), clamped as flows are.
void shift_demands(ConstVector demand, double shift, Vector shifted);

// Holds f's derivatives at x, all divided by one number that keeps the vertices which still need
// work inside the range of double. Vertices outside it are measured by logarithms.
class Objective {
  public:
    // The ground that holds a vertex in place in a linear solve, relative to its degree.
    static constexpr double holding = 0x1p60;

    // Errors below tolerance need no more work. Centres x, evaluates there, and keeps referring to it.
    // x has room for the ghosts.
    Objective(Context &context, const Graph &graph, ConstVector demand, Softness softness, Vector x,
              double tolerance);
    static Offset bytes(Offset size, Offset edges);

    // After x has changed. With soft margins, it first translates x to make the totals equal.
    void evaluate();
    // Puts back the x with the smallest residual so far. Nothing else is valid afterwards.
    void restore_best();

    [[nodiscard]] const Graph &graph() const { return graph_; }
    [[nodiscard]] Vertex size() const { return graph_.size(); }
    [[nodiscard]] Vector x() const { return x_; }
    [[nodiscard]] Flows flows() const { return graph_.flows(x_, shift_); }
    [[nodiscard]] ConstVector true_demand() const { return true_demand_; }
    [[nodiscard]] Softness softness() const { return softness_; }
    // The demand of a soft problem at x, times exp(rise), divided and clamped as flows are.
    [[nodiscard]] double shifted_target(Vertex v, double rise = 0) const;

    // The largest error of a vertex, and what it has to get to: the tolerance, or what rounding allows.
    [[nodiscard]] double residual() const { return residual_; }
    [[nodiscard]] double goal() const { return goal_; }
    [[nodiscard]] bool converged() const { return residual_ <= goal_; }
    // Whether every outflow and inflow is so far inside the range that sweeps can multiply.
    [[nodiscard]] bool in_range() const { return in_range_; }

    Buffer<double> flow;                     // by slot
    Buffer<double> demand, gradient, degree; // degree = outflow + inflow
    Buffer<double> error;

  private:
    struct Survey;
    [[nodiscard]] double log_target(Vertex v) const;
    void translate();
    Survey evaluate_in_window();
    Survey survey(Range range);

    Context &context_;
    const Graph &graph_;
    ConstVector true_demand_;
    Softness softness_;
    double gap_ = 0; // between the logarithms of the soft totals; each side makes up half
    Vector x_;
    Buffer<double> best_x_;
    double tolerance_, goal_, shift_ = 0, residual_ = infinity, best_residual_ = infinity;
    bool in_range_ = false;
};

} // namespace cbalance
