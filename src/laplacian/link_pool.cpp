#include "laplacian/link_pool.hpp"

#include "support/status.hpp"

#include <algorithm>

namespace cbalance {

// Without dead links the lists need two thirds of this at most.
Offset LinkPool::most_blocks(Offset size, Offset most_links) {
    return (most_links / width + size) * 3 / 2 + 4;
}

Offset LinkPool::bytes(Offset size, Offset most_links) {
    return (most_blocks(size, most_links) + 1) * Offset{sizeof(Block) + 4 * std::size_t{width}} +
           size * Offset{sizeof(List) + 1};
}

LinkPool::LinkPool(Arena &arena, const Team &team, const SddMatrix &matrix,
                   const Partition &partition, std::int32_t copies)
    : lists_(arena, matrix.edges.size), part_(arena, matrix.edges.size) {
    const Adjacency edges = matrix.edges;
    const Offset count = most_blocks(edges.size, edges.slots() * copies);
    auto room = static_cast<std::size_t>(count + 1) * sizeof(Block);
    if (count > std::numeric_limits<Index>::max())
        throw OutOfMemory{room};
    memory_ = Buffer<Block>(arena, count + 1);
    void *start = memory_.data();
    blocks_ = static_cast<Block *>(std::align(sizeof(Block), sizeof(Block), start, room));
    copies_ = Buffer<std::int32_t>(arena, copies > 1 ? count * width : 0);
    Index next = 0;
    for (Vertex v = 0; v < edges.size; ++v) {
        part_[v] = static_cast<std::uint8_t>(partition.of(v));
        lists_[v].head = std::exchange(
            next, next + blocks_for(static_cast<std::uint32_t>(edges.last(v) - edges.first(v))));
    }
    const int parts = partition.count() > 1 ? partition.count() : 0;
    const auto share = static_cast<Index>((count - next) / (parts + 1));
    for (int part = 0; part < parts; ++part, next += share)
        stock(part) = {0, 0, next, next + share};
    stock(whole) = {0, 0, next, static_cast<Index>(count)};
    team.each(edges.loop(), [&](Range range) {
        for (Vertex v = range.begin; v < range.end; ++v)
            fill_list(matrix, v, copies);
    });
    // Merged and weightless edges leave blocks over.
    for (Vertex v = 0; v < edges.size; ++v) {
        const Index end =
            lists_[v].head + blocks_for(static_cast<std::uint32_t>(edges.last(v) - edges.first(v)));
        for (Index spare = lists_[v].tail + 1; spare < end; ++spare)
            give_back(spare, spare, 1, parts > 0 ? part_[v] : whole);
    }
}

// The two directions of an edge become one link.
void LinkPool::fill_list(const SddMatrix &matrix, Vertex v, std::int32_t copies) {
    const Adjacency edges = matrix.edges;
    const Offset middle = edges.first_in(v), last = edges.last(v);
    const Index first = lists_[v].head;
    std::uint32_t count = 0;
    for (Offset out = edges.first(v), in = middle; out < middle || in < last;) {
        const Vertex head = out < middle ? edges.neighbor[out] : edges.size;
        const Vertex tail = in < last ? edges.neighbor[in] : edges.size;
        const double weight =
            (head <= tail ? matrix.weight[out++] : 0) + (tail <= head ? matrix.weight[in++] : 0);
        put(first + count / width, count % width, {std::min(head, tail), copies, weight});
        count += weight > 0 ? 1 : 0;
    }
    lists_[v] = {first, first + blocks_for(count) - 1, count, static_cast<Vertex>(count)};
    for (Index at = first; at <= lists_[v].tail; ++at)
        blocks_[at].next = at + 1;
}

// Each neighbour may need a block to begin with, and the new links fill fewer than as many again.
bool LinkPool::is_inner(Vertex v) const {
    const std::uint8_t own = part_[v];
    bool inner = 2 * Offset{degree(v)} <= stocks_[own].count();
    for_each_link(v, [&](const Link &link) {
        inner &= part_[link.neighbor] == own || removed(link.neighbor);
    });
    return inner;
}

void LinkPool::give_back(Index first, Index last, Index count, int owner) {
    Stock &own = stock(owner);
    blocks_[last].next = std::exchange(own.used, first);
    own.used_count += count;
}

void LinkPool::remove(Vertex v, int owner) {
    part_[v] = gone;
    give_back(lists_[v].head, lists_[v].tail, blocks_for(lists_[v].size), owner);
}

LinkPool::Index LinkPool::take(int owner) {
    Stock &own = stock(owner);
    assert(own.count() > 0);
    if (own.used_count == 0) {
        blocks_[own.fresh].next = 0;
        return own.fresh++;
    }
    --own.used_count;
    return std::exchange(own.used, blocks_[own.used].next);
}

void LinkPool::drop_dead_links(Vertex v, int owner) {
    List &list = lists_[v];
    Index at = list.head, before = at;
    std::uint32_t filled = 0;
    for_each_link(v, [&](const Link &link) {
        if (filled == width)
            before = std::exchange(at, blocks_[at].next), filled = 0;
        put(at, filled, link);
        filled += removed(link.neighbor) ? 0U : 1U;
    });
    at = filled > 0 ? at : before;
    const auto size = static_cast<std::uint32_t>(list.degree);
    if (at != list.tail)
        give_back(blocks_[at].next, list.tail, blocks_for(list.size) - blocks_for(size), owner);
    list = {list.head, at, size, list.degree};
}

void LinkPool::make_room(Vertex v, int owner) {
    List &list = lists_[v];
    if (2 * Offset{list.degree} <= list.size)
        drop_dead_links(v, owner);
    // The whole borrows from the parts, and at last clears all lists.
    int source = owner;
    while (source >= 0 && stock(source).count() == 0)
        --source;
    assert(source == owner || owner == whole);
    for (Vertex u = 0; source < 0 && u < lists_.size(); ++u)
        if (!removed(u))
            drop_dead_links(u, whole);
    if (list.size % width == 0 && list.size > 0)
        list.tail = blocks_[list.tail].next = take(source < 0 ? whole : source);
}

} // namespace cbalance
