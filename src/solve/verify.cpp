#include "solve/stages.hpp"

namespace cbalance {
namespace {

constexpr int most_attempts = 3;

Verdict judge_at(Run &run, ConstVector x) {
    if (!run.weights)
        run.weights.emplace(run.context, run.problem.network());
    return judge(run.context, *run.weights, x, *run.structure, run.problem.measure);
}

} // namespace

// Rounding x to the factors can undo a little of what the solver did.
bool verify(Run &run) {
    const double tol = run.context.options.tol;
    run.problem.round_to_factors();
    run.verdict = judge_at(run, run.problem.x);
    const bool hopeless = run.ending != Ending::converged || run.verdict.rounding > tol / 2;
    if (run.verdict.bound > tol && !hopeless && ++run.attempt < most_attempts)
        return false;
    if (!run.start.empty())
        run.context.statistics.initial_residual = judge_at(run, run.start).residual;
    return true;
}

} // namespace cbalance
