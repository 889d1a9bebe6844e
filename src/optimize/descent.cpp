#include "optimize/descent.hpp"

#include "optimize/log_fit.hpp"
#include "optimize/newton.hpp"

#include <numeric>

namespace cbalance {
namespace {

// A residual still this large after this many steps suggests that the solution is far away.
constexpr Offset steps_before_fit = 3;
constexpr double far_off = 0.02, near_solution = 1e-2;

} // namespace

Offset Descent::limit(Offset otherwise) const {
    return context_.options.max_steps > 0 ? context_.options.max_steps : otherwise;
}

Ending Descent::sweep(Offset most) {
    for (Offset done = 0; !objective_.converged() && done < most; ++done) {
        const SweepResult result = sweeper.sweep();
        context_.monitor.report("sweeps", ++effort_.sweeps, result.error);
        if (result.error <= objective_.goal())
            sweeper.finish();
    }
    sweeper.finish();
    return objective_.converged() ? Ending::converged : Ending::step_limit;
}

Ending Descent::iterate(const char *phase, Offset most, FunctionRef<bool()> step) {
    for (bool more = true; !objective_.converged();) {
        if (!more)
            return Ending::stalled;
        if (effort_.steps >= most)
            return Ending::step_limit;
        ++effort_.steps;
        more = step();
        context_.monitor.report(phase, effort_.steps, objective_.residual());
    }
    return Ending::converged;
}

double Descent::total_error() const {
    return context_.ranks.sum(std::reduce(objective_.error.begin(), objective_.error.end()));
}

Ending Descent::newton(LinearSolver &solver, Offset most, Offset patience, bool fit) {
    Newton newton(context_, objective_, solver);
    int failures = 0;
    Offset steps = 0, last_gain = 0;
    double record = objective_.residual(), total_record = total_error();
    return iterate("newton", most, [&] {
        effort_.finishing_steps += effort_.barrier_steps > 0 ? 1 : 0;
        failures = newton.step() ? 0 : failures + 1;
        // Sweeps mend what a long step has disturbed. Near the solution there is no such thing.
        if (failures > 0 || objective_.residual() > near_solution)
            sweep(sweeps_between_steps);
        if (++steps == steps_before_fit && fit && objective_.residual() > far_off)
            try_log_fit(context_, objective_, solver);
        if (objective_.residual() < record / 10)
            record = objective_.residual(), last_gain = steps;
        if (const double total = total_error(); total < total_record / 10)
            total_record = total, last_gain = steps;
        return failures < 3 && steps - last_gain < patience;
    });
}

} // namespace cbalance
