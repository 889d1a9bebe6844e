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
        chain.substitute(Team(1), span(b), span(x), span(work));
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
            SchurComplement complement(heap, Team(1), system.matrix(), {}, samples, seed);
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

// Many more links pass through the pool than it has room for.
TEST(the_link_pool_uses_its_blocks_again) {
    const Vertex leaves = 100, n = 400;
    std::vector<Entry> first;
    for (size_t leaf = 0; leaf < leaves; ++leaf)
        first.push_back({n - 1, leaf, n - 1});
    const System system(from_entries(n, n, first), Vector(n, 0));
    Arena heap;
    LinkPool pool(heap, Team(1), system.matrix(), {}, 1);
    const auto live_weight = [&](Vertex v) {
        double sum = 0;
        pool.for_each_link(
            v, [&](const Link &link) { sum += pool.removed(link.neighbor) ? 0 : link.weight; });
        return sum;
    };
    for (Vertex hub = n - 1; hub > leaves; --hub) {
        assert_int_equal(pool.degree(hub), leaves);
        assert_near(live_weight(hub), leaves * hub, 1e-9);
        pool.remove(hub, LinkPool::whole);
        for (Vertex leaf = 0; leaf < leaves; ++leaf) {
            pool.forget(leaf);
            pool.add(hub - 1, {leaf, 1, hub - 1.0}, LinkPool::whole);
            pool.add(leaf, {hub - 1, 1, hub - 1.0}, LinkPool::whole);
            assert_near(live_weight(leaf), hub - 1, 0);
        }
    }
}

// Large enough to be built and applied in parts.
TEST(a_chain_in_parts_is_as_good_and_ignores_the_thread_count) {
    const Matrix a = grid_2d(270, 2, 1);
    const System system(a, grounded_once(a));
    const Vector answer = Random(3).normals(system.size(), 1), b = system.times(answer);
    std::vector<Vector> results;
    for (const int threads : {1, 3}) {
        Bench bench;
        bench.context.team = Team(threads);
        bench.options.solver = Solver::chain;
        Vector &x = results.emplace_back(b);
        SolverState state;
        SddSolver solver(bench.context, a.rows, state);
        assert_true(solver.solve(system.matrix(), span(b), span(x), {1e-8, 1}));
        assert_true(state.chain.parts > 1 && state.chain.shared_depth > 1);
        assert_at_most(relative_error(system, x, answer), 1e-7);
        assert_at_most(static_cast<double>(bench.statistics.linear_iterations), 60);
    }
    assert_true(results[0] == results[1]);
}

} // namespace
} // namespace cbalance::testing
