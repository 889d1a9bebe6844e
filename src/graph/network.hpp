// A matrix read as a directed graph, with a demand at each vertex.
#pragma once

#include "graph/entries.hpp"
#include "graph/graph.hpp"
#include "graph/softness.hpp"

namespace cbalance {

// Entry (i, j) is an edge from row i to column j. If the shape is square, row i and column i are one
// vertex and the diagonal is left out. Otherwise the columns are numbered after the rows.
struct Network {
    Rows rows;
    Shape shape;
    ConstVector demand;      // outflow minus inflow
    double exponent = 1;     // on the weights; only with logarithms
    bool full = false;       // known to have every edge
    bool transposed = false; // whether the caller knows the rows as columns
    Softness softness{};     // only if the shape is not square

    [[nodiscard]] Vertex size() const { return static_cast<Vertex>(demand.size()); }
    [[nodiscard]] Vertex first_col() const { return shape == Shape::square ? 0 : rows.count; }
    // A row or column whose target is 0. Its factor is 0, so its edges carry nothing.
    [[nodiscard]] bool zero_target(Vertex v) const {
        return shape != Shape::square && demand[v] == 0;
    }
    [[nodiscard]] bool any_zero_target() const {
        return shape != Shape::square && std::ranges::find(demand, 0.0) != demand.end();
    }

    // Calls visit(tail, head, k) for each edge and its entry, in the order that build_graph asks for.
    template <class Visit>
    void for_each_edge(Visit visit) const {
        const bool square = shape == Shape::square, mirrored = shape == Shape::triangle;
        const Rows all = rows;
        for (Vertex i = 0, first = first_col(); i < all.count; ++i)
            all.for_each_in(i, [&](Vertex j, Offset k) {
                if (!square || i != j)
                    visit(i, first + j, k);
                if (mirrored && i != j)
                    visit(j, first + i, k);
            });
    }
    // The same without the edges of zero targets.
    template <class Visit>
    void for_each_live_edge(Visit visit) const {
        for_each_edge([&, all = !any_zero_target()](Vertex tail, Vertex head, Offset k) {
            if (all || (demand[tail] != 0 && demand[head] != 0))
                visit(tail, head, k);
        });
    }

    // The live edges, stored at both of their ends: with their weights, or without.
    [[nodiscard]] Graph graph(Arena &arena, const Team &team) const;
    [[nodiscard]] Graph pattern(Arena &arena, const Team &team) const;
};

// The symmetric matrix of which this is one triangle.
Entries unfolded(Arena &arena, const Rows &triangle);

} // namespace cbalance
