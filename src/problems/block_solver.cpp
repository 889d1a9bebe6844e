#include "problems/block_solver.hpp"

#include "optimize/hessian.hpp"
#include "optimize/interior_point.hpp"
#include "optimize/oracle_method.hpp"

namespace cbalance {
namespace {

// Below this residual, conjugate sweeps are much like conjugate gradients with the diagonal.
constexpr double nearly_linear = 0.3;

class BlockSolver {
  public:
    BlockSolver(Context &context, const BlockProblem &problem, SolverState &state)
        : context_(context), state_(state), interior_(problem.interior),
          swept_(problem.swept || (context.options.warm_start && state.chain.depth > 0)),
          objective_(context, problem.graph, problem.demand, problem.x, problem.tolerance),
          descent_(context, objective_) {}

    Ending solve() {
        Ending ending = Ending::interrupted;
        try {
            ending = interior_ ? run_interior_point() : run_method();
        } catch (const Interrupted &) {
            descent_.sweeper.finish();
        }
        // The end of the path is the best point in f, whatever its lightest rows say.
        if (ending != Ending::unfinished)
            objective_.restore_best();
        Statistics &statistics = context_.statistics;
        statistics.sweeps = std::max(statistics.sweeps, descent_.sweeper.count());
        if (descent_.steps > statistics.newton_steps) {
            statistics.newton_steps = descent_.steps;
            statistics.ipm_steps = barrier_steps_;
            statistics.finishing_steps = barrier_steps_ > 0 ? descent_.steps - barrier_end_ : 0;
        }
        return ending;
    }

  private:
    Ending run_method() {
        const Method method = context_.options.method;
        if (method == Method::sweeps)
            return descent_.sweep(descent_.limit(Descent::many_steps));
        if (method == Method::oracle)
            return oracle();
        const bool automatic = method == Method::automatic;
        // One plain sweep solves a block of two vertices.
        if (!swept_ && automatic && objective_.size() > 2)
            descent_.sweeper.hurry();
        else if (!swept_)
            descent_.sweep(Descent::sweeps_between_steps);
        if (objective_.converged())
            return Ending::converged;
        SddSolver solver(context_, objective_.size(), state_, objective_.flow.size() / 2);
        if (automatic && objective_.residual() < nearly_linear)
            solver.expect_to_need_chain();
        const Ending ending =
            newton(solver, automatic ? Descent::newton_patience : Descent::many_steps);
        return automatic && ending == Ending::stalled ? follow_path(solver) : ending;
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

    Ending newton(SddSolver &solver, Offset patience) {
        return descent_.newton(solver, descent_.limit(barrier_end_ + Descent::few_steps), patience);
    }

    Ending barrier(SddSolver &solver) {
        InteriorPoint method(context_, objective_, solver);
        const bool long_steps = context_.options.ipm_growth >= 2;
        return descent_.iterate(
            "interior point",
            descent_.limit(long_steps ? descent_.steps + Descent::few_steps : Descent::many_steps),
            [&] {
                ++barrier_steps_;
                barrier_end_ = descent_.steps;
                return method.step();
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
        return newton(solver, Descent::many_steps);
    }

    Context &context_;
    SolverState &state_;
    bool interior_, swept_;
    Objective objective_;
    Descent descent_;
    Offset barrier_steps_ = 0, barrier_end_ = 0;
};

} // namespace

Ending solve_block(Context &context, const BlockProblem &problem, SolverState &state) {
    return BlockSolver(context, problem, state).solve();
}

Offset block_solver_bytes(const Options &options, Offset size, Offset edges) {
    const Offset sweeps = Objective::bytes(size, edges) + Sweeper::bytes(size, edges);
    if (options.method == Method::sweeps)
        return sweeps;
    if (options.method == Method::oracle)
        return sweeps + OracleMethod::bytes(options, size, edges);
    // A chain that is first built inside one phase pins that phase's arrays in the workspace.
    return sweeps + 96 * size + Hessian::bytes(size, edges) + InteriorPoint::bytes(size) +
           SddSolver::bytes(size, edges);
}

} // namespace cbalance
