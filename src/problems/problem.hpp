// Balancing, scaling and flow in their common form, and the steps that solve it.
#pragma once

#include "graph/entries.hpp"
#include "problems/pattern_cache.hpp"
#include "problems/verdict.hpp"

namespace cbalance {

// The lists behind cbalance_get_indices, counted from 0.
struct Findings {
    struct Sides {
        Buffer<Vertex> rows, cols;
    };
    Sides witness, unsolved, vanishing, blocks;
    int base = 0;
};

struct Call {
    Context &context;
    PatternCache &cache;
    Findings *findings;    // null without a handle
    int base;              // of the indices in messages
    bool interior = false; // whether it is one of the interior point routines
};

// A problem translates its input to edges, demands and a starting x, and x back to its factors.
class Problem {
  public:
    virtual ~Problem() = default;

    // Gives each vertex the logarithm of the most that one of its vanishing edges may carry.
    // vanishing counts those edges, and vanishing_at does so for each vertex.
    virtual void allow(const Blocks &blocks, Offset vanishing, Span<const Vertex> vanishing_at,
                       Vector log_allowance) const = 0;
    // Rounds x to what the caller's factors can say.
    virtual void settle() = 0;
    [[nodiscard]] virtual double paper_error(const Verdict &verdict) const = 0;
    [[nodiscard]] virtual double log_kappa() const = 0;
    // Says why there is no solution, and may add vertices without demand to the witness.
    virtual void explain(const Call & /*call*/, Span<bool> /*witness*/) const {}

    [[nodiscard]] Vertex size() const { return static_cast<Vertex>(x.size()); }
    // Calls emit(tail, head, weight) for each edge that the matrix stands for, as build_graph asks.
    template <class Emit>
    void for_each_entry(Emit emit) const {
        const bool square = shape == Shape::square, mirrored = shape == Shape::triangle;
        const Vertex first_col = square ? 0 : rows;
        matrix.for_each([&](Vertex row, Vertex col, double weight) {
            if (!square || row != col)
                emit(row, first_col + col, weight);
            if (mirrored && row != col)
                emit(col, first_col + row, weight);
        });
    }
    // Makes the graph from the matrix, unless it is there. Easy problems never need it.
    void make_graph(Context &context);

    Entries matrix;
    Shape shape = Shape::square;
    Graph graph;
    Buffer<double> demand, x;
    Measure measure = Measure::inside_blocks;
    // Vertices from here on are the columns. If this is negative, each is both a row and a column.
    Vertex rows = -1;
};

// Leaves the result in problem.x, and fills the statistics, the message and the findings.
Status solve(const Call &call, Problem &problem);

// The most workspace, in doubles, that reading and solving a problem of this size takes.
Offset workspace_size(const Options &options, Offset vertices, Offset edges);

} // namespace cbalance
