// A division of the vertices among threads, made by the matrix alone.
#pragma once

#include "kernels/kernels.hpp"
#include "support/arena.hpp"

namespace cbalance {

// Parts are ranges of vertices, on each side of a bipartite graph. So this serves matrices whose
// numbering follows their geometry; for the others, and for small ones, there is one part.
class Partition {
  public:
    static constexpr int most_parts = 16;

    static bool is_worthwhile(Offset size) { return Team::is_large(2 * size); }

    Partition() = default;
    Partition(Arena &arena, const Adjacency &edges);

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] int of(Vertex v) const { return count_ > 1 ? of_vertex_[v] : 0; }

    // How many vertices the earlier parts have.
    [[nodiscard]] Vertex first(int part) const { return first_[static_cast<std::size_t>(part)]; }

  private:
    int count_ = 1;
    std::array<Vertex, most_parts + 1> first_{};
    Buffer<std::uint8_t> of_vertex_;
};

} // namespace cbalance
