#include "laplacian/sdd_system.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

Graph graph_of(Arena &arena, const SddPattern &pattern) {
    const Buffer<Offset> keys(arena, pattern.places.size());
    Offset *end = keys.begin();
    for (const auto [row, col] : pattern.places)
        if (row != col)
            *end++ = Offset{std::min(row, col)} << 32 | std::max(row, col);
    std::sort(keys.begin(), end);
    const Span<const Offset> edges = keys.slice(0, std::unique(keys.begin(), end) - keys.begin());
    return build_graph(arena, Team(1), pattern.size, [&](auto emit) {
        for (const Offset key : edges)
            emit(static_cast<Vertex>(key >> 32), static_cast<Vertex>(key & 0xffffffff), 0.0);
    });
}

} // namespace

// The graph has no use for its own weights, and hands over their memory.
SddSystem::SddSystem(Arena &arena, const SddPattern &pattern)
    : graph_(graph_of(arena, pattern)), weight_(std::move(graph_.log_weight)),
      degree_(arena, pattern.size), ground_(arena, pattern.size) {}

Offset SddSystem::slot(Vertex row, Vertex col) const {
    const Adjacency edges = graph_.edges();
    const Vertex *first = edges.neighbor + (row < col ? edges.first(row) : edges.first_in(row));
    const Vertex *last = edges.neighbor + (row < col ? edges.first_in(row) : edges.last(row));
    return std::lower_bound(first, last, col) - edges.neighbor;
}

// Sums duplicates. Leaves the diagonal in ground.
bool SddSystem::gather(const SddPattern &pattern, ConstVector values, Message &fault) {
    weight_.fill(0);
    ground_.fill(0);
    bool below = false, above = false;
    for (Offset k = 0; k < values.size(); ++k) {
        const auto [row, col] = pattern.places[k];
        double &sum = row == col ? ground_[row] : weight_[slot(row, col)];
        sum += row == col ? values[k] : -values[k];
        below |= row > col && values[k] != 0;
        above |= row < col && values[k] != 0;
        if (std::isfinite(sum) && !(pattern.one_triangle && below && above))
            continue;
        fault.append("entry (%d, %d) %s", row + pattern.base, col + pattern.base,
                     std::isnan(sum)   ? "is NaN"
                     : std::isinf(sum) ? "is infinite"
                                       : "lies in a second triangle, but symmetric=1 takes one");
        return false;
    }
    return true;
}

bool SddSystem::symmetrise(const SddPattern &pattern, double rounding, Message &fault) {
    const Adjacency edges = graph_.edges();
    for (Vertex u = 0; u < edges.size; ++u) {
        for (Offset k = edges.first(u); k < edges.first_in(u); ++k) {
            const Vertex v = edges.neighbor[k], i = u + pattern.base, j = v + pattern.base;
            double &upper = weight_[k], &lower = weight_[slot(v, u)];
            if (upper < 0 || lower < 0) {
                fault.append("entry (%d, %d) = %g is positive, but lies off the diagonal",
                             upper < 0 ? i : j, upper < 0 ? j : i, upper < 0 ? -upper : -lower);
                return false;
            }
            if (!pattern.one_triangle && std::abs(upper - lower) > 16 * rounding * upper) {
                fault.append("entry (%d, %d) = %.17g differs from entry (%d, %d) = %.17g%s", i, j,
                             0 - upper, j, i, 0 - lower,
                             upper == 0 || lower == 0 ? " (symmetric=1 takes one triangle)" : "");
                return false;
            }
            upper = lower = pattern.one_triangle ? upper + lower : upper + (lower - upper) / 2;
        }
    }
    return true;
}

// The caller's diagonal is a rounded sum. A shortfall within the worst such error is forgiven. An
// excess within the usual error in double is dropped, or it would pin a Laplacian's heavy rows.
bool SddSystem::split_diagonal(int base, double rounding, Message &fault) {
    const Adjacency edges = graph_.edges();
    for (Vertex v = 0; v < edges.size; ++v) {
        CompensatedSum sum;
        for (const double weight : weight_.slice(edges.first(v), edges.last(v)))
            sum.add(weight);
        degree_[v] = sum.value();
        const double diagonal = ground_[v], excess = diagonal - degree_[v];
        const auto terms = static_cast<double>(edges.last(v) - edges.first(v));
        if (excess < -(16 + terms) * rounding * std::abs(diagonal)) {
            fault.append("entry (%d, %d) = %.17g is less than %.17g, the sum of the other "
                         "magnitudes in its row",
                         v + base, v + base, diagonal, degree_[v]);
            return false;
        }
        ground_[v] = excess > std::sqrt(terms) * epsilon * diagonal ? excess : 0;
    }
    return true;
}

bool SddSystem::assemble(const SddPattern &pattern, ConstVector values, double rounding,
                         Message &fault) {
    return gather(pattern, values, fault) && symmetrise(pattern, rounding, fault) &&
           split_diagonal(pattern.base, rounding, fault);
}

double SddSystem::worst_row(ConstVector r) const {
    double worst = 0;
    for (Vertex v = 0; v < size(); ++v) {
        const double error = r[v] == 0 ? 0 : std::abs(r[v]) / diagonal(v);
        worst = std::isnan(error) ? infinity : std::max(worst, error);
    }
    return worst;
}

} // namespace cbalance
