// The vertex sparsifier chain of an SDD matrix M. Level i takes a set F out of M(i), and M(i + 1)
// approximates the Schur complement. What is stored is the rows of M(i) in F.
#pragma once

#include "kernels/kernels.hpp"
#include "support/arena.hpp"

namespace cbalance {

struct ChainAccuracy {
    // Each edge is split into this many copies before any sampling.
    std::int32_t samples = 1;
    // The sets F are alpha-strongly diagonally dominant. Infinity makes them independent sets.
    double alpha = infinity;
};

// Vertices are renumbered by their place in the order of elimination.
struct Chain {
    ChainAccuracy accuracy;
    Vertex depth = 0;
    Buffer<Vertex> level_start; // depth + 1 are in use
    Buffer<Vertex> vertex;      // by place
    Buffer<double> pivot;       // M(i)[f, f]; 0 only where M is singular
    Buffer<Offset> row_start;
    Buffer<Vertex> neighbor; // a place
    Buffer<double> share;    // -M(i)[f, neighbor] / pivot[f]; a row sums to at most 1

    Buffer<Vertex> place{}; // by vertex

    // The first shared_depth levels begin with the rows of each part, which touch no other part's vertices.
    // Those of part p end at part_end[parts * level + p].
    static constexpr Vertex most_shared_levels = 128;
    int parts = 1;
    Vertex shared_depth = 0;
    Buffer<Vertex> part_end{};

    [[nodiscard]] Vertex size() const { return static_cast<Vertex>(vertex.size()); }
    [[nodiscard]] Offset entries() const { return row_start[size()]; }

    // The weighted average, over the neighbours of f, of x.
    [[nodiscard]] double average(Vertex f, ConstVector x) const {
        double sum = 0;
        for (Offset k = row_start[f]; k < row_start[f + 1]; ++k)
            sum += share[k] * x[neighbor[k]];
        return sum;
    }
    // The transpose of average: hands amount out to the neighbours of f.
    void spread(Vertex f, double amount, Vector x) const {
        for (Offset k = row_start[f]; k < row_start[f + 1]; ++k)
            x[neighbor[k]] += share[k] * amount;
    }
    [[nodiscard]] double over_pivot(Vertex f, double value) const {
        return pivot[f] > 0 ? value / pivot[f] : 0;
    }

    // Orders rows of one level by length, a few hundred at a time, which spares a mispredicted branch a row.
    // Their entries begin at first_entry, and their neighbours are not yet places.
    void group_rows(Range places, Offset first_entry) const;

    // x = M^-1 b, approximately, for a chain of independent sets. work has size().
    void substitute(const Team &team, ConstVector b, Vector x, Vector work) const;
};

} // namespace cbalance
