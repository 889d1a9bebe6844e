// The kernels of each instruction set against the scalar build.
#include "bench/timing.hpp"
#include "internal/fixtures.hpp"

#include <array>
#include <cstdio>

namespace cbalance::testing {
namespace {

using Times = std::array<double, 4>;

Times nanoseconds_per_slot(const System &system) {
    const Adjacency edges = system.graph.edges();
    const Range all{0, edges.size};
    const Vector x = Random(1).normals(system.size(), 1), demand(system.size(), 0);
    Vector flow = system.weight, out = x, in = x, y = x, factor(x.size(), 1), inverse = factor;
    const Flows flows = system.graph.flows(span(x));
    const Kernels &kernel = kernels();
    const auto time = [&](auto work) {
        return median_seconds(work) * 1e9 / static_cast<double>(edges.slots());
    };
    return {
        time([&] {
            kernel.evaluate(flows, demand.data(), all, flow.data(), out.data(), in.data(),
                            y.data());
        }),
        time([&] { kernel.excess(flows, x.data(), 0.5, all); }), time([&] {
            kernel.sweep(edges, flow.data(), demand.data(), all, {factor.data(), inverse.data()});
        }),
        time([&] { kernel.multiply(system.matrix(), x.data(), 20, all, y.data()); })};
}

void compare(const char *name, const Matrix &a) {
    const System system(a, Vector(a.row_count(), 1));
    std::vector<std::pair<const char *, Times>> rows;
    for_each_instruction_set(
        [&] { rows.emplace_back(kernels().name, nanoseconds_per_slot(system)); });
    for (const auto &[target, times] : rows) {
        std::printf("| %s | %s |", name, target);
        for (size_t k = 0; k < times.size(); ++k)
            std::printf(" %.2f (%.1fx) |", times[k], rows.back().second[k] / times[k]);
        std::printf("\n");
    }
}

struct Rates {
    double reading, sweep, laplacian; // bytes a second
};

// A banded bipartite graph: 12 bytes a slot, or 8 for a sweep on rows without gaps, and next to nothing a vertex.
Rates rates_on_band(Vertex side, Vertex gap) {
    constexpr Vertex row = 64;
    Arena heap;
    Graph graph = build_graph(heap, Team(1), 2 * side, [&](auto emit) {
        for (Vertex i = 0; i < side; ++i)
            for (Vertex k = 0, j = std::min(i, side - gap * row); k < row; ++k)
                emit(i, side + j + gap * k, 1.0);
    });
    graph.tails = side;
    const Adjacency edges = graph.edges();
    const Vector ones(2 * static_cast<size_t>(side), 1);
    Vector x = ones, sums = ones, y = ones;
    const double *weight = graph.log_weight.data();
    const auto rate = [&](double bytes_a_slot, auto work) {
        return bytes_a_slot * static_cast<double>(edges.slots()) / median_seconds(work);
    };
    volatile double sink = 0;
    return {rate(8, [&] { sink = largest_magnitude(weight, edges.slots()); }),
            rate(gap > 1 ? 6 : 4,
                 [&] {
                     kernels().pass_over(
                         graph.outgoing(graph.log_weight),
                         {Pass::Kind::fit, ones.data(), y.data(), x.data(), sums.data()},
                         {0, side});
                 }),
            rate(12, [&] {
                kernels().multiply({edges, weight, ones.data(), ones.data()}, x.data(), 1,
                                   {0, edges.size}, y.data());
            })};
}

// The rate in cache shows how much of a shortfall is the processor's.
void compare_with_memory() {
    const Rates sparse = rates_on_band(400000, 2), cached = rates_on_band(500, 2);
    const Rates dense = rates_on_band(400000, 1), dense_cached = rates_on_band(500, 1);
    std::printf("\nOut of cache, with 64 entries a row. One thread reads %.1f GB/s.\n\n",
                sparse.reading / 1e9);
    const auto report = [&](const char *name, double rate, double in_cache) {
        std::printf("- %s: %.0f%% of the memory bandwidth, and %.0f%% of its own rate in cache\n",
                    name, 100 * rate / sparse.reading, 100 * rate / in_cache);
    };
    report("Sweep", sparse.sweep, cached.sweep);
    report("Sweep on dense rows", dense.sweep, dense_cached.sweep);
    report("Laplacian", sparse.laplacian, cached.laplacian);
}

} // namespace
} // namespace cbalance::testing

int main() {
    using namespace cbalance::testing;
    std::printf("Nanoseconds for each end of an edge, and the gain over the scalar build\n\n"
                "| Matrix | Target | Exponentials | Line search | Sweep | Laplacian |\n"
                "|---|---|---|---|---|---|\n");
    compare("path", tridiagonal_toeplitz(50000, 1, 1, 2));
    compare("2-D grid", grid_2d(200, 1, 1));
    compare("20 a row", random_irreducible(10000, 20, 1, 2));
    compare("200 a row", random_irreducible(1000, 200, 1, 3));
    compare_with_memory();
}
