// Maximum flow from the supplies to the needs, over edges without capacity limits.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

// Push-relabel in waves. A wave labels each vertex with its distance from unmet need, and pushes from the
// farthest to the nearest, so that excess merges on its way. The next wave runs on the reversed graph,
// where unmet need is the excess. On a long, thin graph each wave thus halves the number of imbalances,
// where pushing one way only would be quadratic.
//
// Excess never rests on a vertex of negative demand, but is pushed on through it in one step. In a
// bipartite graph an edge therefore never carries more than the demands at its ends, and a small demand is
// not lost in the rounding of a large one. In other graphs it can be, and is then routed again.
class MaxFlow {
  public:
    // Demands that are out of reach by less than the fraction rounding count as met.
    MaxFlow(Context &context, const Adjacency &edges, double rounding);

    // Takes all flow off these vertices. They are whole parts, in breadth-first order, and no flow will
    // pass between parts.
    void start(Span<Vertex> vertices, ConstVector demand, const Blocks &parts);
    // Runs at most this many waves. False if the flow is a maximum one. Sets stranded either way.
    bool route(Offset waves);
    // Leaves the parts of these vertices as they are.
    void abandon(FunctionRef<bool(Vertex)> chosen);

    Buffer<double> carried; // by slot
    // 1 in a set that has more supply than need, and that no edge leaves within its part. -1 in one
    // that has more need, and that none enters. Otherwise 0.
    Buffer<std::int8_t> stranded;

  private:
    [[nodiscard]] bool forward(Vertex v, Offset slot) const {
        return (slot < edges_.first_in(v)) != reversed_;
    }
    [[nodiscard]] bool same_part(Vertex v, Offset slot) const {
        return parts_->count == 1 ||
               parts_->of_vertex[edges_.neighbor[slot]] == parts_->of_vertex[v];
    }
    [[nodiscard]] bool open(Vertex v, Offset slot) const {
        return carried[slot] > 0 || (forward(v, slot) && same_part(v, slot));
    }
    // The demand of v in the present direction: positive at the sources.
    [[nodiscard]] double supply(Vertex v) const { return reversed_ ? -demand_[v] : demand_[v]; }
    [[nodiscard]] Offset find(Vertex v, Vertex other, bool outgoing) const;
    void reverse();
    void send(Vertex v, Offset slot, double amount);
    void take(Vector from, Vertex v, double amount) const;
    void fill(Vertex v, Offset slot);
    void enqueue(Vertex v);
    Span<const Vertex> relabel_all();
    bool advance(Vertex v);
    void augment(Vertex length);
    void discharge(Vertex v, bool may_relabel);
    bool wave();
    void mark_stranded();
    void place_rounding();
    bool refine();

    Context &context_;
    Adjacency edges_;
    double rounding_;
    Span<Vertex> vertices_;
    ConstVector demand_;
    const Blocks *parts_ = nullptr;
    Buffer<double> excess_, room_;
    Buffer<double>
        size_; // for rounding: the demand, or without one the most that the vertex has held
    Buffer<Vertex> label_, order_, path_, queue_;
    Buffer<bool> queued_;
    Buffer<Offset> cursor_;
    Blocks cycles_; // the strong components, unless the graph is bipartite
    Offset queue_head_ = 0, queue_tail_ = 0, work_ = 0, slots_ = 0, waves_ = 0;
    int refinements_ = 0;
    bool reversed_ = false;
};

} // namespace cbalance
