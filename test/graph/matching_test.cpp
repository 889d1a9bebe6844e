// The matching must look at each entry a bounded number of times, however badly the matrix is scaled.
#include "common/instances.hpp"
#include "graph/matching.hpp"
#include "internal/fixtures.hpp"

#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

// The prices must prove that the matching is the heaviest, and it must be perfect.
double scans_per_entry(Matrix a) {
    for (double &value : a.values)
        value = std::log(value);
    const std::vector<Offset> start(a.rowptr.begin(), a.rowptr.end());
    const Rows rows{a.rows,
                    a.cols,
                    0,
                    start.data(),
                    1,
                    a.colind.data(),
                    a.values.data(),
                    Rows::Form::logarithm};
    Bench bench;
    const Matching found = heaviest_matching(bench.context, rows);
    for (Vertex i = 0; i < a.rows; ++i) {
        const Vertex own = found.col_of[i];
        assert_true(own >= 0);
        rows.for_each_in(
            i, [&, profit = rows.value[rows.find(i, own)] - found.price[own]](Vertex j, Offset k) {
                assert_at_most(rows.value[k] - found.price[j], profit + 1e-10);
            });
    }
    return static_cast<double>(bench.statistics.flow_scans) / static_cast<double>(a.values.size());
}

TEST_FAMILY(matchings) {
    for (const char *name :
         {"path/match/shuffled", "band/match/scaled", "grid/match/scaled", "random/match/plain",
          "random/match/scaled", "bidiagonal/stochastic/plain"})
        add_test(name, [=] { assert_at_most(scans_per_entry(family(name).make(20000).a), 80); });
}

} // namespace
} // namespace cbalance::testing
