// The barrier's derivatives, against finite differences of the paper's formula.
#include "internal/fixtures.hpp"
#include "optimize/barrier.hpp"

#include "common/double_double.hpp"
#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

struct Setting {
    Matrix a = random_irreducible(9, 3, 1.5, 1);
    Vector demand = Random(2).normals(9, 1), centre = Random(3).normals(9, 0.3);
    double mu, box = 4, u;

    // The least, over t, of an edge's terms: by bisection on their slope in log t, between the poles.
    // An error in that t is squared in the value, so double is enough to find it.
    DoubleDouble edge_terms(DoubleDouble s) const {
        double low = double(s), high = std::log(3 * u);
        for (int iteration = 0; iteration < 55; ++iteration) {
            const double middle = (low + high) / 2, t = std::exp(middle);
            const double slope = mu * t - 1 / (middle - double(s)) - 1 + t / (3 * u - t);
            (slope < 0 ? low : high) = middle;
        }
        const DoubleDouble log_t = high, t = exp(log_t);
        return mu * t - log(log_t - s) - log_t - log(3 * u - t);
    }

    // F(x + step_i e_i + step_j e_j)
    DoubleDouble value(const Vector &x, size_t i, DoubleDouble step_i, size_t j = 0,
                       DoubleDouble step_j = 0) const {
        std::vector<DoubleDouble> y(x.begin(), x.end());
        y[i] += step_i;
        y[j] += step_j;
        DoubleDouble sum = 0;
        for (const auto &[row, col, weight] : entries_of(a))
            if (row != col)
                sum += edge_terms(std::log(weight) + y[row] - y[col]);
        for (size_t v = 0; v < y.size(); ++v)
            sum -= mu * demand[v] * y[v] + log(box - (y[v] - centre[v])) +
                   log(box + (y[v] - centre[v]));
        return sum;
    }
};

void check_derivatives(const Setting &setting) {
    Bench bench;
    const Graph graph = graph_of(bench.heap, setting.a);
    const Vector x = Random(4).normals(9, 0.5);
    Vector weight(static_cast<size_t>(graph.edges().slots()));
    Barrier barrier(bench.context, graph, span(setting.demand), span(setting.centre),
                    {setting.box, std::log(setting.u)}, span(weight));
    barrier.set_log_mu(std::log(setting.mu));
    assert_true(barrier.evaluate(span(x)));
    const DoubleDouble h = 1e-4;
    for (size_t i = 0; i < x.size(); ++i) {
        const double scale = barrier.degree[Offset(i)] + barrier.ground[Offset(i)];
        const DoubleDouble slope = (setting.value(x, i, h) - setting.value(x, i, -h)) / (2 * h);
        assert_near(barrier.gradient[Offset(i)], static_cast<double>(slope), 1e-7 * scale);
        Vector unit(x.size(), 0), column = unit;
        unit[i] = 1;
        kernels().multiply(barrier.hessian(), unit.data(), 1, {0, 9}, column.data());
        for (size_t j = 0; j <= i; ++j) {
            const DoubleDouble second =
                (setting.value(x, i, h, j, h) - setting.value(x, i, h, j, -h) -
                 setting.value(x, i, -h, j, h) + setting.value(x, i, -h, j, -h)) /
                (4 * h * h);
            assert_near(column[j], static_cast<double>(second), 1e-6 * scale);
        }
    }
}

// In the first, the upper bound on t is close enough to matter.
TEST(gradient_and_reduced_hessian) {
    for (const auto &[mu, u] : {std::pair{0.2, 60.0}, {0.001, 1e5}, {1.0, 1e9}, {300.0, 1e3}}) {
        note_case("mu = " + std::to_string(mu));
        check_derivatives({.mu = mu, .u = u});
    }
}

TEST(every_instruction_set_agrees) {
    for_each_instruction_set([] {
        note_case(kernels().name);
        check_derivatives({.mu = 2, .u = 100});
    });
}

TEST(points_outside_the_domain_are_refused) {
    Bench bench;
    const Graph graph = graph_of(bench.heap, from_dense({{0, 1}, {1, 0}}));
    Vector zero(2, 0), weight(4);
    Barrier barrier(bench.context, graph, span(zero), span(zero), {10, std::log(100.0)},
                    span(weight));
    for (const auto &[x, inside] :
         {std::pair{Vector{9, 9}, true}, {{11, 11}, false}, {{3, -3}, false}})
        assert_int_equal(barrier.evaluate(span(x)), inside);
}

} // namespace
} // namespace cbalance::testing
