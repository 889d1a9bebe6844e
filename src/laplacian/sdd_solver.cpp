#include "laplacian/sdd_solver.hpp"

#include "laplacian/chain_builder.hpp"

namespace cbalance {
namespace {

// A chain pays for itself once the diagonal needs more iterations than this for each digit.
constexpr double diagonal_pace = 10;
// A fresh chain needs about this many for each digit, and costs as much to build as this many in all.
constexpr double chain_pace = 7, build_price = 20;
// Below this size the chain is nearly exact, and cheaper than any iteration.
constexpr Vertex small_size = 32;
// A chain is tried again while no diagonal entry has moved by more than this against another.
constexpr double most_drift = 8;
constexpr Offset most_chain_iterations = 200;

} // namespace

SddSolver::SddSolver(Context &context, Vertex size, SolverState &state, Offset most_edges)
    : context_(context), state_(state), iteration_(context, size), work_(context.scratch, size),
      most_edges_(most_edges), fresh_pace_(chain_pace), pace_(chain_pace) {
    // Only a warm start may depend on what the handle did before.
    if (!context.options.warm_start)
        state.chain.depth = 0;
    const Solver solver = context.options.solver;
    use_chain_ = solver == Solver::chain ||
                 (solver == Solver::automatic && (size <= small_size || state.chain.depth > 0));
}

Offset SddSolver::bytes(Offset size, Offset edges) {
    // The constant is for CHOLMOD's control block.
    return 48 * size + chain_bytes(size, edges, {}) + 8192;
}

bool SddSolver::solve_by_diagonal(const SddMatrix &matrix, Offset most_iterations) {
    for (Vertex v = 0; v < matrix.edges.size; ++v) {
        const double diagonal = matrix.degree[v] + matrix.ground[v];
        work_[v] = diagonal > 0 ? 1 / diagonal : 0;
    }
    const auto divide = [&](ConstVector r, Vector z) {
        context_.team.each({matrix.edges.size}, [&](Range range) {
            for (Vertex v = range.begin; v < range.end; ++v)
                z[v] = r[v] * work_[v];
        });
    };
    return iteration_.iterate(divide, most_iterations);
}

bool SddSolver::solve_by_cholesky(const SddMatrix &matrix) {
    state_.cholesky.factor(context_.lasting, matrix);
    const auto substitute = [&](ConstVector r, Vector z) { state_.cholesky.solve(r, z); };
    return iteration_.iterate(substitute, most_chain_iterations);
}

bool SddSolver::solve_by_chain(Offset most_iterations, double digits) {
    const auto substitute = [&](ConstVector r, Vector z) {
        state_.chain.substitute(context_.team, r, z, work_);
    };
    const Offset before = context_.statistics.linear_iterations;
    const bool accurate = iteration_.iterate(substitute, most_iterations);
    pace_ = static_cast<double>(context_.statistics.linear_iterations - before) / digits;
    return accurate;
}

bool SddSolver::chain_still_fits(const SddMatrix &matrix) const {
    if (state_.chain.depth == 0)
        return false;
    Extent drift;
    for (Vertex v = 0; v < matrix.edges.size; ++v)
        drift.add((matrix.degree[v] + matrix.ground[v]) / state_.diagonal[v]);
    return drift.high <= most_drift * drift.low;
}

void SddSolver::rebuild_chain(const SddMatrix &matrix) {
    if (state_.diagonal.empty()) {
        reserve_chain(state_.chain, context_.lasting, matrix.edges, {}, most_edges_);
        state_.diagonal = Buffer<double>(context_.lasting, matrix.edges.size);
    }
    build_chain(context_, matrix, state_.chain);
    for (Vertex v = 0; v < matrix.edges.size; ++v)
        state_.diagonal[v] = matrix.degree[v] + matrix.ground[v];
}

bool SddSolver::solve(const SddMatrix &matrix, ConstVector b, Vector x,
                      const SolveAccuracy &accuracy) {
    iteration_.start(matrix, b, x, accuracy);
    if (context_.options.solver == Solver::diagonal)
        return solve_by_diagonal(matrix, 1000 + 2 * Offset{matrix.edges.size});
    if (context_.options.solver == Solver::cholmod)
        return solve_by_cholesky(matrix);
    const double digits = accuracy.digits();
    if (!use_chain_ && solve_by_diagonal(matrix, std::llround(diagonal_pace * digits)))
        return true;
    use_chain_ = true;
    // An old chain is kept while the iterations that it will lose cost less than a new one. A chain that is
    // nearly exact, as on a path, is cheap to build and has much to lose.
    const double price = std::min(build_price, 4 + 3 * fresh_pace_);
    const bool worth_keeping = (pace_ - fresh_pace_) * (digits + accuracy.digits_ahead) < price;
    if (worth_keeping && chain_still_fits(matrix) &&
        solve_by_chain(std::llround(1.5 * fresh_pace_ * digits + price), digits))
        return true;
    const bool from_start = !iteration_.has_moved();
    rebuild_chain(matrix);
    const bool accurate = solve_by_chain(most_chain_iterations, digits);
    pace_ = fresh_pace_ = from_start ? pace_ : fresh_pace_;
    return accurate;
}

} // namespace cbalance
