// A caller's SDD matrix, checked and split into a Laplacian and a diagonal.
#pragma once

#include "graph/graph.hpp"
#include "support/status.hpp"

namespace cbalance {

// Where the caller's values lie.
struct SddPattern {
    struct Place {
        Vertex row, col;
    };
    Vertex size;
    Buffer<Place> places;
    bool one_triangle;
    int base; // of the indices in messages
};

class SddSystem {
  public:
    SddSystem(Arena &arena, const SddPattern &pattern);

    // Takes values on that pattern, whose type has this machine epsilon. If they are not finite,
    // symmetric, nonpositive off the diagonal and diagonally dominant, says where and returns false.
    bool assemble(const SddPattern &pattern, ConstVector values, double rounding, Message &fault);

    [[nodiscard]] Vertex size() const { return graph_.size(); }
    [[nodiscard]] SddMatrix matrix() const {
        return {graph_.edges(), weight_.data(), degree_.data(), ground_.data()};
    }
    [[nodiscard]] double diagonal(Vertex v) const { return degree_[v] + ground_[v]; }
    // max |r_v| / M_vv, with 0 / 0 = 0. Infinite on NaN.
    [[nodiscard]] double worst_row(ConstVector r) const;

  private:
    [[nodiscard]] Offset slot(Vertex row, Vertex col) const;
    bool gather(const SddPattern &pattern, ConstVector values, Message &fault);
    bool symmetrise(const SddPattern &pattern, double rounding, Message &fault);
    bool split_diagonal(int base, double rounding, Message &fault);

    Graph graph_; // each edge leads to the higher vertex
    Buffer<double> weight_, degree_, ground_;
};

} // namespace cbalance
