#include "sdd/reference.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance::testing {
namespace {

Matrix pattern_of(Shape shape, size_t n, uint64_t seed) {
    switch (shape) {
    case Shape::path:
        return tridiagonal_toeplitz(n, 1, 1, 1);
    case Shape::grid:
        return grid_2d(static_cast<size_t>(std::lround(std::sqrt(n))), 0, seed);
    case Shape::expander:
        return symmetric_part(random_irreducible(n, 3, 0, seed));
    case Shape::clique:
        return joined_cliques(1, n / 2, 1, seed);
    default:
        return joined_cliques(4, n / 4, 1, seed);
    }
}

Precise gradient(const Network &m, const Vector &b, const Precise &x) {
    Precise g = m.times(x);
    for (size_t v = 0; v < g.size(); ++v)
        g[v] += b[v];
    return g;
}

// Holds the free coordinates that have passed that side of the box, and frees those on it that pull
// inwards by more than rounding. Says whether anything changed.
bool update_side(int side, const DenseSdd &m, const Precise &x, const Precise &g,
                 std::vector<int> &held) {
    const std::vector<int> before = held;
    for (size_t v = 0; v < x.size(); ++v) {
        if (held[v] == 0 && side * x[v] > 1)
            held[v] = side;
        else if (held[v] == side && side * g[v] > 1e-18 * m.diagonal(v))
            held[v] = 0;
    }
    return held != before;
}

} // namespace

const char *name_of(Shape shape) {
    constexpr std::array names{"path", "grid", "expander", "clique", "joined cliques"};
    return names[static_cast<size_t>(shape)];
}

Network network(Shape shape, size_t n, double decades, double grounded, uint64_t seed) {
    Random random(seed);
    const auto draw = [&] { return std::pow(10, decades * (random.uniform() - 0.5)); };
    const Matrix pattern = pattern_of(shape, n, seed);
    std::vector<Entry> edges;
    for (const Entry &entry : entries_of(pattern))
        if (entry.row < entry.col)
            edges.push_back({entry.row, entry.col, draw()});
    Vector ground(pattern.row_count());
    for (size_t v = 0; v < ground.size(); ++v)
        ground[v] = grounded > 0 && (v == 0 || random.uniform() < grounded) ? draw() : 0;
    return {from_entries(ground.size(), ground.size(), edges), ground};
}

Matrix Network::matrix() const {
    Precise diagonal = precise(ground);
    std::vector<Entry> entries;
    for (const auto &[u, v, weight] : entries_of(edges)) {
        entries.insert(entries.end(), {{u, v, -weight}, {v, u, -weight}});
        diagonal[u] += weight;
        diagonal[v] += weight;
    }
    for (size_t v = 0; v < size(); ++v)
        entries.push_back({v, v, static_cast<double>(diagonal[v])});
    return from_entries(size(), size(), entries);
}

Precise Network::times(const Precise &x) const {
    Precise y(size());
    for (size_t v = 0; v < size(); ++v)
        y[v] = ground[v] * x[v];
    for (const auto &[u, v, weight] : entries_of(edges)) {
        y[u] += weight * (x[u] - x[v]);
        y[v] -= weight * (x[u] - x[v]);
    }
    return y;
}

DoubleDouble Network::energy(const Precise &x) const {
    DoubleDouble sum = 0;
    for (size_t v = 0; v < size(); ++v)
        sum += ground[v] * x[v] * x[v];
    for (const auto &[u, v, weight] : entries_of(edges))
        sum += weight * (x[u] - x[v]) * (x[u] - x[v]);
    return sum;
}

DenseSdd::DenseSdd(const Network &m) : DenseSdd(m.size()) {
    ground = precise(m.ground);
    for (const auto &[u, v, value] : entries_of(m.edges))
        weight[u][v] = weight[v][u] = value;
}

DoubleDouble DenseSdd::diagonal(size_t v) const {
    DoubleDouble sum = ground[v];
    for (const DoubleDouble value : weight[v])
        sum += value;
    return sum;
}

void DenseSdd::eliminate(size_t v) {
    const DoubleDouble pivot = diagonal(v);
    std::vector<size_t> neighbors;
    for (size_t u = 0; u < ground.size(); ++u)
        if (weight[v][u] > 0)
            neighbors.push_back(u);
    for (const size_t u : neighbors) {
        const DoubleDouble share = weight[v][u] / pivot;
        ground[u] += share * ground[v];
        for (const size_t other : neighbors)
            weight[u][other] += share * weight[v][other];
        weight[u][v] = weight[u][u] = 0;
    }
}

void DenseSdd::solve_free(const std::vector<size_t> &free, Precise b, Precise &x) const {
    const size_t n = free.size();
    DenseSdd m(n);
    Precise load(n);
    std::vector<size_t> place(x.size(), n);
    for (size_t i = 0; i < n; ++i)
        place[free[i]] = i;
    for (size_t i = 0; i < n; ++i) {
        m.ground[i] = ground[free[i]];
        load[i] = -b[free[i]];
        for (size_t u = 0; u < x.size(); ++u) {
            (place[u] < n ? m.weight[i][place[u]] : m.ground[i]) += weight[free[i]][u];
            load[i] += place[u] < n ? 0 : weight[free[i]][u] * x[u];
        }
    }
    for (size_t i = 0; i < n; ++i) {
        load[i] /= m.diagonal(i);
        for (size_t j = i + 1; j < n; ++j)
            load[j] += m.weight[i][j] * load[i];
        m.eliminate(i);
    }
    for (size_t i = n; i-- > 0;) {
        const DoubleDouble pivot = m.diagonal(i);
        x[free[i]] = load[i];
        for (size_t j = i + 1; j < n; ++j)
            x[free[i]] += m.weight[i][j] / pivot * x[free[j]];
    }
}

DoubleDouble quadratic(const Network &m, const Vector &b, const Precise &x) {
    DoubleDouble sum = m.energy(x) / 2;
    for (size_t v = 0; v < x.size(); ++v)
        sum += b[v] * x[v];
    return sum;
}

// Policy iteration on the upper side of the box, around policy iteration on the lower side. For a
// nonsingular M-matrix each is monotone, and so ends at the exact solution.
BoxOptimum box_optimum(const Network &m, const Vector &b) {
    const size_t n = m.size();
    DenseSdd dense(m);
    // Just enough to outweigh rounding where M is singular. The bound is taken without it.
    for (const double pull : b)
        dense.ground[0] += 1e-16 * std::abs(pull);
    std::vector<int> held(n, 0);
    Precise x, g;
    for (size_t round = 0; round < 4 * n; ++round) {
        std::vector<size_t> free;
        for (size_t v = 0; v < n; ++v)
            if (held[v] == 0)
                free.push_back(v);
        x.assign(held.begin(), held.end());
        dense.solve_free(free, precise(b), x);
        g = gradient(m, b, x);
        if (!update_side(-1, dense, x, g, held) && !update_side(1, dense, x, g, held))
            break;
    }
    BoxOptimum optimum{quadratic(m, b, x), quadratic(m, b, x), 0};
    for (size_t v = 0; v < n; ++v) {
        optimum.lower_bound -= abs(g[v]) + g[v] * x[v];
        optimum.on_boundary += held[v] != 0;
    }
    return optimum;
}

} // namespace cbalance::testing
