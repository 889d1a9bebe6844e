#include "problems/block_solver.hpp"

#include "optimize/interior_point.hpp"
#include "optimize/log_fit.hpp"
#include "optimize/newton.hpp"
#include "optimize/oracle_method.hpp"
#include "optimize/sweeps.hpp"

namespace cbalance {
namespace {

// Limits on steps: for methods that should need tens of them, and for those that may need any number.
constexpr Offset few_steps = 500, many_steps = 1000000;
constexpr int sweeps_between_steps = 2;
// A residual still this large after this many steps suggests that the solution is far away.
constexpr Offset steps_before_fit = 3;
constexpr double far_off = 0.02, near_solution = 1e-3;
// Below this residual, conjugate sweeps are much like conjugate gradients with the diagonal.
constexpr double nearly_linear = 0.3;
// Newton's method has stalled when this many steps have not gained a digit.
constexpr Offset newton_patience = 30;

class BlockSolver {
  public:
    BlockSolver(Context &context, const BlockProblem &problem, SolverState &state)
        : context_(context), state_(state), interior_(problem.interior),
          swept_(problem.swept || (context.options.warm_start && state.chain.depth > 0)),
          objective_(context, problem.graph, problem.demand, problem.x, problem.tolerance),
          sweeper_(context, objective_) {}

    Ending solve() {
        Ending ending = Ending::interrupted;
        try {
            ending = interior_ ? run_interior_point() : run_method();
        } catch (const Interrupted &) {
            sweeper_.finish();
        }
        // The end of the path is the best point in f, whatever its lightest rows say.
        if (ending != Ending::unfinished)
            objective_.restore_best();
        Statistics &statistics = context_.statistics;
        statistics.sweeps = std::max(statistics.sweeps, sweeper_.count());
        if (steps_ > statistics.newton_steps) {
            statistics.newton_steps = steps_;
            statistics.ipm_steps = barrier_steps_;
            statistics.finishing_steps = barrier_steps_ > 0 ? steps_ - barrier_end_ : 0;
        }
        return ending;
    }

  private:
    Ending run_method() {
        const Method method = context_.options.method;
        if (method == Method::sweeps)
            return sweep(limit(many_steps));
        if (method == Method::oracle)
            return oracle();
        const bool automatic = method == Method::automatic;
        if (!swept_ && automatic)
            sweeper_.hurry();
        else if (!swept_)
            sweep(sweeps_between_steps);
        if (objective_.converged())
            return Ending::converged;
        SddSolver solver(context_, objective_.size(), state_, objective_.flow.size() / 2);
        if (automatic && objective_.residual() < nearly_linear)
            solver.expect_to_need_chain();
        const Ending ending = newton(solver, automatic ? newton_patience : many_steps);
        return automatic && ending == Ending::stalled ? follow_path(solver) : ending;
    }

    // The sweeps only bring the flows to one scale, from which the barrier takes its bounds.
    Ending run_interior_point() {
        if (sweep(sweeps_between_steps) == Ending::converged)
            return Ending::converged;
        SddSolver solver(context_, objective_.size(), state_, objective_.flow.size() / 2);
        return follow_path(solver);
    }

    [[nodiscard]] Offset limit(Offset otherwise) const {
        return context_.options.max_steps > 0 ? context_.options.max_steps : otherwise;
    }

    Ending sweep(Offset most) {
        while (!objective_.converged() && sweeper_.count() < most) {
            const SweepResult result = sweeper_.sweep();
            context_.monitor.report("sweeps", sweeper_.count(), result.error);
            if (result.error <= objective_.goal())
                sweeper_.finish();
        }
        sweeper_.finish();
        return objective_.converged() ? Ending::converged : Ending::step_limit;
    }

    // Takes steps of the method until the objective has converged, or a step says that it is the last.
    Ending iterate(const char *phase, Offset most, FunctionRef<bool()> step) {
        for (bool more = true; !objective_.converged();) {
            if (!more)
                return Ending::stalled;
            if (steps_ >= most)
                return Ending::step_limit;
            ++steps_;
            more = step();
            context_.monitor.report(phase, steps_, objective_.residual());
        }
        return Ending::converged;
    }

    Ending oracle() {
        OracleMethod method(context_, objective_);
        return iterate("oracle", limit(many_steps), [&] { return method.step(); });
    }

    Ending newton(SddSolver &solver, Offset patience) {
        Newton newton(context_, objective_, solver);
        int failures = 0;
        Offset last_gain = steps_;
        double record = objective_.residual();
        return iterate("newton", limit(barrier_end_ + few_steps), [&] {
            failures = newton.step() ? 0 : failures + 1;
            // Sweeps mend what a long step has disturbed. Near the solution there is no such thing.
            if (failures > 0 || objective_.residual() > near_solution)
                sweep(sweeper_.count() + sweeps_between_steps);
            if (steps_ == steps_before_fit && objective_.residual() > far_off)
                try_log_fit(context_, objective_, solver);
            if (objective_.residual() < record / 10) {
                record = objective_.residual();
                last_gain = steps_;
            }
            return failures < 3 && steps_ - last_gain < patience;
        });
    }

    Ending barrier(SddSolver &solver) {
        InteriorPoint method(context_, objective_, solver);
        const bool long_steps = context_.options.ipm_growth >= 2;
        return iterate("interior point", limit(long_steps ? steps_ + few_steps : many_steps), [&] {
            ++barrier_steps_;
            barrier_end_ = steps_;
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
        return newton(solver, many_steps);
    }

    Context &context_;
    SolverState &state_;
    bool interior_, swept_;
    Objective objective_;
    Sweeper sweeper_;
    Offset steps_ = 0, barrier_steps_ = 0, barrier_end_ = 0;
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
