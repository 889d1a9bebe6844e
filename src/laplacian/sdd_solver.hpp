// Solves a sequence of SDD systems on one pattern, and decides when a chain is worth building.
#pragma once

#include "laplacian/chain.hpp"
#include "laplacian/cholesky.hpp"
#include "laplacian/conjugate_gradients.hpp"

namespace cbalance {

// What outlives a solver, in context.lasting, and serves the next one on the same pattern.
struct SolverState {
    Cholesky cholesky;
    Chain chain;
    Buffer<double> diagonal; // of the matrix that the chain was built from
};

class SddSolver final : public LinearSolver {
  public:
    // most_edges is needed only if the matrices differ in pattern, which all but CHOLMOD allow.
    SddSolver(Context &context, Vertex size, SolverState &state, Offset most_edges = 0);
    // The most workspace that one takes, its state included.
    static Offset bytes(Offset size, Offset edges);

    // For when something like the diagonal has been tried already.
    void expect_to_need_chain() { use_chain_ = true; }

    bool solve(const SddMatrix &matrix, ConstVector b, Vector x,
               const SolveAccuracy &accuracy) override;
    void forget_weights() override { state_.chain.depth = 0; }

  private:
    bool solve_by_diagonal(const SddMatrix &matrix, Offset most_iterations);
    bool solve_by_cholesky(const SddMatrix &matrix);
    bool solve_by_chain(Offset most_iterations, double digits);
    [[nodiscard]] bool chain_still_fits(const SddMatrix &matrix) const;
    void rebuild_chain(const SddMatrix &matrix);

    Context &context_;
    SolverState &state_;
    ConjugateGradients iteration_;
    Buffer<double> work_;
    Offset most_edges_;
    // Iterations for each digit: with the chain when it was new, and in the last solve.
    double fresh_pace_, pace_;
    bool use_chain_;
};

} // namespace cbalance
