#include "laplacian/partition.hpp"

#include "support/random.hpp"

#include <numeric>

namespace cbalance {
namespace {

int part_of(const Adjacency &edges, Vertex v, int count) {
    const bool tail = v < edges.tails;
    return static_cast<int>(Offset{tail ? v : v - edges.tails} * count /
                            (tail ? edges.tails : edges.size - edges.tails));
}

// The share of vertices with a neighbour in another part, from a sample.
double border_share(const Adjacency &edges, int count) {
    constexpr std::uint64_t samples = 1024;
    double border = 0;
    for (std::uint64_t draw = 1; draw <= samples; ++draw) {
        const auto v = static_cast<Vertex>(scramble(draw) % static_cast<std::uint64_t>(edges.size));
        const auto foreign = [&, own = part_of(edges, v, count)](Vertex u) {
            return part_of(edges, u, count) != own;
        };
        border +=
            std::any_of(edges.neighbor + edges.first(v), edges.neighbor + edges.last(v), foreign)
                ? 1
                : 0;
    }
    return border / samples;
}

} // namespace

// The border is one thread's work, and it widens with every level.
Partition::Partition(Arena &arena, const Adjacency &edges) {
    if (!is_worthwhile(edges.size) || border_share(edges, 2) > 0.25)
        return;
    for (count_ = 2; count_ < most_parts && border_share(edges, 2 * count_) < 0.02;)
        count_ *= 2;
    of_vertex_ = Buffer<std::uint8_t>(arena, edges.size);
    for (Vertex v = 0; v < edges.size; ++v)
        ++first_[1U + (of_vertex_[v] = static_cast<std::uint8_t>(part_of(edges, v, count_)))];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

} // namespace cbalance
