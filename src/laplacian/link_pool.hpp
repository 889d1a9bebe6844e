// A weighted multigraph that loses vertices and gains edges, in memory of fixed size.
#pragma once

#include "laplacian/partition.hpp"

namespace cbalance {

// One end of an edge, which stands for that many parallel copies sharing its weight.
struct Link {
    Vertex neighbor;
    std::int32_t copies;
    double weight;
};

// Each vertex has a list of blocks, and those of a removed vertex serve again at once, while they are
// in cache. Links to removed vertices stay where they are until their room is needed.
// Blocks come from the stock of an owner: the whole, which is never short, or a part, which must look first.
class LinkPool {
  public:
    static constexpr int whole = Partition::most_parts;

    // Each edge of the matrix gets this many copies, and the number of all copies never grows.
    LinkPool(Arena &arena, const Team &team, const SddMatrix &matrix, const Partition &partition,
             std::int32_t copies);
    static Offset bytes(Offset size, Offset most_links);

    void add(Vertex v, const Link &link, int owner) {
        List &list = lists_[v];
        if (list.size % width == 0 && list.size > 0)
            make_room(v, owner);
        put(list.tail, list.size++ % width, link);
        ++list.degree;
    }
    // The neighbours of v must be told, with forget.
    void remove(Vertex v, int owner);
    void forget(Vertex v) { --lists_[v].degree; }

    [[nodiscard]] bool removed(Vertex v) const { return part_[v] == gone; }
    // The number of live links, parallel ones counted apart.
    [[nodiscard]] Vertex degree(Vertex v) const { return lists_[v].degree; }
    // Whether all neighbours of v are in its part, whose stock will do for their gains when v goes.
    [[nodiscard]] bool is_inner(Vertex v) const;

    // Live and dead ones.
    template <class Visit>
    void for_each_link(Vertex v, Visit visit) const {
        std::uint32_t left = lists_[v].size;
        for (Index at = lists_[v].head; left > 0; at = blocks_[at].next) {
            const Block &block = blocks_[at];
            const std::uint32_t count = std::min(left, width);
            for (std::uint32_t i = 0; i < count; ++i)
                visit(Link{block.neighbor[i], copies_.empty() ? 1 : copies_[Offset{at} * width + i],
                           block.weight[i]});
            left -= count;
        }
    }

  private:
    using Index = std::uint32_t;
    static constexpr std::uint32_t width = 5; // which fills a cache line
    static constexpr std::uint8_t gone = 255;
    struct Block {
        std::array<double, width> weight;
        std::array<Vertex, width> neighbor;
        Index next;
    };
    struct List {
        Index head, tail;
        std::uint32_t size;
        Vertex degree;
    };
    // A list of used blocks, and a range that has never been touched.
    struct alignas(64) Stock {
        Index used = 0, used_count = 0, fresh = 0, fresh_end = 0;
        [[nodiscard]] Offset count() const { return Offset{used_count} + (fresh_end - fresh); }
    };

    static Offset most_blocks(Offset size, Offset most_links);
    static Index blocks_for(std::uint32_t links) { return links > 0 ? (links - 1) / width + 1 : 1; }
    void put(Index at, std::uint32_t i, const Link &link) {
        blocks_[at].neighbor[i] = link.neighbor;
        blocks_[at].weight[i] = link.weight;
        if (!copies_.empty())
            copies_[Offset{at} * width + i] = link.copies;
    }
    void fill_list(const SddMatrix &matrix, Vertex v, std::int32_t copies);
    void give_back(Index first, Index last, Index count, int owner);
    Index take(int owner);
    void drop_dead_links(Vertex v, int owner);
    void make_room(Vertex v, int owner);
    Stock &stock(int owner) { return stocks_[static_cast<std::size_t>(owner)]; }

    Buffer<List> lists_;
    Buffer<std::uint8_t> part_; // or gone
    Buffer<Block> memory_;
    Block *blocks_;               // aligned
    Buffer<std::int32_t> copies_; // empty if each link is one copy
    std::array<Stock, whole + 1> stocks_;
};

} // namespace cbalance
