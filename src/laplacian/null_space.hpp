// The null space of an SDD matrix: a constant on each connected part that has no ground.
#pragma once

#include "laplacian/sdd_system.hpp"

namespace cbalance {

class NullSpace {
  public:
    NullSpace(Arena &arena, const SddMatrix &matrix);

    // How far b is from the range: the largest |sum b| / sum |b| of a part, and a vertex of that.
    struct Inconsistency {
        double size = 0;
        Vertex vertex = 0;
    };
    // Moves b into the range, changing each row in proportion to its diagonal.
    Inconsistency make_consistent(const SddSystem &system, Vector b) const;
    // Grounds the heaviest vertex of each part. A consistent system keeps one of its solutions.
    void pin(const SddSystem &system, Vector ground) const;
    // Gives x the mean 0 on each part.
    void remove_from(Vector x) const;

  private:
    [[nodiscard]] Span<const Vertex> part(Vertex index) const {
        return members_.slice(start_[index], start_[index + 1]);
    }

    Buffer<Vertex> members_, start_;
    Vertex parts_ = 0;
};

} // namespace cbalance
