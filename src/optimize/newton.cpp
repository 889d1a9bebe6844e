#include "optimize/newton.hpp"

namespace cbalance {

Newton::Newton(Context &context, Objective &objective, LinearSolver &solver)
    : context_(context), objective_(objective), solver_(solver),
      ground_(context.scratch, objective.size()), descent_(context.scratch, objective.size()),
      shared_z_(context.scratch, objective.x().size()), z_(shared_z_.slice(0, objective.size())),
      hessian_(context, objective), radius_(objective.residual()) {}

// What a soft margin adds to the diagonal.
double Newton::curvature(Vertex v) const {
    const double demand = objective_.demand[v];
    return std::min(objective_.softness().at(demand) * std::abs(demand), 1e280);
}

// The constant to take from z. It changes no flow, so it is chosen for accuracy, or for the soft margins.
double Newton::drift() const {
    const Ranks &ranks = context_.ranks;
    if (any_held_)
        return 0;
    if (!objective_.softness().any())
        return ranks.merge(extent_of(z_)).middle();
    std::array sums{0.0, 0.0};
    for (Vertex v = 0; v < z_.size(); ++v)
        sums[0] += curvature(v) * z_[v], sums[1] += curvature(v);
    ranks.add(span(sums));
    return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

// What the soft margins add to Kernels::excess.
Excess Newton::soft_excess(double t, Range range) const {
    const Softness softness = objective_.softness();
    Excess sum{0, 0};
    for (Vertex v = range.begin; softness.any() && v < range.end; ++v) {
        const double demand = objective_.demand[v], given = objective_.true_demand()[v];
        const double rise = -softness.relief(given, t * z_[v]);
        // A target that has underflowed can still grow to matter.
        const double growth =
            rise < 1 ? demand * std::expm1(rise) : objective_.shifted_target(v, rise) - demand;
        sum.value -=
            t * z_[v] * (std::abs(rise) < 1e-5 ? demand * rise / 2 : growth / rise - demand);
        sum.slope -= z_[v] * growth;
    }
    return sum;
}

// A vertex that has converged, and is so heavy that all remaining imbalance would vanish in it, is
// held in place. Otherwise its rounding noise would steer the linear solve and the line search,
// which then could not see the light vertices that still need work.
void Newton::pose_system() {
    const Objective &f = objective_;
    double imbalance = 0;
    for (Vertex v = 0; v < f.size(); ++v)
        imbalance += f.error[v] > f.goal() / 2 ? std::abs(f.gradient[v]) : 0;
    const Ranks &ranks = context_.ranks;
    const double heavy = ranks.sum(imbalance) / (0.01 * f.goal());
    // The solve's own rounding puts about this much residual on a vertex whose gradient is 0.
    const double noise = 256 * epsilon * f.residual();
    any_held_ = false;
    CompensatedSum total;
    Vertex heaviest = 0;
    for (Vertex v = 0; v < f.size(); ++v) {
        const bool held = f.degree[v] > heavy && f.error[v] <= f.goal() / 2;
        descent_[v] = held ? 0 : -f.gradient[v];
        const double pull = std::max(std::abs(f.gradient[v]), noise * f.degree[v]);
        ground_[v] = held ? Objective::holding * f.degree[v] : pull / radius_.value();
        ground_[v] += curvature(v);
        any_held_ = any_held_ || held;
        total.add(descent_[v]);
        heaviest = f.degree[v] > f.degree[heaviest] ? v : heaviest;
    }
    any_held_ = ranks.any(any_held_);
    if (any_held_)
        return;
    // Rounded demands do not quite sum to 0, and f would fall without end along the constants.
    const double own = f.size() > 0 ? f.degree[heaviest] : -1;
    const bool takes = own == ranks.max(own);
    std::array rest{total.value(), takes ? 1.0 : 0.0};
    ranks.add({rest.data(), 2});
    if (takes)
        descent_[heaviest] -= rest[0] / rest[1];
}

// Returns the slope of the objective along z.
double Newton::find_direction() {
    const Objective &f = objective_;
    const Ranks &ranks = context_.ranks;
    pose_system();
    const double reduction = forcing_term(f.residual(), f.goal());
    // CHOLMOD keeps its analysis, and so needs the same pattern at every step.
    const SddMatrix matrix =
        context_.options.solver == Solver::cholmod
            ? SddMatrix{f.graph().edges(), f.flow.data(), f.degree.data(), ground_.data()}
            : hessian_.compress(objective_, reduction * softest_, ground_);
    const double digits_ahead = std::max(std::log10(reduction * f.residual() / f.goal()), 0.0);
    solver_.solve(matrix, descent_, z_, {reduction, 4 * reduction * f.residual(), digits_ahead});
    // The exact solution lies in the box. An inexact one can leave it, where flows are too light for
    // the solver to notice.
    for (double &move : z_)
        move = std::clamp(move, -radius_.value(), radius_.value());
    const double middle = drift();
    CompensatedSum slope;
    double size = 0, relief = 0;
    for (Vertex v = 0; v < f.size(); ++v) {
        slope.add(-descent_[v] * z_[v]);
        z_[v] = ground_[v] >= Objective::holding * f.degree[v] ? 0 : z_[v] - middle;
        size += f.degree[v] * z_[v] * z_[v];
        relief = std::max(relief, std::abs(f.softness().relief(f.true_demand()[v], z_[v])));
    }
    const Extent moves = ranks.merge(extent_of(z_));
    width_ = moves.width(), reach_ = moves.magnitude();
    if (f.softness().any())
        width_ = std::max(width_, ranks.max(relief));
    std::array sums{slope.value(), size};
    ranks.add({sums.data(), 2});
    if (sums[0] < 0)
        softest_ = std::min(softest_, -sums[0] / sums[1]);
    return sums[0];
}

double Newton::step_length(double slope) {
    // No flow or target changes by more than a third, so the quadratic model holds.
    if (width_ < 0.25)
        return 1;
    context_.ranks.share(shared_z_);
    return search_line(slope, [&](double t) {
        const auto add = [](Excess a, Excess b) {
            return Excess{a.value + b.value, a.slope + b.slope};
        };
        const auto part = [&](Range range) {
            return add(kernels().excess(objective_.flows(), z_.data(), t, range),
                       soft_excess(t, range));
        };
        const Excess excess = context_.team.reduce(objective_.graph().edges().loop(), part, add);
        context_.monitor.poll(objective_.flow.size());
        std::array sums{excess.value, excess.slope};
        context_.ranks.add({sums.data(), 2});
        return LinePoint{t * slope + sums[0], slope + sums[1]};
    });
}

bool Newton::step() {
    const double slope = find_direction();
    const double t = slope < 0 ? step_length(slope) : 0;
    radius_.update(t, reach_);
    for (Vertex v = 0; t > 0 && v < objective_.size(); ++v)
        objective_.x()[v] += t * z_[v];
    objective_.evaluate();
    return t > 0;
}

} // namespace cbalance
