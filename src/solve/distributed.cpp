#include "solve/distributed.hpp"

#include "graph/totals.hpp"

namespace cbalance {
namespace {

constexpr Offset first_sweeps = 8;
// There is no barrier to take over.
constexpr Offset patience = 60;

Ending descend(Context &context, Objective &objective, LinearSolver &solver) {
    Effort effort;
    Descent descent(context, objective, effort);
    Ending ending = Ending::interrupted;
    try {
        descent.sweep(first_sweeps);
        ending = descent.newton(solver, descent.limit(Descent::few_steps), patience);
    } catch (const Interrupted &) {
        descent.sweeper.finish();
    }
    objective.restore_best();
    context.statistics.sweeps = effort.sweeps;
    context.statistics.newton_steps = effort.steps;
    return ending;
}

} // namespace

DistributedOutcome solve_share(Context &context, const Graph &graph, ConstVector demand,
                               Softness softness, Vector x, Measure measure, LinearSolver &solver) {
    const Ranks &ranks = context.ranks;
    const Buffer<double> feasible = copy_of(context.scratch, demand);
    const double moved = softness.any() ? 0 : remove_surplus(ranks, feasible);
    Objective objective(context, graph, feasible, softness, x,
                        0.8 * tol_left(context.options.tol, moved));
    const Ending ending = descend(context, objective, solver);
    centre(ranks, graph, softness, x);
    for (Vertex v = 0; v < graph.size(); ++v)
        x[v] =
            softness.is_free(demand[v]) ? 0 : context.options.norm * (x[v] / context.options.norm);
    ranks.share(x);
    Verdict verdict = judge(graph, demand, softness, x, measure);
    std::array all{verdict.residual, verdict.bound, verdict.rounding};
    ranks.maximise(span(all));
    verdict.worst = graph.size() > 0 && verdict.residual == all[0] ? verdict.worst : -1;
    verdict.residual = all[0], verdict.bound = all[1], verdict.rounding = all[2];
    return {ending, verdict, moved};
}

} // namespace cbalance
