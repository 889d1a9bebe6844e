#include "problems/block_solver.hpp"

#include "optimize/log_fit.hpp"
#include "optimize/newton.hpp"
#include "optimize/sweeps.hpp"

#include <array>

namespace cbalance {
namespace {

constexpr Offset default_sweep_limit = 1000000, default_newton_limit = 500;
// Newton's method costs about this many sweeps on a matrix that is easy for it.
constexpr double newton_price = 80;
constexpr int sweeps_between_steps = 2;
// A residual still this large after this many steps suggests that the solution is far away.
constexpr Offset steps_before_fit = 3;
constexpr double far_off = 0.02;

// Extrapolates the rate of the last few sweeps.
class SweepForecast {
  public:
    void add(double residual) {
        std::rotate(recent_.begin(), recent_.begin() + 1, recent_.end());
        recent_.back() = residual;
    }
    // 0 until there is a rate to go by.
    [[nodiscard]] double sweeps_to(double goal) const {
        if (recent_.front() == infinity)
            return 0;
        const double gain = std::log(recent_.front() / recent_.back()) / 3;
        return gain > 0 ? std::log(recent_.back() / goal) / gain : infinity;
    }

  private:
    std::array<double, 4> recent_{infinity, infinity, infinity, infinity};
};

class BlockSolver {
  public:
    BlockSolver(Context &context, const BlockProblem &problem, SolverState &state)
        : context_(context), state_(state),
          objective_(context, problem.graph, problem.demand, problem.x, problem.tolerance),
          sweeper_(context, objective_) {}

    Ending solve() {
        Ending ending = Ending::interrupted;
        try {
            ending = run_method();
        } catch (const Interrupted &) {
            sweeper_.finish();
        }
        objective_.restore_best();
        Statistics &statistics = context_.statistics;
        statistics.sweeps = std::max(statistics.sweeps, sweeper_.count());
        statistics.newton_steps = std::max(statistics.newton_steps, steps_);
        return ending;
    }

  private:
    Ending run_method() {
        const Method method = context_.options.method;
        if (method == Method::sweeps)
            return sweep(limit(default_sweep_limit), infinity);
        sweep(method == Method::automatic ? default_sweep_limit : sweeps_between_steps,
              newton_price);
        return objective_.converged() ? Ending::converged : newton();
    }

    [[nodiscard]] Offset limit(Offset otherwise) const {
        return context_.options.max_steps > 0 ? context_.options.max_steps : otherwise;
    }

    // Sweeps while the end seems to be no more than patience sweeps away.
    Ending sweep(Offset most, double patience) {
        SweepForecast forecast;
        while (!objective_.converged() && sweeper_.count() < most) {
            const double residual = sweeper_.sweep();
            context_.monitor.report("sweeps", sweeper_.count(), residual);
            if (residual <= objective_.goal())
                sweeper_.finish();
            forecast.add(residual);
            if (forecast.sweeps_to(objective_.goal()) > patience)
                break;
        }
        sweeper_.finish();
        return objective_.converged() ? Ending::converged : Ending::step_limit;
    }

    Ending newton() {
        SddSolver solver(context_, objective_.size(), state_);
        Newton newton(context_, objective_, solver);
        for (int failures = 0; !objective_.converged();) {
            if (steps_ >= limit(default_newton_limit))
                return Ending::step_limit;
            failures = newton.step() ? 0 : failures + 1;
            context_.monitor.report("newton", ++steps_, objective_.residual());
            if (failures == 3)
                return Ending::stalled;
            sweep(sweeper_.count() + sweeps_between_steps, infinity);
            if (steps_ == steps_before_fit && objective_.residual() > far_off)
                try_log_fit(context_, objective_, solver);
        }
        return Ending::converged;
    }

    Context &context_;
    SolverState &state_;
    Objective objective_;
    Sweeper sweeper_;
    Offset steps_ = 0;
};

} // namespace

Ending solve_block(Context &context, const BlockProblem &problem, SolverState &state) {
    return BlockSolver(context, problem, state).solve();
}

Offset block_solver_bytes(const Options &options, Offset size, Offset edges) {
    const Offset sweeps = Objective::bytes(size, edges) + 16 * size;
    if (options.method == Method::sweeps)
        return sweeps;
    return sweeps + 56 * size + SddSolver::bytes(size, edges);
}

} // namespace cbalance
