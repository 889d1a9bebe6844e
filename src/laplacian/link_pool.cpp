#include "laplacian/link_pool.hpp"

#include "support/status.hpp"

#include <algorithm>

namespace cbalance {
namespace {

Vertex with_room(Offset links) {
    const Offset capacity = links + links / 2 + 2;
    if (capacity > std::numeric_limits<Vertex>::max())
        throw OutOfMemory{static_cast<std::size_t>(capacity) * sizeof(Link)};
    return static_cast<Vertex>(capacity);
}

} // namespace

// After compaction all lists fit in 3/2 of the links, and the largest, which has at most half of
// them, can still move.
Offset LinkPool::pool_size(Offset size, Offset most_links) {
    return most_links * 9 / 4 + 4 * size + 8;
}

Offset LinkPool::bytes(Offset size, Offset most_links) {
    return pool_size(size, most_links) * Offset{sizeof(Link)} + size * Offset{sizeof(List) + 5};
}

LinkPool::LinkPool(Arena &arena, Vertex size, Offset most_links)
    : lists_(arena, size), removed_(arena, size, false), by_start_(arena, size),
      pool_(arena, pool_size(size, most_links)) {}

void LinkPool::assign(Vertex v, Span<const Link> links) {
    const auto count = static_cast<Vertex>(links.size());
    lists_[v] = {used_, count, with_room(count), count};
    pool_.slice(used_, used_ + count).copy_from(links);
    used_ += lists_[v].capacity;
}

void LinkPool::move_live_links(Vertex v, Offset to) {
    Vertex count = 0;
    for (const Link link : links(v)) {
        pool_[to + count] = link;
        count += removed_[link.neighbor] ? 0 : 1;
    }
    lists_[v].start = to;
    lists_[v].size = count;
}

void LinkPool::make_room(Vertex v) {
    List &list = lists_[v];
    if (Offset{list.degree} * 5 < Offset{list.capacity} * 4)
        return move_live_links(v, list.start);
    const Vertex capacity = with_room(list.degree);
    if (used_ + capacity > pool_.size())
        compact_pool();
    move_live_links(v, used_);
    list.capacity = capacity;
    used_ += capacity;
}

void LinkPool::compact_pool() {
    Vertex count = 0;
    for (Vertex v = 0; v < lists_.size(); ++v)
        if (!removed_[v])
            by_start_[count++] = v;
    const Span<Vertex> remaining = by_start_.slice(0, count);
    std::sort(remaining.begin(), remaining.end(),
              [&](Vertex a, Vertex b) { return lists_[a].start < lists_[b].start; });
    used_ = 0;
    for (const Vertex v : remaining) {
        move_live_links(v, used_);
        lists_[v].capacity = std::min(lists_[v].capacity, with_room(lists_[v].size));
        used_ += lists_[v].capacity;
    }
}

} // namespace cbalance
