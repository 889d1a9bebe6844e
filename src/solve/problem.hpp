// Balancing, scaling and flow in their common form.
#pragma once

#include "solve/call.hpp"
#include "solve/explain.hpp"

namespace cbalance {

// The edges between blocks, which must all but vanish.
struct Vanishing {
    const Structure &structure;
    Span<const Vertex> at; // how many there are at each vertex
    double tol;            // what is left of the option, once the demands have been made feasible
};

// A problem translates its input to a matrix, demands and a starting x, and x back to its factors.
class Problem {
  public:
    Problem(Arena &arena, Entries entries, Shape form, Measure error)
        : matrix(std::move(entries)), shape(form), measure(error),
          demand(arena, (shape == Shape::square ? 0 : matrix.rows) + matrix.cols, 0),
          x(arena, demand.size(), 0), rows{0, matrix.rows}, cols{size() - matrix.cols, size()} {
        matrix.store_by_rows(arena);
    }
    virtual ~Problem() = default;

    // Gives each vertex the logarithm of the most that one of its vanishing edges may carry. The matrix
    // holds logarithms by then.
    virtual void vanishing_bounds(const Vanishing &vanishing, Vector log_bound) const = 0;
    // Rounds x to what the caller's factors can say.
    virtual void round_to_factors() {}
    [[nodiscard]] virtual double paper_error(const Verdict &verdict) const {
        return verdict.squared_gradient.relative_to(0);
    }
    [[nodiscard]] virtual double log_kappa() const = 0;
    // Says why there is no solution, and may add vertices without demand to the witness.
    virtual void explain(const Call & /*call*/, Span<bool> /*witness*/) const {}

    [[nodiscard]] Vertex size() const { return static_cast<Vertex>(x.size()); }
    [[nodiscard]] Network network() const {
        return {matrix.lines(), shape, demand, 1, matrix.full, transposed, softness};
    }

    Entries matrix;
    Shape shape;
    Measure measure;
    Buffer<double> demand, x;
    Range rows, cols;        // the vertices that the caller knows as rows, and as columns
    bool transposed = false; // as in Network
    Softness softness;
    Words words;
};

} // namespace cbalance
