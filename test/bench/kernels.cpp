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

// A banded bipartite graph, too large for any cache: 12 bytes a slot, and next to nothing a vertex.
void compare_with_memory() {
    constexpr Vertex side = 250000, row = 64;
    Arena heap;
    Graph graph = build_graph(heap, Team(1), 2 * side, [](auto emit) {
        for (Vertex i = 0; i < side; ++i)
            for (Vertex k = 0, j = std::min(i, side - 2 * row); k < row; ++k)
                emit(i, side + j + 2 * k, 1.0);
    });
    const Adjacency edges = graph.edges();
    const Vector ones(2 * size_t{side}, 1);
    Vector factor = ones, inverse = ones, y = ones;
    const auto slots = static_cast<double>(edges.slots());
    const double *weight = graph.log_weight.data();
    volatile double sink = 0;
    const double bandwidth =
        8 * slots / median_seconds([&] { sink = largest_magnitude(weight, edges.slots()); });
    const auto report = [&](const char *name, double bytes, double seconds) {
        std::printf("%s: %.0f%% of the memory bandwidth\n", name,
                    100 * bytes / seconds / bandwidth);
    };
    std::printf("\nOut of cache, with %d entries a row. One thread reads %.1f GB/s.\n\n", row,
                bandwidth / 1e9);
    graph.tails = side;
    report("Sweep", 12 * slots / 2, median_seconds([&] {
               kernels().pass_over(
                   graph.outgoing(graph.log_weight),
                   {Pass::Kind::fit, ones.data(), y.data(), factor.data(), inverse.data()},
                   {0, side});
           }));
    report("Laplacian", 12 * slots, median_seconds([&] {
               kernels().multiply({edges, weight, ones.data(), ones.data()}, factor.data(), 1,
                                  {0, edges.size}, y.data());
           }));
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
