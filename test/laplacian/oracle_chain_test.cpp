// The oracle's chain, level by level, against dense computations.
#include "internal/fixtures.hpp"
#include "laplacian/chain_builder.hpp"
#include "laplacian/oracle.hpp"
#include "sdd/reference.hpp"

#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

using Vertices = std::vector<size_t>;

// A finished chain, with every M(i) and its vertices.
struct Levels {
    Levels(const Network &m, Offset samples) : system(m.edges, m.ground) {
        bench.options.samples = samples;
        chain = reserve_oracle_chain(bench.heap, bench.options, system.graph.edges());
        ChainBuilder builder(bench.context, system.matrix(), chain);
        for (; !builder.remaining().empty(); builder.add_level()) {
            DenseSdd &dense = matrices.emplace_back(m.size());
            vertices.emplace_back(builder.remaining().begin(), builder.remaining().end());
            for (const size_t v : vertices.back()) {
                const auto row = builder.complement().row(static_cast<Vertex>(v));
                for (const Link &link : row.links)
                    span(dense.weight[v])[link.neighbor] = link.weight;
                dense.ground[v] = builder.complement().ground(static_cast<Vertex>(v));
            }
        }
        builder.finish();
    }

    Vertices set(Vertex level) const {
        const auto members =
            chain.vertex.slice(chain.level_start[level], chain.level_start[level + 1]);
        return {members.begin(), members.end()};
    }
    Precise by_vertex(const Vector &x) const {
        Precise result(x.size());
        for (Vertex f = 0; f < chain.size(); ++f)
            span(result)[chain.vertex[f]] = span(x)[f];
        return result;
    }

    Bench bench;
    System system;
    Chain chain;
    std::vector<DenseSdd> matrices;
    std::vector<Vertices> vertices;
};

void for_each_network(FunctionRef<void(const Network &)> visit) {
    for (const Shape shape : shapes) {
        for (const double decades : {0.0, 12.0}) {
            note_case(name_of(shape) + (" over decades: " + std::to_string(decades)));
            visit(network(shape, 144, decades, 0.03, 1));
        }
    }
}

DoubleDouble energy(const DenseSdd &m, const Precise &x) {
    DoubleDouble sum = 0;
    for (size_t u = 0; u < x.size(); ++u) {
        sum += m.ground[u] * x[u] * x[u];
        for (size_t v = 0; v < u; ++v)
            sum += m.weight[u][v] * (x[u] - x[v]) * (x[u] - x[v]);
    }
    return sum;
}

// Whether factor a - b is positive definite on these vertices.
bool dominates(DoubleDouble factor, const DenseSdd &a, const DenseSdd &b, const Vertices &on) {
    std::vector<Precise> lower;
    for (const size_t u : on) {
        Precise &row = lower.emplace_back(lower.size() + 1);
        for (size_t j = 0; j < row.size(); ++j) {
            DoubleDouble value = on[j] == u ? factor * a.diagonal(u) - b.diagonal(u)
                                            : b.weight[u][on[j]] - factor * a.weight[u][on[j]];
            for (size_t k = 0; k < j; ++k)
                value -= row[k] * lower[j][k];
            row[j] = on[j] == u ? sqrt(value) : value / lower[j][j];
        }
        if (!(row.back() > 0))
            return false;
    }
    return true;
}

// Raises error, in steps of 0.01 and up to 1, until exp(-error) b <= a <= exp(error) b.
void cover_error(const DenseSdd &a, const DenseSdd &b, const Vertices &on, double &error) {
    while (error < 1 &&
           !(dominates(std::exp(error), a, b, on) && dominates(std::exp(error), b, a, on)))
        error += 0.01;
}

TEST(each_level_is_near_the_exact_schur_complement) {
    std::vector<double> errors;
    for (const Offset samples : {4, 16, 64}) {
        double level_error = 0.01, total_error = 0.01;
        for_each_network([&](const Network &m) {
            const Levels levels(m, samples);
            DenseSdd exact(m);
            assert_int_equal(levels.vertices.back().size(), 1);
            for (size_t i = 0; i + 1 < levels.matrices.size(); ++i) {
                DenseSdd complement = levels.matrices[i];
                for (const size_t v : levels.set(static_cast<Vertex>(i))) {
                    complement.eliminate(v);
                    exact.eliminate(v);
                }
                cover_error(levels.matrices[i + 1], complement, levels.vertices[i + 1],
                            level_error);
                cover_error(levels.matrices[i + 1], exact, levels.vertices[i + 1], total_error);
            }
        });
        print_message("%d samples: a level's error is at most %.2f, that of all before it %.2f\n",
                      static_cast<int>(samples), level_error, total_error);
        if (samples >= default_options().samples)
            assert_at_most(std::max(level_error, total_error), 0.25);
        errors.push_back(level_error);
    }
    assert_true(errors[0] > errors[1] && errors[1] > errors[2]);
}

TEST(the_sets_are_strongly_dominant_but_not_independent) {
    double largest_share = 0;
    for_each_network([&](const Network &m) {
        const Levels levels(m, 16);
        for (Vertex i = 0; i < levels.chain.depth; ++i) {
            const DenseSdd &matrix = span(levels.matrices)[i];
            for (const size_t u : levels.set(i)) {
                DoubleDouble inside = 0;
                for (const size_t v : levels.set(i))
                    inside += matrix.weight[u][v];
                largest_share = std::max(largest_share, double(inside / matrix.diagonal(u)));
            }
        }
    });
    assert_at_most(largest_share, 0.2 + 1e-15);
    assert_at_most(0.19, largest_share);
}

