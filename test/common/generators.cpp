#include "common/generators.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace cbalance::testing {
namespace {

Matrix grid(size_t side, int dimensions, double sigma, uint64_t seed) {
    Random random(seed);
    const size_t n = dimensions == 2 ? side * side : side * side * side;
    std::vector<Entry> entries;
    for (size_t i = 0; i < n; ++i) {
        entries.push_back({i, i, random.log_normal(sigma)});
        for (size_t stride = 1; stride < n; stride *= side) {
            if (i / stride % side + 1 == side)
                continue;
            entries.push_back({i, i + stride, random.log_normal(sigma)});
            entries.push_back({i + stride, i, random.log_normal(sigma)});
        }
    }
    return from_entries(n, n, entries);
}

Matrix sum_duplicates(size_t rows, size_t cols, std::vector<Entry> entries) {
    std::stable_sort(entries.begin(), entries.end(), [](const Entry &x, const Entry &y) {
        return x.row != y.row ? x.row < y.row : x.col < y.col;
    });
    std::vector<Entry> merged;
    for (const Entry &entry : entries) {
        if (!merged.empty() && merged.back().row == entry.row && merged.back().col == entry.col)
            merged.back().value += entry.value;
        else
            merged.push_back(entry);
    }
    return from_entries(rows, cols, merged);
}

Vector negated(Vector x) {
    for (double &value : x)
        value = -value;
    return x;
}

} // namespace

uint64_t Random::next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
}

double Random::uniform() {
    return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52;
}

double Random::normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
}

double Random::log_normal(double sigma) {
    return std::exp(sigma * normal());
}

Vector Random::normals(size_t count, double sigma) {
    Vector x(count);
    for (double &value : x)
        value = sigma * normal();
    return x;
}

Matrix tridiagonal_toeplitz(size_t n, double lower, double diagonal, double upper) {
    std::vector<Entry> entries;
    for (size_t i = 0; i < n; ++i) {
        if (i > 0)
            entries.push_back({i, i - 1, lower});
        if (diagonal != 0)
            entries.push_back({i, i, diagonal});
        if (i + 1 < n)
            entries.push_back({i, i + 1, upper});
    }
    return from_entries(n, n, entries);
}

Matrix hessenberg_of_ones(size_t n) {
    std::vector<Entry> entries;
    for (size_t i = 0; i < n; ++i)
        for (size_t j = i > 0 ? i - 1 : 0; j < n; ++j)
            entries.push_back({i, j, 1});
    return from_entries(n, n, entries);
}

Matrix convection_diffusion(size_t side, double cell_peclet) {
    const auto coordinate = [&](size_t k) {
        return 2 * (static_cast<double>(k) + 0.5) / static_cast<double>(side) - 1;
    };
    std::vector<Entry> entries;
    const auto join = [&](size_t from, size_t to, double wind) {
        entries.push_back({from, to, 1 + cell_peclet * std::max(-wind, 0.0)});
        entries.push_back({to, from, 1 + cell_peclet * std::max(wind, 0.0)});
    };
    for (size_t i = 0; i < side * side; ++i) {
        const double east = 0.5 - coordinate(i / side);
        const double north = coordinate(i % side);
        entries.push_back({i, i, 4 + cell_peclet * (std::abs(east) + std::abs(north))});
        if (i % side + 1 < side)
            join(i, i + 1, east);
        if (i / side + 1 < side)
            join(i, i + side, north);
    }
    return from_entries(side * side, side * side, entries);
}

Matrix weighted_cycle(size_t n, double sigma, uint64_t seed) {
    Random random(seed);
    std::vector<Entry> entries(n);
    for (size_t i = 0; i < n; ++i)
        entries[i] = {i, (i + 1) % n, random.log_normal(sigma)};
    return from_entries(n, n, entries);
}

Matrix grid_2d(size_t side, double sigma, uint64_t seed) {
    return grid(side, 2, sigma, seed);
}

Matrix grid_3d(size_t side, double sigma, uint64_t seed) {
    return grid(side, 3, sigma, seed);
}

