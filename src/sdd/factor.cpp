#include "sdd/factor.hpp"

#include "laplacian/chain_builder.hpp"
#include "laplacian/oracle.hpp"

#include <cinttypes>
#include <cmath>

namespace cbalance {
namespace {

// Conjugate gradients lose track of the true residual near this reduction. Refinement goes on.
constexpr double least_reduction = 1e-11;
constexpr int most_refinements = 8;

// Solves for one column at a time, and judges it by a residual recomputed from the result.
class ColumnSolver {
  public:
    struct Outcome {
        double residual;
        NullSpace::Inconsistency inconsistency;
    };

    ColumnSolver(Context &context, const SddSystem &system, const NullSpace &null_space,
                 SolverState &state)
        : context_(context), system_(system), null_space_(null_space),
          solver_(context, system.size(), state), b_(context.scratch, system.size()),
          x_(context.scratch, system.size()), trial_(context.scratch, system.size()),
          residual_(context.scratch, system.size()), pinned_(system.matrix()),
          ground_(copy_of(context.scratch, ConstVector(pinned_.ground, system.size()))) {
        null_space.pin(system, ground_);
        pinned_.ground = ground_.data();
    }

    Outcome solve(ConstVector b, Vector x) {
        const int exponent = unit_exponent(b);
        for (Vertex v = 0; v < b.size(); ++v)
            residual_[v] = b_[v] = std::ldexp(b[v], -exponent);
        const auto inconsistency = null_space_.make_consistent(system_, residual_);
        const double size = system_.worst_row(b_);
        refine();
        // What lies outside the range of double is lost before the residual is taken.
        for (Vertex v = 0; v < b.size(); ++v) {
            const double value = std::ldexp(x_[v], exponent);
            x[v] = std::isfinite(value) ? value : 0;
            x_[v] = std::ldexp(x[v], -exponent);
        }
        find_residual(x_);
        const double error = system_.worst_row(residual_);
        return {error == 0 || error == infinity ? error : error / size, inconsistency};
    }

  private:
    // Dividing b by this power of 2 keeps b'M^-1 b far from overflow and underflow.
    [[nodiscard]] int unit_exponent(ConstVector b) const {
        Extent exponents;
        for (Vertex v = 0; v < b.size(); ++v)
            if (b[v] != 0)
                exponents.add(std::logb(b[v]) -
                              (system_.diagonal(v) > 0 ? std::logb(system_.diagonal(v)) / 2 : 0));
        return exponents.empty() ? 0 : static_cast<int>(exponents.high);
    }

    void find_residual(ConstVector x) {
        const SddMatrix matrix = system_.matrix();
        const double spread = extent_of(x).width();
        context_.team.each(matrix.edges.loop(), [&](Range range) {
            kernels().multiply(matrix, x.data(), spread, range, residual_.data());
            for (Vertex v = range.begin; v < range.end; ++v)
                residual_[v] = b_[v] - residual_[v];
        });
    }

    // Starts from x = 0, whose residual is in place and consistent.
    void refine() {
        x_.fill(0);
        double error = system_.worst_row(residual_);
        const double goal = std::min(context_.options.tol, 1.0) / 2 * error;
        for (int round = 0; round < most_refinements && error > goal; ++round) {
            const double reduction = std::clamp(goal / error / 2, least_reduction, 0.1);
            solver_.solve(pinned_, residual_, trial_, {reduction, reduction * error});
            for (Vertex v = 0; v < x_.size(); ++v)
                trial_[v] += x_[v];
            null_space_.remove_from(trial_);
            find_residual(trial_);
            null_space_.make_consistent(system_, residual_);
            const double previous = std::exchange(error, system_.worst_row(residual_));
            // Even with a larger worst row, the first round's result is nearer the solution than 0.
            if (!(error < (round == 0 ? infinity : previous)))
                return;
            x_.copy_from(trial_);
        }
    }

    Context &context_;
    const SddSystem &system_;
    const NullSpace &null_space_;
    SddSolver solver_;
    Buffer<double> b_, x_, trial_, residual_;
    SddMatrix pinned_; // not singular, so that no preconditioner magnifies noise without bound
    Buffer<double> ground_;
};

// Calls find(j, column) for each column. Nothing is written to the results if memory runs out.
Status fill_columns(Context &context, const char *phase, const Columns<double> &results,
                    FunctionRef<void(Offset, Vector)> find) {
    const Buffer<double> values(context.scratch, results.rows * results.count, 0);
    const Columns<double> found{values.data(), results.rows, results.count, results.rows};
    Status status = Status::ok;
    try {
        for (Offset j = 0; j < results.count; ++j) {
            context.monitor.report(phase, j, infinity);
            find(j, found[j]);
        }
    } catch (const Interrupted &) {
        status = report_interruption(context);
    }
    for (Offset j = 0; j < results.count; ++j)
        results[j].copy_from(found[j]);
    return status;
}

void explain(Message &message, const ColumnSolver::Outcome &outcome, Offset column, int base,
             double tol) {
    message.append("column %" PRId64 ": ", column + base);
    if (outcome.inconsistency.size > tol)
        message.append("there is no solution: the matrix is singular on the rows connected to row "
                       "%d, and b does not sum to 0 over them",
                       outcome.inconsistency.vertex + base);
    else
        message.append("the residual stopped falling at %.3g, above tol = %.3g", outcome.residual,
                       tol);
}

} // namespace

SddFactor::SddFactor(Context &context, SddSystem system, int base)
    : system_(std::move(system)), null_space_(context.lasting, system_.matrix()),
      chain_(reserve_oracle_chain(context.lasting, context.options, system_.matrix().edges)),
      base_(base) {
    context.monitor.report("factor", 0, infinity);
    build_chain(context, system_.matrix(), chain_);
    context.statistics.oracle_k = oracle_k(chain_);
}

Status SddFactor::solve(Context &context, const Columns<const double> &b,
                        const Columns<double> &x) {
    context.statistics.oracle_k = oracle_k(chain_);
    // The matrix is the same in every call, so the solver may always keep its chain.
    Options options = context.options;
    options.warm_start = true;
    Context warm{options,         context.statistics, context.message, context.scratch,
                 context.lasting, context.monitor,    context.team};
    ColumnSolver solver(warm, system_, null_space_, state_);
    double &residual = context.statistics.residual;
    const Status status = fill_columns(warm, "solve", x, [&](Offset j, Vector column) {
        const ColumnSolver::Outcome outcome = solver.solve(b[j], column);
        const double error = std::max(outcome.residual, outcome.inconsistency.size);
        if (error > options.tol && residual <= options.tol)
            explain(context.message, outcome, j, base_, options.tol);
        residual = std::max(residual, error);
    });
    if (status == Status::ok)
        return residual <= options.tol ? status : Status::not_converged;
    residual = std::max(residual, 1.0);
    return status;
}

Status SddFactor::oracle(Context &context, const Columns<const double> &b,
                         const Columns<double> &z) const {
    context.statistics.oracle_k = oracle_k(chain_);
    BoxOracle oracle(context, chain_);
    return fill_columns(context, "oracle", z,
                        [&](Offset j, Vector column) { oracle.optimize(b[j], column); });
}

Status report_interruption(Context &context) {
    if (context.monitor.cancelled()) {
        context.message.next().append("cancelled by the progress callback");
        return Status::cancelled;
    }
    context.message.next().append("max_seconds = %g ran out", context.options.max_seconds);
    return Status::not_converged;
}

} // namespace cbalance
