// The library's own types, made from test matrices.
#pragma once

#include "api/option_table.hpp"
#include "common/generators.hpp"
#include "graph/graph.hpp"

#include <string>
#include <vector>

namespace cbalance::testing {

// A context with default options, on one thread.
struct Bench {
    Options options = default_options();
    Statistics statistics;
    Message message;
    Arena heap;
    Context context{options, statistics, message, heap, heap, {{}, 0}, Team(1)};
};

// Each off-diagonal entry is an edge.
Graph graph_of(Arena &arena, const Matrix &a);

// The Laplacian of a's off-diagonal entries, plus a diagonal.
struct System {
    System(const Matrix &a, Vector extra_diagonal);
    SddMatrix matrix() const {
        return {graph.edges(), weight.data(), degree.data(), ground.data()};
    }
    size_t size() const { return ground.size(); }
    // In twice the precision, and without the library's kernels.
    Vector times(const Vector &x) const;
    double energy(const Vector &x) const;

    Arena heap;
    Graph graph;
    Vector weight, degree, ground;
};

// Calls visit() with the kernels of each instruction set that this machine runs, the scalar ones last.
void for_each_instruction_set(FunctionRef<void()> visit);

} // namespace cbalance::testing
