#include "bench/peers/synthetic.hpp"

#include "common/generators.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance::testing {
namespace {

size_t nearest(double value) {
    return static_cast<size_t>(std::lround(value));
}

// row(i, add) calls add(j, value) with rising j.
template <class RowWriter>
Matrix by_rows(size_t n, double entries, RowWriter row) {
    Matrix a;
    a.rows = a.cols = static_cast<int32_t>(n);
    a.colind.reserve(nearest(1.1 * entries));
    a.values.reserve(a.colind.capacity());
    for (size_t i = 0; i < n; ++i) {
        row(i, [&](size_t j, double value) {
            a.colind.push_back(static_cast<int32_t>(j));
            a.values.push_back(value);
        });
        a.rowptr.push_back(static_cast<int32_t>(a.colind.size()));
    }
    return a;
}

Matrix stencil(double entries, int dimensions) {
    // The boundary has fewer neighbours, which one more layer makes up for.
    const size_t side = nearest(std::pow(entries / (2 * dimensions + 1), 1.0 / dimensions) + 1);
    const size_t n = nearest(std::pow(side, dimensions));
    Random random(1);
    return by_rows(n, entries, [&](size_t i, auto add) {
        for (size_t stride = n / side; stride > 0; stride /= side)
            if (i / stride % side > 0)
                add(i - stride, random.log_normal(1));
        add(i, random.log_normal(1));
        for (size_t stride = 1; stride < n; stride *= side)
            if (i / stride % side + 1 < side)
                add(i + stride, random.log_normal(1));
    });
}

} // namespace

Matrix square_grid(double entries) {
    return stencil(entries, 2);
}

Matrix cubic_grid(double entries) {
    return stencil(entries, 3);
}

Matrix power_law_graph(double entries) {
    const size_t n = nearest(entries / 16) + 150;
    Random random(2);
    std::vector<size_t> by_popularity(n), targets;
    for (size_t i = 0; i < n; ++i) {
        by_popularity[i] = i;
        std::swap(by_popularity[i], by_popularity[random.below(i + 1)]);
    }
    return by_rows(n, entries, [&](size_t i, auto add) {
        targets = {i, (i + 1) % n};
        const size_t degree = std::min(n, nearest(5 * std::pow(random.uniform(), -2.0 / 3)));
        for (size_t k = 0; k < degree; ++k) {
            const double u = random.uniform();
            targets.push_back(by_popularity[nearest(u * u * u * static_cast<double>(n - 1))]);
        }
        std::ranges::sort(targets);
        targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
        for (const size_t j : targets)
            add(j, random.log_normal(1));
    });
}

Matrix contact_band(double entries) {
    constexpr size_t width = 200;
    const size_t n = nearest(entries / 48) + width / 3; // a full row has about 48 contacts
    Random random(3);
    const Vector log_bias = random.normals(n, 0.5);
    return by_rows(n, entries, [&](size_t i, auto add) {
        for (size_t j = i + 2; j < std::min(n, i + width); ++j) {
            const double bias = std::exp(log_bias[i] + log_bias[j]);
            const double mean = 20 * bias / static_cast<double>(j - i);
            // A geometric count, and one more near the diagonal, which keeps the bins connected.
            const double count = std::floor(std::log(random.uniform()) / -std::log1p(1 / mean));
            if (const double value = count + (j - i < 6 ? 1 : 0); value > 0)
                add(j, value);
        }
    });
}

Matrix transport_kernel(double entries) {
    const size_t n = nearest(std::sqrt(entries));
    Random random(4);
    Vector east(2 * n), north(2 * n);
    for (size_t k = 0; k < 2 * n; ++k) {
        east[k] = random.uniform();
        north[k] = random.uniform();
    }
    return by_rows(n, entries, [&](size_t i, auto add) {
        for (size_t j = 0; j < n; ++j) {
            const double across = east[i] - east[n + j], up = north[i] - north[n + j];
            const double value = std::exp(-(across * across + up * up) / 1e-3);
            add(j, std::isnormal(value) ? value : 0);
        }
    });
}

Matrix full_table(double entries) {
    const size_t n = nearest(std::sqrt(entries));
    Random random(5);
    return by_rows(n, entries, [&](size_t, auto add) {
        for (size_t j = 0; j < n; ++j)
            add(j, random.log_normal(2));
    });
}

Matrix uniform_graph(double entries) {
    constexpr size_t per_row = 100;
    const size_t stretch = nearest(entries / per_row / per_row);
    Random random(6);
    return by_rows(stretch * per_row, entries, [&](size_t, auto add) {
        for (size_t k = 0; k < per_row; ++k) {
            const size_t j = k * stretch + random.below(stretch);
            add(j, random.uniform());
        }
    });
}

} // namespace cbalance::testing
