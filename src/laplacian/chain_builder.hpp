// Builds a chain, level by level.
#pragma once

#include "laplacian/chain.hpp"
#include "laplacian/schur.hpp"
#include "support/context.hpp"

namespace cbalance {

// Gives an empty chain its memory, for matrices with these edges, or with up to most_edges.
void reserve_chain(Chain &chain, Arena &arena, const Adjacency &edges,
                   const ChainAccuracy &accuracy, Offset most_edges = 0);

// The most memory that reserve_chain and a ChainBuilder take together.
Offset chain_bytes(Offset size, Offset edges, const ChainAccuracy &accuracy);

class ChainBuilder {
  public:
    ChainBuilder(Arena &scratch, const SddMatrix &matrix, std::uint64_t seed, Chain &chain);

    // The vertices of M(depth), and that matrix.
    [[nodiscard]] Span<const Vertex> remaining() const { return remaining_.slice(0, left_); }
    SchurComplement &complement() { return complement_; }

    void add_level(Monitor &monitor);
    // Once nothing remains.
    void finish();

  private:
    Vertex median_degree();
    void eliminate_independent_set(Vertex most_degree, Monitor &monitor);
    void eliminate_dominant_set(Vertex most_degree, Monitor &monitor);
    void admit(Vertex v);

    void record(Vertex v, const SchurComplement::Row &row);

    Chain &chain_;
    SchurComplement complement_;
    Buffer<Vertex> remaining_, level_of_, work_;
    Buffer<double> allowance_; // the weight that a vertex of F may yet have to others in F
    Vertex left_, placed_ = 0, depth_ = 0;
};

// Fills a reserved chain, and counts it in the statistics. If interrupted, the chain has depth 0.
void build_chain(Context &context, const SddMatrix &matrix, Chain &chain);

} // namespace cbalance
