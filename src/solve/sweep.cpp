#include "solve/continuation.hpp"
#include "solve/stages.hpp"

namespace cbalance {
namespace {

// The analysis of a smaller matrix costs next to nothing, so its sweeps wait for the blocks.
constexpr Offset least_entries = 10000;

} // namespace

void sweep(Run &run) {
    Context &context = run.context;
    Problem &problem = run.problem;
    const double tol = context.options.tol;
    const bool triangle = problem.shape == Shape::triangle, soft = problem.softness.any();
    // Soft margins are swept on both triangles.
    if (problem.matrix.size() * (triangle ? 2 : 1) < least_entries || (triangle && soft) ||
        !sweeps_first(context.options, run.call.interior, run.call.cache.holds_chain()) ||
        is_surely_cold(context.options, problem.network(), problem.x))
        return;
    const Buffer<double> demand = copy_of(context.scratch, problem.demand);
    const double moved = soft ? 0 : remove_surplus(alone, demand);
    if (moved > demand_slack(tol))
        return;
    const double goal = std::max(0.8 * tol_left(tol, moved), 64 * epsilon);
    run.swept = accelerated_sweeps(context,
                                   {run.weights.emplace(context, problem.network()), demand,
                                    problem.x, goal, !problem.matrix.full},
                                   context.statistics.sweeps);
}

} // namespace cbalance
