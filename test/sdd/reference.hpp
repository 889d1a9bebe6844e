// SDD test matrices, and dense computations on them in twice the precision, without the library.
#pragma once

#include "common/double_double.hpp"
#include "common/generators.hpp"

#include <cbalance.h>

#include <array>

namespace cbalance::testing {

using Precise = std::vector<DoubleDouble>;

// The Laplacian of some edges, each stored once, plus a diagonal.
struct Network {
    Matrix edges;
    Vector ground;

    size_t size() const { return ground.size(); }
    Matrix matrix() const; // both triangles
    Precise times(const Precise &x) const;
    DoubleDouble energy(const Precise &x) const; // x'Mx
};

enum class Shape { path, grid, expander, clique, joined_cliques };
inline constexpr std::array shapes{Shape::path, Shape::grid, Shape::expander, Shape::clique,
                                   Shape::joined_cliques};
const char *name_of(Shape shape);

// About n vertices, or n / 2 for a clique, with weights whose logarithms are uniform over that many
// decades, and with that share of the vertices grounded.
Network network(Shape shape, size_t n, double decades, double grounded, uint64_t seed);

// Weights and ground are held apart, so that elimination never subtracts.
struct DenseSdd {
    explicit DenseSdd(size_t n) : weight(n, Precise(n)), ground(n) {}
    explicit DenseSdd(const Network &m);

    DoubleDouble diagonal(size_t v) const;
    // Leaves the Schur complement in the other rows. Row v keeps its weights.
    void eliminate(size_t v);
    // Overwrites the free coordinates of x so that M x + b is 0 there.
    void solve_free(const std::vector<size_t> &free, Precise b, Precise &x) const;

    std::vector<Precise> weight;
    Precise ground;
};

// x'Mx / 2 + b'x, and its minimum over |x| <= 1.
DoubleDouble quadratic(const Network &m, const Vector &b, const Precise &x);
struct BoxOptimum {
    DoubleDouble value, lower_bound; // the bound follows from convexity, whatever the solver did
    size_t on_boundary;
};
BoxOptimum box_optimum(const Network &m, const Vector &b);

inline Precise precise(const Vector &x) {
    return {x.begin(), x.end()};
}

inline int factor(cbalance_handle *h, const Matrix &a) {
    return cbalance_dsdd_factor(h, a.rows, a.rowptr.data(), a.colind.data(), a.values.data());
}

} // namespace cbalance::testing
