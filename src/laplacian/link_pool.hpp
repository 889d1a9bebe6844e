// A weighted multigraph that loses vertices and gains edges, in memory of fixed size.
#pragma once

#include "support/arena.hpp"

namespace cbalance {

// One end of an edge, which stands for that many parallel copies sharing its weight.
struct Link {
    Vertex neighbor;
    std::int32_t copies;
    double weight;
};

// Each vertex has an array of links with room to grow. Links to removed vertices stay where they are
// until their room is needed.
class LinkPool {
  public:
    // The vertices that remain never have more than most_links live links between them.
    LinkPool(Arena &arena, Vertex size, Offset most_links);
    static Offset bytes(Offset size, Offset most_links);

    // Gives v its first links. Called once for each vertex, before anything else.
    void assign(Vertex v, Span<const Link> links);
    void add(Vertex v, const Link &link) {
        List &list = lists_[v];
        if (list.size == list.capacity)
            make_room(v);
        pool_[list.start + list.size++] = link;
        ++list.degree;
    }
    // The neighbours of v must then be told, with forget.
    void remove(Vertex v) { removed_[v] = true; }
    void forget(Vertex v, Vertex links) { lists_[v].degree -= links; }

    [[nodiscard]] bool removed(Vertex v) const { return removed_[v]; }
    // The number of live links, parallel ones counted apart.
    [[nodiscard]] Vertex degree(Vertex v) const { return lists_[v].degree; }
    // Live and dead ones.
    [[nodiscard]] Span<Link> links(Vertex v) const {
        return pool_.slice(lists_[v].start, lists_[v].start + lists_[v].size);
    }

  private:
    struct List {
        Offset start;
        Vertex size, capacity, degree;
    };
    static Offset pool_size(Offset size, Offset most_links);
    void move_live_links(Vertex v, Offset to);
    void make_room(Vertex v);
    void compact_pool();

    Buffer<List> lists_;
    Buffer<bool> removed_;
    Buffer<Vertex> by_start_;
    Buffer<Link> pool_;
    Offset used_ = 0;
};

} // namespace cbalance
