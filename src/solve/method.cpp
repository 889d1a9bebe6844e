#include "solve/method.hpp"

#include "optimize/hessian.hpp"
#include "optimize/interior_point.hpp"
#include "optimize/oracle_method.hpp"

namespace cbalance {
namespace {

// Below this residual, accelerated sweeps are much like conjugate gradients with the diagonal.
constexpr double nearly_linear = 0.3;
// Newton's method has stalled when this many steps have not gained a digit.
constexpr Offset trial_patience = 6, patience = 12, long_patience = 30;
// From this residual on, Newton's method is faster than the barrier.
constexpr double near_solution = 1e-4;
// Sweeps that travel out of the range of their weights go on with new ones, up to this many times.
constexpr int most_origins = 8;

class Minimiser {
  public:
    Minimiser(Context &context, const Block &block, SolverState &state, Effort &effort)
        : context_(context), block_(block), state_(state), effort_(effort),
          graph_(block.network.graph(context.scratch, context.team)),
          objective_(context, graph_, block.network.demand, block.network.softness, block.x,
                     block.tolerance),
          descent_(context, objective_, effort) {}

    Ending run(Approach approach) {
        Ending ending = Ending::interrupted;
        try {
            ending = block_.interior ? run_interior_point() : run_method(approach);
        } catch (const Interrupted &) {
            descent_.sweeper.finish();
        }
        // The end of the path is the best point in f, whatever its lightest rows say.
        if (ending != Ending::unfinished)
            objective_.restore_best();
        return ending;
    }

  private:
    Ending run_method(Approach approach) {
        const Method method = context_.options.method;
        if (method == Method::sweeps)
            return descent_.sweep(descent_.limit(Descent::many_steps) - effort_.sweeps);
        if (method == Method::oracle)
            return oracle();
        const bool automatic = method == Method::automatic;
        if (block_.swept == Swept::out_of_range)
            sweep_from_logarithms();
        else if (block_.swept == Swept::untried &&
                 !(context_.options.warm_start && state_.chain.depth > 0))
            descent_.sweep(Descent::sweeps_between_steps);
        if (objective_.converged())
            return Ending::converged;
        SddSolver solver(context_, objective_.size(), state_, objective_.flow.size() / 2);
        if (!automatic)
            return descent_.newton(solver, most_steps(), Descent::many_steps);
        if (objective_.residual() < nearly_linear)
            solver.expect_to_need_chain();
        if (approach == Approach::trial)
            return descent_.newton(solver, most_steps(), trial_patience);
        if (approach == Approach::pruned)
            return descent_.newton(solver, most_steps(), patience, false);
        Ending ending =
            descent_.newton(solver, most_steps(), patience, approach == Approach::direct);
        if (ending == Ending::stalled && !suits_barrier())
            ending = descent_.newton(solver, most_steps(), long_patience, false);
        return ending == Ending::stalled ? follow_path(solver) : ending;
    }

    // It cannot see rows that are far lighter than others, and has no soft margins.
    [[nodiscard]] bool suits_barrier() const {
        Extent volumes = extent_of(objective_.degree);
        for (const double demand : objective_.demand)
            if (demand != 0)
                volumes.add(std::abs(demand));
        return volumes.high < 1e14 * volumes.low && context_.options.ipm_finish && !short_steps() &&
               !objective_.softness().any();
    }
    [[nodiscard]] bool short_steps() const { return context_.options.ipm_growth < 2; }

    // Plain sweeps work on logarithms, and bring the flows into range for the accelerated ones.
    void sweep_from_logarithms() {
        for (int tries = 0; tries < 8 && !objective_.converged() && !objective_.in_range(); ++tries)
            descent_.sweep(1);
        if (objective_.converged() || !objective_.in_range())
            return;
        PlainWeights flows(context_, {.rows = graph_.outgoing(objective_.flow),
                                      .shape = block_.network.shape,
                                      .demand = objective_.demand,
                                      .softness = objective_.softness()});
        const Buffer<double> move(context_.scratch, objective_.size(), 0);
        accelerated_sweeps(context_, {flows, objective_.demand, move, 0.8 * objective_.goal()},
                           effort_.sweeps);
        for (Vertex v = 0; v < move.size(); ++v)
            objective_.x()[v] += move[v];
        objective_.evaluate();
        context_.monitor.throw_if_stopped();
    }

