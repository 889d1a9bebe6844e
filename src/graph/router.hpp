// Maximum flow from vertices with excess to vertices with room, over edges without capacity limits.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

// Push-relabel, first in first out, with global relabelling. Excess never rests on a vertex of
// negative demand, but is pushed on through it in one step. In a bipartite graph every amount is
// therefore bounded by the demands next to it, and light vertices lose nothing to the rounding of
// heavy ones.
class Router {
  public:
    Router(Context &context, const Adjacency &edges, ConstVector demand);

    // Moves as much excess into room as the graph allows.
    void route();
    // Sends what it can along one edge, if the edge exists.
    void route_directly(Vertex tail, Vertex head);
    // Turns every edge around and swaps excess with room: unmet demand now looks for supply.
    void reverse();
    // Marks the vertices that the remaining excess can get to.
    void mark_reachable(Span<bool> marked);
    // The demand of v in the present direction: positive at the sources.
    [[nodiscard]] double supply(Vertex v) const { return reversed_ ? -demand_[v] : demand_[v]; }

    Buffer<double> carried; // by slot
    Buffer<double> excess, room;

  private:
    [[nodiscard]] bool forward(Vertex v, Offset slot) const {
        return (slot < edges_.first_in(v)) != reversed_;
    }
    [[nodiscard]] bool open(Vertex v, Offset slot) const {
        return forward(v, slot) || carried[slot] > 0;
    }
    [[nodiscard]] Offset find(Vertex v, Vertex other, bool outgoing) const;
    void send(Vertex v, Offset slot, double amount);
    void fill(Vertex v, Offset slot);
    void take(Vector from, Vertex v, double amount) const;
    void relabel_all();
    bool advance(Vertex v);
    void augment(Vertex length);
    void discharge(Vertex v);
    void enqueue(Vertex v);

    Monitor &monitor_;
    Adjacency edges_;
    ConstVector demand_;
    Buffer<Vertex> label_, path_, queue_;
    Buffer<Offset> cursor_;
    Offset queue_head_ = 0, queue_tail_ = 0, work_ = 0;
    bool reversed_ = false;
};

} // namespace cbalance