Matrix drifting_strip(size_t length, double log_kappa, uint64_t seed) {
    Random random(seed);
    std::vector<Entry> entries;
    const auto join = [&](size_t i, size_t j, double drift) {
        entries.push_back({i, j, random.log_normal(0.1) * drift});
        entries.push_back({j, i, random.log_normal(0.1) / drift});
    };
    for (size_t i = 0; i < 3 * length; ++i) {
        if (i % 3 > 0)
            join(i, i - 1, 1);
        if (i >= 3)
            join(i, i - 3, std::exp(log_kappa / static_cast<double>(length - 1)));
    }
    return from_entries(3 * length, 3 * length, entries);
}

Matrix joined_cliques(size_t count, size_t size, double link, uint64_t seed) {
    Random random(seed);
    const size_t n = count * size;
    std::vector<Entry> entries;
    for (size_t first = 0; first < n; first += size) {
        for (size_t k = 0; k < size * size; ++k)
            entries.push_back({first + k / size, first + k % size, random.log_normal(1)});
        const size_t last = first + size - 1;
        entries.push_back({last, (last + 1) % n, link * random.log_normal(2)});
        entries.push_back({(last + 1) % n, last, link * random.log_normal(2)});
    }
    return sum_duplicates(n, n, entries);
}

Matrix random_sparse(size_t rows, size_t cols, size_t per_row, double sigma, uint64_t seed) {
    Random random(seed);
    std::vector<Entry> entries(rows * per_row);
    for (size_t k = 0; k < entries.size(); ++k)
        entries[k] = {k / per_row, random.below(cols), random.log_normal(sigma)};
    return sum_duplicates(rows, cols, entries);
}

Matrix random_irreducible(size_t n, size_t per_row, double sigma, uint64_t seed) {
    Random random(~seed);
    std::vector<Entry> entries = entries_of(random_sparse(n, n, per_row, sigma, seed));
    for (size_t i = 0; i < n; ++i) {
        entries.push_back({i, i, random.log_normal(sigma)});
        entries.push_back({i, (i + 1) % n, random.log_normal(sigma)});
    }
    return sum_duplicates(n, n, entries);
}

Matrix symmetric_part(const Matrix &a) {
    std::vector<Entry> entries;
    for (const auto &[row, col, value] : entries_of(a)) {
        entries.push_back({row, col, value / 2});
        entries.push_back({col, row, value / 2});
    }
    return sum_duplicates(a.row_count(), a.col_count(), entries);
}

Matrix shuffled(const Matrix &a, uint64_t seed) {
    Random random(seed);
    std::vector<Entry> entries = entries_of(a);
    for (size_t k = entries.size(); k > 1; --k)
        std::swap(entries[k - 1], entries[random.below(k)]);
    return from_entries(a.row_count(), a.col_count(), entries);
}

PlantedBalancing plant_balancing(const Matrix &balanced, double spread, uint64_t seed) {
    const Vector logd = Random(seed).normals(balanced.row_count(), spread);
    return {scaled(balanced, logd, negated(logd)), logd};
}

PlantedScaling plant_scaling(const Matrix &answer, double spread, uint64_t seed) {
    Random random(seed);
    const Vector logx = random.normals(answer.row_count(), spread);
    const Vector logy = random.normals(answer.col_count(), spread);
    return {scaled(answer, negated(logx), negated(logy)), row_sums(answer),
            row_sums(transpose(answer)), logx, logy};
}

std::vector<NamedMatrix> hard_matrices() {
    return {{"toeplitz", tridiagonal_toeplitz(500, 1, 2, 3)},
            {"cycle", weighted_cycle(500, 5, 1)},
            {"hessenberg", hessenberg_of_ones(60)},
            {"cliques", joined_cliques(12, 15, 1e-6, 2)},
            {"grid_2d", grid_2d(30, 6, 3)},
            {"grid_3d", grid_3d(10, 10, 4)},
            {"convection", convection_diffusion(40, 2)}};
}

} // namespace cbalance::testing
