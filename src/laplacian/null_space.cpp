#include "laplacian/null_space.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {

// Breadth-first search, with members as the queue. A grounded part is overwritten by the next.
NullSpace::NullSpace(Arena &arena, const SddMatrix &matrix)
    : members_(arena, matrix.edges.size), start_(arena, Offset{matrix.edges.size} + 1, 0) {
    const Adjacency edges = matrix.edges;
    const Buffer<bool> seen(arena, edges.size, false);
    for (Vertex root = 0; root < edges.size; ++root) {
        if (std::exchange(seen[root], true))
            continue;
        Vertex end = start_[parts_];
        members_[end++] = root;
        bool grounded = false;
        for (Vertex next = start_[parts_]; next < end; ++next) {
            const Vertex v = members_[next];
            grounded |= matrix.ground[v] > 0;
            for (Offset k = edges.first(v); k < edges.last(v); ++k)
                if (matrix.weight[k] > 0 && !std::exchange(seen[edges.neighbor[k]], true))
                    members_[end++] = edges.neighbor[k];
        }
        if (!grounded)
            start_[++parts_] = end;
    }
}

NullSpace::Inconsistency NullSpace::make_consistent(const SddSystem &system, Vector b) const {
    Inconsistency worst;
    for (Vertex index = 0; index < parts_; ++index) {
        CompensatedSum sum;
        double magnitude = 0, trace = 0;
        for (const Vertex v : part(index)) {
            sum.add(b[v]);
            magnitude += std::abs(b[v]);
            trace += system.diagonal(v);
        }
        if (std::abs(sum.value()) > worst.size * magnitude)
            worst = {std::abs(sum.value()) / magnitude, part(index)[0]};
        for (const Vertex v : part(index))
            b[v] -= sum.value() * (trace > 0 ? system.diagonal(v) / trace : 1);
    }
    return worst;
}

void NullSpace::pin(const SddSystem &system, Vector ground) const {
    const auto lighter = [&](Vertex u, Vertex v) {
        return system.diagonal(u) < system.diagonal(v);
    };
    for (Vertex index = 0; index < parts_; ++index) {
        const Vertex heaviest = *std::max_element(part(index).begin(), part(index).end(), lighter);
        ground[heaviest] = system.diagonal(heaviest);
    }
}

void NullSpace::remove_from(Vector x) const {
    for (Vertex index = 0; index < parts_; ++index) {
        CompensatedSum sum;
        for (const Vertex v : part(index))
            sum.add(x[v]);
        for (const Vertex v : part(index))
            x[v] -= sum.value() / static_cast<double>(part(index).size());
    }
}

} // namespace cbalance
