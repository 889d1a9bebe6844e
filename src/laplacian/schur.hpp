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

    SchurComplement(Arena &arena, const Team &team, const SddMatrix &matrix,
                    const Partition &partition, std::int32_t samples, std::uint64_t seed);
    static Offset bytes(Offset size, Offset edges, std::int32_t samples);

    // Valid until the owner's next call of row or eliminate. Different parts may eliminate their inner
    // vertices at the same time.
    Row row(Vertex v);
    Row eliminate(Vertex v, int owner = LinkPool::whole);
    [[nodiscard]] bool is_inner(Vertex v) const { return pool_.is_inner(v); }
    [[nodiscard]] Vertex degree(Vertex v) const { return pool_.degree(v); }
    [[nodiscard]] double ground(Vertex v) const { return ground_[v]; }
    [[nodiscard]] bool eliminated(Vertex v) const { return pool_.removed(v); }

  private:
    // The links of the vertex that is being eliminated, which a sampled clique will replace.
    struct Star {
        int owner;
        Span<Link> row;
        Vector before; // before[i]: the weight of the links heavier than the i-th
        Random random;
    };
    [[nodiscard]] Star star_of(Vertex v, int owner) const;
    Row gather(Star &star, Vertex v, bool leaving);
    void join(const Star &star, Vertex a, Vertex b, std::int32_t copies, double weight);
    void join_exactly(const Star &star, Offset i, double pivot);
    void join_sampled(Star &star, Offset i, double pivot);

    LinkPool pool_;
    Buffer<double> ground_, before_;
    Buffer<Link> row_;
    Buffer<Vertex> place_in_row_;
    std::int32_t samples_;
    std::uint64_t seed_;
    std::array<Vertex, LinkPool::whole + 1> first_place_{}; // of each owner, in row_ and before_
};

} // namespace cbalance
