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
    ChainBuilder(Context &context, const SddMatrix &matrix, Chain &chain);

    // The vertices of M(depth), and that matrix.
    [[nodiscard]] Span<const Vertex> remaining() const { return remaining_.slice(0, left_); }
    SchurComplement &complement() { return complement_; }

    void add_level();
    // Once nothing remains.
    void finish();

  private:
    // Where rows are being written.
    struct Cursor {
        Vertex place;
        Offset entry, entry_limit;
    };
    Vertex degree_threshold();
    [[nodiscard]] bool is_free(Vertex v, Vertex most_degree) const;
    Offset eliminate(Vertex v, int owner, Cursor &cursor);
    void eliminate_independent_set(Span<const Vertex> candidates, Vertex most_degree);
    Span<const Vertex> eliminate_in_parts(Vertex most_degree);
    void append(const Cursor &first, const Cursor &last);
    void eliminate_dominant_set(Vertex most_degree);
    void admit(Vertex v);
    void record(Vertex v, const SchurComplement::Row &row, Cursor &cursor);

    Context &context_;
    Chain &chain_;
    Partition partition_;
    SchurComplement complement_;
    Buffer<Vertex> remaining_, level_of_, work_; // remaining_ is ordered by part
    Buffer<double> allowance_; // the weight that a vertex of F may yet have to others in F
    Cursor next_;
    Offset edges_;
    Vertex left_, depth_ = 0;
    bool sharing_;
};

// Fills a reserved chain, and counts it in the statistics. If interrupted, the chain has depth 0.
void build_chain(Context &context, const SddMatrix &matrix, Chain &chain);

} // namespace cbalance
