// Preconditioned conjugate gradients for an SDD matrix.
#pragma once

#include "laplacian/linear_solver.hpp"
#include "support/context.hpp"
#include "support/function_ref.hpp"

namespace cbalance {

class ConjugateGradients {
  public:
    // preconditioner(r, z) sets z = M^-1 r, approximately.
    using Preconditioner = FunctionRef<void(ConstVector, Vector)>;

    ConjugateGradients(Context &context, Vertex size);

    // Sets x = 0.
    void start(const SddMatrix &matrix, ConstVector b, Vector x, const SolveAccuracy &accuracy);
    // Improves x, and says whether it is accurate. May be called again with another preconditioner.
    bool iterate(Preconditioner preconditioner, Offset most_iterations);
    [[nodiscard]] bool has_moved() const { return moved_; }

  private:
    double dot(ConstVector a, ConstVector b) const;
    double turn(double beta);
    double advance(double alpha);

    Context &context_;
    Buffer<double> residual_, direction_, work_;
    SddMatrix matrix_{};
    ConstVector b_;
    Vector x_;
    SolveAccuracy accuracy_{};
    bool moved_ = false;
};

} // namespace cbalance
