#include "optimize/interior_point.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// The paper shows that 0.1 is enough.
constexpr double linear_accuracy = 0.05;

} // namespace

struct InteriorPoint::Start {
    BarrierBounds bounds;
    double log_mu;
};

// B is the paper's bound n log(n w / eps) on the solution, and U = s + |demand|_1 B, with s the sum
// of the flows and w its ratio to the least. mu is such that the start is not far from the path.
InteriorPoint::Start InteriorPoint::survey(const Objective &f, double tol) {
    const Flows flows = f.graph().flows(f.x());
    const auto edges = static_cast<double>(flows.edges.slots()) / 2;
    LogSum total, demands;
    Extent logs;
    double mean_log = 0;
    for_each_edge(flows.edges, [&](Vertex tail, Vertex head, Offset slot) {
        const double log = flows.log_weight[slot] + (flows.x[tail] - flows.x[head]);
        logs.add(log);
        mean_log += log / edges;
    });
    for (Vertex v = 0; v < f.size(); ++v) {
        total.add(kernels().vertex_flows(flows, v).out);
        if (f.true_demand()[v] != 0) {
            logs.add(std::log(std::abs(f.true_demand()[v])));
            demands.add(std::log(std::abs(f.true_demand()[v])));
        }
    }
    const double box = f.size() * (logs.width() + std::log(edges * f.size() / std::min(tol, 1e-2)));
    LogSum u = total;
    u.add(demands.log() + std::log(box));
    // On the path a light edge carries 1 / (mu depth), where depth is how far its logarithm is down.
    const double mean_flow = total.log() - std::log(edges);
    const double by_depth = -mean_flow - std::log(1 + std::max(mean_flow - mean_log, 0.0));
    return {{box, u.log()}, std::max(by_depth, std::log(4 * edges) - u.log())};
}

InteriorPoint::InteriorPoint(Context &context, Objective &objective, SddSolver &solver)
    : InteriorPoint(context, objective, solver, survey(objective, context.options.tol)) {}

InteriorPoint::InteriorPoint(Context &context, Objective &objective, SddSolver &solver,
                             const Start &start)
    : context_(context), objective_(objective), solver_(solver),
      barrier_(context, objective.graph(), objective.true_demand(), objective.x(), start.bounds,
               objective.flow),
      z_(context.scratch, objective.size()), trial_(context.scratch, objective.size()),
      descent_(context.scratch, objective.size()),
      parameter_(1.5 * static_cast<double>(objective.flow.size()) + 2.0 * objective.size()),
      log_growth_(std::log(context.options.ipm_growth)) {
    barrier_.set_log_mu(start.log_mu);
    inside_ = barrier_.evaluate(objective.x());
}

// Returns the square of the Newton decrement. The heaviest vertex stays where it is: only the box
// resists a common shift of x, far too weakly against the rounding of the demands.
double InteriorPoint::find_direction() {
    const auto pinned = std::ranges::max_element(barrier_.degree) - barrier_.degree.begin();
    for (Vertex v = 0; v < z_.size(); ++v)
        descent_[v] = v == pinned ? 0 : -barrier_.gradient[v];
    barrier_.ground[pinned] = Objective::holding * barrier_.degree[pinned];
    solver_.solve(barrier_.hessian(), descent_, z_, {linear_accuracy, infinity});
    z_[pinned] = 0;
    return kernels().dot(descent_.data(), z_.data(), {0, objective_.size()});
}

// Leaves the barrier evaluated at trial = x + t z.
double InteriorPoint::slope_at(double t) {
    for (Vertex v = 0; v < z_.size(); ++v)
        trial_[v] = objective_.x()[v] + t * z_[v];
    if (!barrier_.evaluate(trial_))
        return infinity;
    return kernels().dot(barrier_.gradient.data(), z_.data(), {0, objective_.size()});
}

// Looks for a point on the line where the slope has nearly gone. Values of the barrier would not do:
// their differences drown in rounding once mu is large.
bool InteriorPoint::move(double slope) {
    double low = 0, high = infinity, t = 1;
    for (int trial = 0; trial < 60; ++trial) {
        const double here = slope_at(t);
        const bool bracketed = here < 0 && high < 1.1 * t;
        if (std::abs(here) <= -0.3 * slope || bracketed) {
            objective_.x().copy_from(trial_);
            return true;
        }
        (here < 0 ? low : high) = t;
        t = high == infinity ? 2 * t : low == 0 ? t / 3 : (low + high) / 2;
    }
    return false;
}

bool InteriorPoint::next_stage() {
    objective_.evaluate();
    // Rounding in x gives a decrement of about rounding^2 mu flow, which has to stay below 1.
    const double rounding = epsilon * (64 + extent_of(objective_.x()).magnitude());
    const double log_flow = std::log(extent_of(objective_.degree).high) + objective_.flows().shift;
    const double most = -2 * std::log(rounding) - std::log(100.0 * objective_.size()) - log_flow;
    if (objective_.converged() || barrier_.log_mu() >= most - 0.1)
        return false;
    const double least = std::log(context_.options.ipm_growth);
    // A stage that took one step shows that the path is straight here.
    log_growth_ = stage_steps_ == 1 ? std::min(1.5 * log_growth_, 4 * least) : least;
    const double short_step = 0.125 / std::sqrt(parameter_);
    barrier_.set_log_mu(std::min(barrier_.log_mu() + std::max(log_growth_, short_step), most));
    stage_steps_ = 0;
    return barrier_.evaluate(objective_.x());
}

bool InteriorPoint::step() {
    if (!inside_)
        return false;
    const double decrement = find_direction();
    if (decrement > 1e-6 && !move(-decrement))
        return false;
    ++stage_steps_;
    const bool long_steps = context_.options.ipm_growth > 1;
    const bool near_path = decrement <= (long_steps ? std::max(1.0, 0.01 * parameter_) : 1.0 / 16);
    return !near_path || next_stage();
}

} // namespace cbalance
