// The analysis must look at each edge only a few times, however long and thin the graph, and in any order.
#include "common/checks.hpp"
#include "common/generators.hpp"
#include "common/instances.hpp"
#include "graph/structure.hpp"
#include "internal/fixtures.hpp"

#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

double scans_per_entry(const Instance &instance) {
    const Matrix &a = instance.a;
    const bool scales = instance.kind == Instance::Kind::scale;
    Vector demand = instance.demand;
    if (scales) {
        const auto [r, c] = targets_or_default(a, instance.targets);
        demand = r;
        for (const double target : c)
            demand.push_back(-target);
    }
    const std::vector<Offset> start(a.rowptr.begin(), a.rowptr.end());
    const Rows rows{
        a.rows, a.cols, 0, start.data(), 1, a.colind.data(), a.values.data(), Rows::Form::weight};
    Bench bench;
    const Structure found =
        analyse(bench.context, {rows, scales ? Shape::bipartite : Shape::square, span(demand)});
    assert_true(found.witness.empty() || instance.may_be_infeasible);
    return static_cast<double>(bench.statistics.flow_scans) / static_cast<double>(a.values.size());
}

// Ten times the size may take twenty times the work, and a few passes more.
void expect_linear(const std::function<Instance(size_t)> &make) {
    const double small = scans_per_entry(make(2000)), large = scans_per_entry(make(20000));
    print_message("%.1f and %.1f scans an entry\n", small, large);
    assert_at_most(large, 2 * small + 4);
}

TEST_FAMILY(thin_graphs) {
    for (const char *name :
         {"bidiagonal/stochastic/plain", "bidiagonal/stochastic/shuffled",
          "one_way_path/halves/plain", "path/halves/shuffled", "path/infeasible/plain",
          "path/margins/shuffled", "band/margins/shuffled", "band/infeasible/shuffled",
          "strip/margins/shuffled", "ring/margins/shuffled", "cycle/margins/shuffled",
          "tree/margins/shuffled", "arrow/margins/shuffled", "grid/margins/shuffled",
          "random/margins/plain"})
        add_test(name, [=] { expect_linear(family(name).make); });
}

// Most edges can then take little flow back.
TEST(widely_spread_targets) {
    for (const char *name : {"strip/margins/plain", "grid/margins/plain", "random/margins/plain"})
        expect_linear([&](size_t n) {
            Instance instance = family(name).make(n);
            Random random(1);
            for (double &value : instance.a.values)
                value = random.log_normal(4);
            instance.targets = {row_sums(instance.a), row_sums(transpose(instance.a))};
            return renumbered(instance, 1);
        });
}

// What circulates round the ring is settled by the whole of it, and a little more by each row.
TEST(a_ring_with_a_drift) {
    expect_linear([](size_t n) {
        std::vector<Entry> entries;
        for (size_t i = 0; i < n; ++i) {
            const double share = 0.01 + 0.98 * std::abs(2.0 * double(i) / double(n) - 1);
            entries.insert(entries.end(), {{i, i, share}, {i, (i + 1) % n, 1 - share}});
        }
        const Matrix a = from_entries(n, n, entries);
        return renumbered({Instance::Kind::scale, a, {row_sums(a), row_sums(transpose(a))}}, 1);
    });
}

} // namespace
} // namespace cbalance::testing
