// Every instruction set's kernels, against plain loops in twice the precision.
#include "internal/fixtures.hpp"

#include "common/double_double.hpp"
#include "common/unit.hpp"

#include <cstdlib>

namespace cbalance::testing {
namespace {

// Rows of every length from 0 to 40, and one longer than a tile.
Matrix ragged_matrix() {
    Random random(5);
    const size_t n = 700;
    std::vector<Entry> entries;
    for (size_t row = 0; row < n; ++row)
        for (size_t k = 0, length = row == 3 ? n - 1 : row % 41; k < length; ++k)
            entries.push_back({row, (row + 1 + k * (row == 3 ? 1 : 13)) % n, random.log_normal(4)});
    return from_entries(n, n, entries);
}

struct Fixture {
    System system{ragged_matrix(), Vector(700, 0.25)};
    Adjacency edges = system.graph.edges();
    Range all{0, edges.size};
    Vector x = Random(6).normals(700, 2), demand = Random(7).normals(700, 1);
    Flows flows = system.graph.flows(span(x), 1.5);
    Vector flow = system.weight, out = x, in = x, gradient = x;

    Fixture() {
        kernels().evaluate(flows, demand.data(), all, flow.data(), out.data(), in.data(),
                           gradient.data());
    }
    DoubleDouble true_flow(Vertex v, Offset k) const {
        const DoubleDouble drop = DoubleDouble(span(x)[v]) - span(x)[edges.neighbor[k]];
        return exp(flows.log_weight[k] + (k < edges.first_in(v) ? drop : -drop) - flows.shift);
    }
};

template <class Body>
void on_every_target(Body body) {
    for_each_instruction_set([&] {
        note_case(kernels().name);
        body();
    });
}

void assert_relative(double value, DoubleDouble expected, double tolerance) {
    assert_near(value, static_cast<double>(expected),
                tolerance * std::abs(static_cast<double>(expected)));
}

// Under an emulator, CBALANCE_EXPECTED_KERNELS names the instruction set that must be chosen.
TEST(the_best_instruction_set_is_chosen) {
    const std::string chosen = kernels().name;
    print_message("The library chose %s\n", chosen.c_str());
    std::vector<std::string> names;
    for_each_instruction_set([&] { names.emplace_back(kernels().name); });
    assert_string_equal(chosen.c_str(), names.front().c_str());
    if (const char *expected = std::getenv("CBALANCE_EXPECTED_KERNELS"))
        assert_string_equal(chosen.c_str(), expected);
}

TEST(exp_and_log_are_accurate_and_clamped) {
    on_every_target([] {
        const Vector logs{-649, -30.5, -1e-9, 0, 0.3, 1, 77, 599, 5, -5, 1e300, -infinity};
        Vector values = logs;
        kernels().exp(values.data(), std::ssize(values));
        for (size_t k = 0; k < logs.size(); ++k)
            assert_relative(values[k], exp(std::clamp<DoubleDouble>(logs[k], -650, 600)),
                            2 * epsilon);
        const Vector numbers{5e-324, 1e-310, 1e-300, 0.5, 1, 1 + 1e-12, 3, 1e20, 1.7e308};
        values = numbers;
        kernels().log(values.data(), std::ssize(values), 2);
        for (size_t k = 0; k < numbers.size(); ++k)
            assert_relative(values[k], 2 * log(DoubleDouble(numbers[k])), 4 * epsilon);
    });
}

TEST(flows_and_their_sums) {
    on_every_target([] {
        const Fixture f;
        for (Vertex v = 0; v < f.edges.size; ++v) {
            DoubleDouble out = 0, in = 0;
            for (Offset k = f.edges.first(v); k < f.edges.last(v); ++k) {
                assert_relative(span(f.flow)[k], f.true_flow(v, k), 1e-14);
                (k < f.edges.first_in(v) ? out : in) += f.true_flow(v, k);
            }
            assert_relative(span(f.out)[v], out, 1e-14);
            assert_relative(span(f.in)[v], in, 1e-14);
            const VertexFlows sums = kernels().vertex_flows(f.flows, v);
            assert_relative(sums.out.relative_to(f.flows.shift), out, 2e-14);
            assert_relative(sums.in.relative_to(f.flows.shift), in, 2e-14);
            assert_near(span(f.gradient)[v], static_cast<double>(out - in) - span(f.demand)[v],
                        1e-14 * static_cast<double>(out + in + 1));
        }
    });
}

// A balanced clique of weight 1e20 must not hide the edge of weight 1 that leaves it.
TEST(a_heavy_cluster_keeps_its_light_edge) {
    on_every_target([] {
        const size_t n = 20;
        Random random(8);
        std::vector<Entry> entries{{0, n, 1}};
        for (size_t i = 0; i < n; ++i) {
            for (size_t j = 0; j < i; ++j) {
                const double weight = 1e20 * random.uniform();
                entries.insert(entries.end(), {{i, j, weight}, {j, i, weight}});
            }
        }
        const System system(from_entries(n + 1, n + 1, entries), Vector(n + 1, 0));
        Vector x(n + 1, 0), flow = system.weight, out = x, in = x, gradient = x;
        kernels().evaluate(system.graph.flows(span(x)), x.data(), {0, n + 1}, flow.data(),
                           out.data(), in.data(), gradient.data());
        for (size_t v = 0; v < n; ++v)
            assert_near(gradient[v], v == 0 ? 1 : 0, 1e-6);
    });
}

TEST(excess_along_a_line) {
    on_every_target([] {
        const Fixture f;
        const Vector z = Random(9).normals(700, 1);
        for (const double t : {1e-4, 0.04, 3.0}) {
            DoubleDouble value = 0, slope = 0;
            for_each_edge(f.edges, [&](Vertex tail, Vertex head, Offset k) {
                const DoubleDouble drop = span(z)[tail] - span(z)[head];
                const DoubleDouble flow = f.true_flow(tail, k), growth = exp(t * drop) - 1;
                value += flow * (growth - t * drop);
                slope += flow * drop * growth;
            });
            const Excess excess = kernels().excess(f.flows, z.data(), t, f.all);
            assert_relative(excess.value, value, 1e-9);
            assert_relative(excess.slope, slope, 1e-9);
        }
    });
}

TEST(a_sweep_meets_the_demand_of_its_vertex) {
    on_every_target([] {
        const Fixture f;
        for (const Vertex v : {3, 8, 17, 40}) {
            Vector factor(700, 1), inverse(700, 1);
            kernels().sweep(f.edges, f.flow.data(), f.demand.data(), {v, v + 1},
                            {factor.data(), inverse.data()});
            const double out = span(f.out)[v] * span(factor)[v],
                         in = span(f.in)[v] / span(factor)[v];
            assert_near(out - in, span(f.demand)[v], 1e-14 * (out + in));
        }
    });
}

TEST(a_side_sweep_meets_its_targets) {
    on_every_target([] {
        const Matrix a = random_sparse(150, 40, 20, 1, 3);
        std::vector<Entry> entries = entries_of(a);
        for (Entry &entry : entries)
            entry.col += 150;
        const System system(from_entries(190, 190, entries), Vector(190, 0));
        const Vector sums = row_sums(a);
        Vector demand = sums, factor(190, 1), inverse = factor;
        for (size_t v = 0; v < 150; ++v)
            demand[v] *= v % 2 == 0 ? 3 : 1.1;
        kernels().sweep_side(system.graph.edges(), system.weight.data(), demand.data(), {0, 150},
                             {factor.data(), inverse.data()});
        for (size_t v = 0; v < 150; ++v) {
            assert_relative(factor[v], v % 2 == 0 ? 3 : 1.1, 1e-13);
            assert_relative(inverse[v], 1 / factor[v], epsilon);
        }
    });
}

TEST(laplacian_product) {
    on_every_target([] {
        const Fixture f;
        const Vector expected = f.system.times(f.x);
        Vector y(700);
        const double spread = extent_of(span(f.x)).width();
        const double energy =
            kernels().multiply(f.system.matrix(), f.x.data(), spread, f.all, y.data());
        for (size_t v = 0; v < y.size(); ++v)
            assert_near(y[v], expected[v], 2 * epsilon * (f.system.degree[v] + 1) * spread);
        assert_relative(energy, f.system.energy(f.x), 1e-12);
    });
}

} // namespace
} // namespace cbalance::testing