// Column by column: the identity on C, convex combinations, and the transpose.
void check_columns(const ChainLevel &level, Vertex n) {
    const auto size = static_cast<size_t>(n);
    Vector work(size), more_work(size), sums(size);
    const Vector b = Random(3).normals(size, 1);
    Vector handed_on = b;
    level.extend_transposed(span(handed_on), span(work), span(more_work));
    for (Vertex c = level.last; c < n; ++c) {
        Vector column(size);
        span(column)[c] = 1;
        level.extend(span(column), span(work));
        double product = 0;
        for (Vertex f = level.first; f < n; ++f) {
            const double entry = span(column)[f];
            assert_true(f < level.last ? entry >= 0 : entry == (f == c ? 1 : 0));
            assert_true((span(sums)[f] += entry) <= 1 + 1e-14);
            product += entry * span(b)[f];
        }
        assert_near(span(handed_on)[c], product, 1e-13);
    }
}

double mapping_error(const Levels &levels, Vertex i, const ChainLevel &level, Vector x) {
    const DenseSdd &matrix = span(levels.matrices)[i];
    Vector work = x;
    level.extend(span(x), span(work));
    Precise difference = levels.by_vertex(x), exact = difference;
    matrix.solve_free(levels.set(i), Precise(x.size()), exact);
    for (size_t v = 0; v < x.size(); ++v)
        difference[v] -= exact[v];
    return static_cast<double>(sqrt(energy(matrix, difference) / energy(matrix, exact)));
}

TEST(the_approximate_mapping_has_its_three_properties) {
    double worst = 0;
    for_each_network([&](const Network &m) {
        const Levels levels(m, 16);
        const Vector rough = Random(2).normals(m.size(), 1), flat(m.size(), 1);
        for (Vertex i = 0; i + 1 < levels.chain.depth; ++i) {
            check_columns(ChainLevel(levels.chain, i, 0.1), levels.chain.size());
            for (const double error : {0.5, 1e-2, 1e-6})
                for (const Vector &x : {rough, flat})
                    worst = std::max(worst,
                                     mapping_error(levels, i, {levels.chain, i, error}, x) / error);
        }
    });
    print_message("the mapping's error is at most %.3f of what is allowed\n", worst);
    assert_at_most(worst, 1);
}

TEST(fast_solve_nearly_attains_the_optimum_of_its_box) {
    for_each_network([&](const Network &m) {
        const Levels levels(m, 16);
        const Vertices set = levels.set(0);
        const DenseSdd &matrix = levels.matrices[0];
        Network block{{}, Vector(set.size())};
        std::vector<Entry> edges;
        Vector b = Random(4).normals(m.size(), 2), x = b, work = b;
        for (size_t i = 0; i < set.size(); ++i) {
            DoubleDouble outside = matrix.diagonal(set[i]);
            b[i] *= static_cast<double>(outside);
            for (size_t j = 0; j < set.size(); ++j) {
                outside -= matrix.weight[set[i]][set[j]];
                if (j < i)
                    edges.push_back({i, j, static_cast<double>(matrix.weight[set[i]][set[j]])});
            }
            block.ground[i] = static_cast<double>(outside);
        }
        block.edges = from_entries(set.size(), set.size(), edges);
        ChainLevel(levels.chain, 0, 1e-4).fast_solve(span(b), span(x), span(work));
        // Halving b and x turns the box of radius 2 into the unit box.
        b.resize(set.size());
        x.resize(set.size());
        for (size_t i = 0; i < set.size(); ++i) {
            b[i] /= 2;
            assert_at_most(std::abs(x[i] /= 2), 1);
        }
        const DoubleDouble optimum = box_optimum(block, b).lower_bound;
        assert_at_most(1 - 1e-4, static_cast<double>(quadratic(block, b, precise(x)) / optimum));
    });
}

TEST(the_depth_is_logarithmic_and_the_size_nearly_linear) {
    for (const Shape shape : {Shape::path, Shape::grid, Shape::expander}) {
        for (const size_t n : {1000U, 10000U, 100000U}) {
            const Network m = network(shape, n, 2, 0, 1);
            const System system(m.edges, m.ground);
            Bench bench;
            bench.options.samples = 2;
            Chain chain = reserve_oracle_chain(bench.heap, bench.options, system.graph.edges());
            build_chain(bench.context, system.matrix(), chain);
            const double log_n = std::log2(n);
            const double fill = double(chain.entries()) / double(m.edges.values.size());
            print_message("%s, n = %zu: depth %d, %.1f entries an edge\n", name_of(shape), n,
                          chain.depth, fill);
            assert_at_most(chain.depth, 4 * log_n);
            assert_at_most(fill, 2 * log_n);
            // No row was left out for want of room.
            for (Vertex f = 0; f + 1 < chain.size(); ++f)
                assert_true(chain.row_start[f + 1] > chain.row_start[f]);
        }
    }
}

} // namespace
} // namespace cbalance::testing