    // The sweeps only bring the flows to one scale, from which the barrier takes its bounds.
    Ending run_interior_point() {
        if (descent_.sweep(Descent::sweeps_between_steps) == Ending::converged)
            return Ending::converged;
        SddSolver solver(context_, objective_.size(), state_, objective_.flow.size() / 2);
        return follow_path(solver);
    }

    Ending oracle() {
        OracleMethod method(context_, objective_);
        return descent_.iterate("oracle", descent_.limit(Descent::many_steps),
                                [&] { return method.step(); });
    }

    // Of Newton's method and the barrier together. Only short steps need more.
    [[nodiscard]] Offset most_steps() const {
        return descent_.limit(Descent::few_steps + (short_steps() ? effort_.barrier_steps : 0));
    }

    Ending barrier(SddSolver &solver) {
        InteriorPoint method(context_, objective_, solver);
        // A barrier that crawls must leave steps for the finish, above all if it was not asked for.
        Offset most = Descent::few_steps;
        if (context_.options.ipm_finish)
            most = std::min(most - 100, block_.interior ? most : effort_.steps + 100);
        most = descent_.limit(short_steps() ? Descent::many_steps : most);
        return descent_.iterate("interior point", most, [&] {
            ++effort_.barrier_steps;
            return method.step() && (block_.interior || objective_.residual() > near_solution);
        });
    }

    // The barrier bounds the error in f, to which the lightest rows add nothing.
    Ending follow_path(SddSolver &solver) {
        const Ending ending = barrier(solver);
        objective_.evaluate();
        if (objective_.converged())
            return Ending::converged;
        if (!context_.options.ipm_finish)
            return ending == Ending::stalled ? Ending::unfinished : ending;
        return descent_.newton(solver, most_steps(), Descent::many_steps);
    }

    Context &context_;
    const Block &block_;
    SolverState &state_;
    Effort &effort_;
    Graph graph_;
    Objective objective_;
    Descent descent_;
};

} // namespace

void sweep_block(Context &context, Block &block, const SolverState &state, Effort &effort) {
    // One plain sweep solves a block of two vertices.
    if (block.swept != Swept::untried || block.x.size() <= 2 ||
        !sweeps_first(context.options, block.interior, state.chain.depth > 0))
        return;
    PlainWeights weights(context, block.network);
    const double goal = std::max(block.tolerance, 64 * epsilon);
    const SweepTask task{weights, block.network.demand, block.x, goal};
    for (int origin = 0; origin < most_origins; ++origin) {
        const Offset before = effort.sweeps;
        block.swept = accelerated_sweeps(context, task, effort.sweeps).ending;
        if (block.swept != Swept::out_of_range || effort.sweeps == before)
            return;
    }
}

Ending minimise(Context &context, const Block &block, Approach approach, SolverState &state,
                Effort &effort) {
    if (block.swept == Swept::converged)
        return Ending::converged;
    if (context.monitor.stopped())
        return Ending::interrupted;
    return Minimiser(context, block, state, effort).run(approach);
}

Offset minimise_bytes(const Options &options, Offset size, Offset edges) {
    const Offset sweeps = 24 * edges + 48 * size + Objective::bytes(size, edges) +
                          Sweeper::bytes(size) + accelerated_sweeps_bytes(size, edges);
    if (options.method == Method::sweeps)
        return sweeps;
    if (options.method == Method::oracle)
        return sweeps + OracleMethod::bytes(options, size, edges);
    // A chain that is first built inside one phase pins that phase's arrays in the workspace.
    return sweeps + 96 * size + Hessian::bytes(size, edges) + InteriorPoint::bytes(size) +
           SddSolver::bytes(size, edges);
}

} // namespace cbalance
