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
        time([&] { kernel.excess(flows, flow.data(), x.data(), 0.5, all); }), time([&] {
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
}
