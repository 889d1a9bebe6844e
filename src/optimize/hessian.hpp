// The Newton system's matrix in its cheapest form.
#pragma once

#include "optimize/objective.hpp"

namespace cbalance {

// The two directions of an edge become one, and edges that are negligible at both ends leave the
// Laplacian but stay on the diagonal. So a cluster that hangs by such an edge still feels it, and the
// error is a ground of at most negligible times the degree.
class Hessian {
  public:
    Hessian(Context &context, const Objective &objective);
    static Offset bytes(Offset size, Offset edges) { return 32 * size + 8 * edges; }

    // Takes the place of the objective's flows, and adds to ground.
    SddMatrix compress(Objective &objective, double negligible, Vector ground);

  private:
    const Ranks &ranks_;
    Buffer<Offset> offset_;
    Buffer<Vertex> neighbor_;
    Buffer<double> degree_, least_;
};

} // namespace cbalance
