// Maximum flow from the supplies to the needs, over edges without capacity limits.
#pragma once

#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

// The vertices are taken one at a time. Each hands its imbalance, along shortest residual paths, to
// vertices with the opposite imbalance or to vertices that are still to come. Taken from the far end of
// a breadth-first order, as in Cuthill and McKee's elimination, these paths are short even in long, thin
// graphs. A vertex whose search grows long waits for a later round, and collects other imbalances
// meanwhile, so that they cross the graph together.
//
// No vertex is handed an imbalance against the sign of its demand. In a bipartite graph an edge therefore
// never carries more than the demands at its ends, and a small demand is not lost in the rounding of a
// large one.
class MaxFlow {
  public:
    // Demands that are out of reach by less than the fraction rounding count as met.
    MaxFlow(Context &context, const Adjacency &edges, double rounding);

    // Takes all flow off the vertices in the queue. They are whole parts, in breadth-first order, and no
    // flow will pass between parts.
    void start(Span<Vertex> queue, ConstVector demand, Span<const Vertex> part);
    // One round. Moves the vertices that wait for the next to the front, and returns them.
    Span<Vertex> route(Span<Vertex> queue);

    Buffer<double> carried; // by slot
    // 1 in a set that has more supply than need, and that no edge leaves within its part. -1 in one
    // that has more need, and that none enters. 0 where the demands are met.
    Buffer<std::int8_t> stranded;

  private:
    // A vertex of the search tree, and the edge to it.
    struct Node {
        Vertex vertex, parent;
        Offset slot;   // at the parent
        double amount; // the most that the path to it can carry, and later what it does carry
    };
    struct Search {
        Vertex size = 1;
        Offset scans = 0;
        double room = 0;      // for the root's imbalance
        bool complete = true; // whether the tree has all that the root can reach
    };

    [[nodiscard]] bool forward(Vertex v, Offset slot) const {
        return (slot < edges_.first_in(v)) == (sign_ > 0);
    }
    [[nodiscard]] double capacity(Vertex v, Offset slot) const {
        return forward(v, slot) ? infinity : carried[slot];
    }
    [[nodiscard]] Offset find(Vertex v, Vertex other, bool outgoing) const;
    [[nodiscard]] double room(Vertex v) const;
    void send(Vertex v, Offset slot, double amount);
    void add_imbalance(Vertex v, double amount);
    void absorb(Vertex v, double amount);
    void match_diagonal(Vertex row);
    void expand(Vertex parent, Offset most, Vertex next_level, Search &search);
    Search search(Vertex root, Offset budget);
    void distribute();
    void give_up();
    bool discharge(Vertex v);

    Context &context_;
    Adjacency edges_;
    double rounding_;
    ConstVector demand_;
    Span<const Vertex> part_;
    Buffer<double> imbalance_,
        spare_; // spare: what a vertex may absorb as rounding; -1 until needed
    Buffer<bool> waiting_;
    Buffer<Vertex> node_of_; // -1 outside the tree
    Buffer<Offset> cursor_;  // where the last scan of a vertex's edges ended
    Buffer<Node> nodes_;
    Span<Node> tree_;
    Offset patience_ = 0; // the edges that a search may scan, for each edge of its root
    double sign_ = 1;     // of the imbalance that is being moved; a deficit moves against the edges
};

} // namespace cbalance
