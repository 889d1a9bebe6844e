#include "sdd/minimize.hpp"

#include "laplacian/sdd_solver.hpp"
#include "optimize/newton_rules.hpp"
#include "optimize/oracle_step.hpp"
#include "optimize/stall_watch.hpp"
#include "sdd/factor.hpp"

#include <cinttypes>

namespace cbalance {
namespace {

constexpr Offset default_newton_limit = 500, default_oracle_limit = 1000000;
constexpr int newton_patience = 8;

// A change of f that may be no more than its rounding.
double noise(double value) {
    return 64 * epsilon * std::abs(value);
}

// Box-constrained Newton steps, as newton_rules.hpp describes them.
class NewtonStep {
  public:
    NewtonStep(Context &context, UserFunction &function)
        : context_(context), function_(function), size_(function.hessian.size()),
          solver_(context, size_, state_), ground_(context.scratch, size_),
          descent_(context.scratch, size_), z_(context.scratch, size_),
          trial_(context.scratch, size_) {}

    // The function has been evaluated at x.
    void take(Vector x, double residual, Offset step) {
        find_direction(residual);
        const Origin start{function_.value, slope()};
        if (!(start.slope < 0))
            return;
        met_overflow_ = false;
        const double t =
            search_line(start.slope, [&](double length) { return probe(x, length, start); });
        // Where the box did not bind, a larger one would only let noise drift in H's null space.
        const double reach = extent_of(z_).magnitude();
        if (t < 1 || reach > radius_.value() / 64)
            radius_.update(t, reach);
        // A robust function that is finite at x is finite all around it.
        if (met_overflow_ && t < 1 && t * reach < 1e-6)
            function_.blame(step);
        for (Vertex v = 0; v < size_; ++v)
            x[v] += t * z_[v];
    }

  private:
    struct Origin {
        double value, slope;
    };

    void find_direction(double residual) {
        SddMatrix matrix = function_.hessian.matrix();
        const double radius = radius_.value();
        for (Vertex v = 0; v < size_; ++v) {
            descent_[v] = -function_.gradient[v];
            ground_[v] = matrix.ground[v] + std::abs(descent_[v]) / radius;
        }
        matrix.ground = ground_.data();
        const double reduction = forcing_term(residual, context_.options.tol);
        solver_.solve(matrix, descent_, z_, {reduction, reduction * std::min(residual, radius)});
        for (double &move : z_)
            move = std::clamp(move, -radius, radius);
    }

    [[nodiscard]] double slope() const {
        CompensatedSum sum;
        for (Vertex v = 0; v < size_; ++v)
            sum.add(function_.gradient[v] * z_[v]);
        return sum.value();
    }

    // Near the end, differences of f drown in its rounding. Convexity puts the true one between t
    // times the two slopes, and when the computed one cannot be trusted, their mean stands in.
    LinePoint probe(ConstVector x, double t, const Origin &start) {
        for (Vertex v = 0; v < size_; ++v)
            trial_[v] = x[v] + t * z_[v];
        context_.monitor.poll(function_.hessian.matrix().edges.slots() + size_);
        if (!function_.probe(trial_)) {
            met_overflow_ = true;
            return {infinity, infinity};
        }
        const double change = function_.value - start.value, end_slope = slope();
        const bool trusted = std::abs(change) > noise(start.value) && change >= t * start.slope &&
                             change <= t * end_slope;
        return {trusted ? change : t * (start.slope + end_slope) / 2, end_slope};
    }

    Context &context_;
    UserFunction &function_;
    Vertex size_;
    SolverState state_;
    SddSolver solver_;
    Buffer<double> ground_, descent_, z_, trial_;
    BoxRadius radius_;
    bool met_overflow_ = false;
};

class Minimizer {
  public:
    Minimizer(Context &context, UserFunction &function, ConstVector start)
        : context_(context), function_(function), x_(copy_of(context.scratch, start)),
          best_x_(copy_of(context.scratch, start)) {
        context.statistics.residual = infinity;
    }

    Status run() {
        if (context_.options.method != Method::oracle) {
            NewtonStep newton(context_, function_);
            return iterate("newton", default_newton_limit, newton_patience,
                           [&](Offset step) { newton.take(x_, residual_, step); });
        }
        OracleStep oracle(context_, function_.hessian.matrix().edges);
        return iterate("oracle", default_oracle_limit, OracleStep::patience, [&](Offset) {
            const ConstVector move = oracle.find(function_.hessian.matrix(), function_.gradient);
            for (Vertex v = 0; v < x_.size(); ++v)
                x_[v] += move[v];
        });
    }

    [[nodiscard]] ConstVector best() const { return best_x_; }

  private:
    Status iterate(const char *phase, Offset default_limit, int patience,
                   FunctionRef<void(Offset)> take_step) {
        const Options &options = context_.options;
        const Offset limit = options.max_steps > 0 ? options.max_steps : default_limit;
        StallWatch watch(patience);
        for (Offset &step = context_.statistics.newton_steps;; take_step(++step)) {
            const bool advanced = evaluate(step);
            if (residual_ <= options.tol)
                return Status::ok;
            context_.monitor.report(phase, step, residual_);
            watch.record(residual_, advanced);
            if (watch.stalled() || step == limit) {
                context_.message.append("%s after %" PRId64 " steps, with residual %.3g",
                                        watch.stalled() ? "stalled" : "reached max_steps", step,
                                        context_.statistics.residual);
                return Status::not_converged;
            }
        }
    }

    // Says whether f is visibly lower than ever. Between equal values the residual picks the best.
    bool evaluate(Offset step) {
        function_.evaluate(x_, step);
        residual_ = function_.hessian.worst_row(function_.gradient);
        const bool advanced = function_.value + noise(function_.value) < least_value_;
        least_value_ = std::min(least_value_, function_.value);
        if (advanced || residual_ <= context_.statistics.residual) {
            context_.statistics.residual = residual_;
            best_x_.copy_from(x_);
        }
        return advanced;
    }

    Context &context_;
    UserFunction &function_;
    Buffer<double> x_, best_x_;
    double residual_ = infinity, least_value_ = infinity;
};

} // namespace

Status minimize(Context &context, UserFunction &function, Vector x) {
    Minimizer minimizer(context, function, x);
    Status status = Status::cancelled;
    try {
        status = minimizer.run();
    } catch (const Interrupted &) {
        status = report_interruption(context);
    } catch (const CancelledByFunction &) {
        context.message.append("cancelled by the function");
    }
    x.copy_from(minimizer.best());
    return status;
}

} // namespace cbalance
