// An SDD matrix that a handle keeps, for solves and oracle calls with many right-hand sides.
#pragma once

#include "laplacian/null_space.hpp"
#include "laplacian/sdd_solver.hpp"

namespace cbalance {

// A dense matrix, by columns.
template <class T>
struct Columns {
    T *data;
    Offset rows, count, stride;

    Span<T> operator[](Offset j) const { return {rows > 0 ? data + j * stride : data, rows}; }
};

class SddFactor {
  public:
    // Builds the oracle's chain, in context.lasting. May throw Interrupted.
    SddFactor(Context &context, SddSystem system, int base);

    [[nodiscard]] Vertex size() const { return system_.size(); }
    [[nodiscard]] int base() const { return base_; }

    // The results may overwrite b. Columns that an interruption leaves unfinished are 0.
    Status solve(Context &context, const Columns<const double> &b, const Columns<double> &x);
    Status oracle(Context &context, const Columns<const double> &b, const Columns<double> &z) const;

  private:
    SddSystem system_;
    NullSpace null_space_;
    Chain chain_;
    SolverState state_;
    int base_;
};

// Says in the message why the monitor threw Interrupted.
Status report_interruption(Context &context);

} // namespace cbalance
