// The chain as a preconditioner, and the solver around it.
#include "internal/fixtures.hpp"
#include "laplacian/chain_builder.hpp"
#include "laplacian/sdd_solver.hpp"

#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

Vector grounded_once(const Matrix &a) {
    Vector ground(a.row_count(), 0);
    ground[0] = 1;
    return ground;
}

double relative_error(const System &system, Vector x, const Vector &answer) {
    for (size_t v = 0; v < x.size(); ++v)
        x[v] -= answer[v];
    return std::sqrt(system.energy(x) / system.energy(answer));
}

TEST(the_chain_is_exact_on_paths_and_cycles) {
    for (const Matrix &a : {tridiagonal_toeplitz(500, 1, 0, 3), weighted_cycle(501, 2, 1)}) {
        Bench bench;
        const System system(a, grounded_once(a));
        Chain chain;
        reserve_chain(chain, bench.heap, system.graph.edges(), {});
        build_chain(bench.context, system.matrix(), chain);
        const Vector answer = Random(2).normals(system.size(), 1), b = system.times(answer);
        Vector x = b, work = b;
        chain.substitute(span(b), span(x), span(work));
        assert_at_most(relative_error(system, x, answer), 1e-10);
        assert_at_most(chain.depth, 20);
    }
}

TEST(sampled_cliques_are_unbiased) {
    const Vector weights{5, 3, 2, 1, 0.5, 0.25};
    std::vector<Entry> star;
    for (size_t leaf = 0; leaf < weights.size(); ++leaf)
        star.push_back({6, leaf, weights[leaf]});
    const System system(from_entries(7, 7, star), Vector(7, 0.25));
    for (const int32_t samples : {1, 3}) {
        const int trials = 20000;
        Arena heap;
        Vector mean(36, 0);
        for (uint64_t seed = 0; seed < trials; ++seed) {
            SchurComplement complement(heap, system.matrix(), samples, seed);
            complement.eliminate(6);
            for (Vertex v = 0; v < 6; ++v)
                for (const Link &link : complement.row(v).links)
                    span(mean)[6 * v + link.neighbor] += link.weight / trials;
        }
        for (size_t i = 0; i < 6; ++i)
            for (size_t j = 0; j < i; ++j)
                assert_near(mean[6 * i + j] / (weights[i] * weights[j] / 12), 1, 0.15);
    }
}

TEST(few_iterations_solve_hard_systems) {
    const std::vector<NamedMatrix> cases{{"2-D grid", grid_2d(60, 8, 1)},
                                         {"3-D grid", grid_3d(14, 4, 2)},
                                         {"cliques", joined_cliques(20, 30, 1e-7, 3)},
                                         {"expander", random_irreducible(3000, 5, 6, 4)},
                                         {"dense", hessenberg_of_ones(200)}};
    for (const auto &[name, a] : cases) {
        note_case(name);
        Bench bench;
        bench.options.solver = Solver::chain;
        const System system(a, grounded_once(a));
        const Vector answer = Random(3).normals(system.size(), 1), b = system.times(answer);
        Vector x = b;
        SolverState state;
        SddSolver solver(bench.context, a.rows, state);
        assert_true(solver.solve(system.matrix(), span(b), span(x), {1e-8, 1}));
        assert_at_most(relative_error(system, x, answer), 1e-7);
        assert_at_most(static_cast<double>(bench.statistics.linear_iterations), 45);
        assert_true(solver.solve(system.matrix(), span(b), span(x), {1e-8, 1}));
        assert_int_equal(bench.statistics.chain_builds, 1);
    }
}

// A pool this tight has to be compacted again and again.
TEST(the_link_pool_survives_compaction) {
    const Vertex n = 200;
    Arena heap;
    LinkPool pool(heap, n, 2 * Offset{n});
    for (Vertex v = 0; v < n; ++v)
        pool.assign(v, {});
    for (Vertex hub = n - 1; hub > n / 2; --hub) {
        for (Vertex leaf = 0; leaf < n / 2; ++leaf) {
            pool.add(hub, {leaf, 1, 1.0 * hub});
            pool.add(leaf, {hub, 1, 1.0 * hub});
        }
        assert_int_equal(pool.degree(hub), n / 2);
        for (Vertex leaf = 0; leaf < n / 2; ++leaf) {
            assert_int_equal(pool.links(hub)[leaf].neighbor, leaf);
            double live = 0;
            for (const Link &link : pool.links(leaf))
                live += pool.removed(link.neighbor) ? 0 : link.weight;
            assert_near(live, hub, 0);
            pool.forget(leaf, 1);
        }
        pool.remove(hub);
    }
}

} // namespace
} // namespace cbalance::testing
