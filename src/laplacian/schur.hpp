// Sparsified Schur complements of an SDD matrix, one vertex at a time.
#pragma once

#include "kernels/kernels.hpp"
#include "laplacian/link_pool.hpp"
#include "support/random.hpp"

namespace cbalance {

// Eliminating a vertex joins its neighbours in a clique. In its place goes a random sparse graph
// with the same expectation (Gao, Kyng, Spielman): each copy of the edge to a neighbour becomes one
// edge from that neighbour to a heavier one. So the number of copies never grows. Pivots are sums
// of weights, and nothing is ever subtracted.
class SchurComplement {
  public:
    // A row of the matrix: the neighbours, each once, and the diagonal entry.
    struct Row {
        Span<Link> links;
        double diagonal;
    };

    SchurComplement(Arena &arena, const SddMatrix &matrix, std::int32_t samples,
                    std::uint64_t seed);
    static Offset bytes(Offset size, Offset edges, std::int32_t samples);

    // Valid until the next call of row or eliminate.
    Row row(Vertex v);
    Row eliminate(Vertex v);
    [[nodiscard]] Vertex degree(Vertex v) const { return pool_.degree(v); }
    [[nodiscard]] double ground(Vertex v) const { return ground_[v]; }
    [[nodiscard]] bool eliminated(Vertex v) const { return pool_.removed(v); }

  private:
    void gather(const Link &link);
    Row gathered(Vertex v);
    void join(Vertex a, Vertex b, std::int32_t copies, double weight);
    void join_exactly(Span<const Link> links, Offset i, double pivot);
    void join_sampled(Span<const Link> links, Offset i, double pivot);

    LinkPool pool_;
    Buffer<double> ground_, before_; // before_[i]: the weight of the links heavier than the i-th
    Buffer<Link> row_;
    Buffer<Vertex> place_in_row_;
    Vertex row_size_ = 0;
    std::int32_t samples_;
    Random random_;
};

} // namespace cbalance
