// Nonlinear flows.
#include "common/double_double.hpp"
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

struct Sums {
    std::vector<DoubleDouble> net, volume;
};

Sums sums_at(const Matrix &a, const Vector &x) {
    Sums sums{std::vector<DoubleDouble>(x.size()), std::vector<DoubleDouble>(x.size())};
    for (const auto &[row, col, value] : entries_of(a)) {
        const DoubleDouble carried =
            row == col ? 0 : exp(log(DoubleDouble(value)) + x[row] - x[col]);
        sums.net[row] += carried;
        sums.net[col] -= carried;
        sums.volume[row] += carried;
        sums.volume[col] += carried;
    }
    return sums;
}

// The vertices through which nothing flows in the limit must be negligible beside the demands.
void expect_met(const Matrix &a, const Vector &demand, const Flow &result) {
    assert_int_equal(result.status, CBALANCE_OK);
    const Sums sums = sums_at(a, result.x);
    const DoubleDouble largest = *std::max_element(sums.volume.begin(), sums.volume.end());
    for (size_t v = 0; v < demand.size(); ++v)
        if (demand[v] != 0 || sums.volume[v] > 1e-8 * std::max(double(largest), 1e3))
            assert_at_most(
                static_cast<double>(abs(sums.net[v] - demand[v]) /
                                    std::max<DoubleDouble>(sums.volume[v], std::abs(demand[v]))),
                1e-8);
}

TEST(planted_potentials_are_recovered) {
    for (const char *method : {"auto", "newton", "sweeps", "oracle"}) {
        note_case(method);
        const Matrix a = random_irreducible(25, 3, 1, 1);
        const Vector x = Random(2).normals(25, 1);
        const Sums sums = sums_at(a, x);
        const Vector demand = rounded(sums.net);
        const Handle h{{"method", method}, {"tol", 1e-10}};
        const Flow result = flow(h, a, demand);
        expect_met(a, demand, result);
        assert_at_most(difference_up_to_constant(result.x, x), 1e-7);
    }
}

TEST(a_path_carries_its_demand) {
    const Matrix a = from_dense({{0, 2, 0}, {0, 0, 8}, {0, 0, 0}});
    const Flow result = flow(nullptr, a, {4, 0, -4});
    assert_near(result.x[0] - result.x[1], std::log(2.0), 1e-7);
    assert_near(result.x[1] - result.x[2], std::log(0.5), 1e-7);
}

TEST(source_and_sink_on_a_large_grid) {
    const Matrix a = grid_2d(60, 3, 1);
    Vector demand(a.row_count(), 0);
    demand.front() = 1e6;
    demand.back() = -1e6;
    Handle h;
    const Flow result = flow(h, a, demand);
    expect_met(a, demand, result);
    assert_at_most(h.get("newton_steps"), 40);
    h.set({"warm_start", 1});
    expect_met(a, demand, flow(h, a, demand, result.x));
    assert_near(h.get("newton_steps"), 0, 0);
}

bool is_closed(const Matrix &a, const std::vector<bool> &inside, bool outwards) {
    for (const auto &[row, col, value] : entries_of(a))
        if (inside[outwards ? row : col] && !inside[outwards ? col : row])
            return false;
    return true;
}

// Gale's theorem, by trying every set.
bool feasible(const Matrix &a, const Vector &demand) {
    for (size_t set = 1; set < size_t{1} << demand.size(); ++set) {
        std::vector<bool> inside;
        double total = 0;
        for (size_t v = 0; v < demand.size(); ++v) {
            inside.push_back((set >> v & 1) != 0);
            total += inside[v] ? demand[v] : 0;
        }
        if (total != 0 && is_closed(a, inside, total > 0))
            return false;
    }
    return true;
}

TEST(random_demands_are_met_or_refuted) {
    int met = 0, refuted = 0;
    for (uint64_t seed = 0; seed < 1500; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const size_t n = 2 + random.below(7);
        const Matrix a = random_sparse(n, n, 1 + random.below(3), 2, seed);
        Vector demand(n, 0);
        for (size_t pair = random.below(4); pair > 0; --pair) {
            const auto amount = static_cast<double>(1 + random.below(3));
            demand[random.below(n)] += amount;
            demand[random.below(n)] -= seed % 50 == 0 ? 2 * amount : amount;
        }
        const Handle h;
        const Flow result = flow(h, a, demand);
        if (feasible(a, demand)) {
            expect_met(a, demand, result);
            ++met;
            continue;
        }
        assert_int_equal(result.status, CBALANCE_INFEASIBLE);
        std::vector<bool> inside(n);
        double total = 0;
        for (const int64_t v : h.list("witness_rows")) {
            inside[static_cast<size_t>(v)] = true;
            total += demand[static_cast<size_t>(v)];
        }
        assert_true(total != 0 && total == h.get("deficit") && is_closed(a, inside, total > 0));
        assert_contains(h.message(), "no flow exists");
        ++refuted;
    }
    assert_true(met > 300 && refuted > 300);
}

TEST(rounding_does_not_open_a_way_through_a_vertex_without_demand) {
    std::vector<Entry> entries;
    for (const auto &[tail, head] : {std::pair{1U, 0U},
                                     {1U, 3U},
                                     {2U, 3U},
                                     {2U, 4U},
                                     {4U, 6U},
                                     {4U, 7U},
                                     {5U, 8U},
                                     {6U, 5U},
                                     {6U, 9U},
                                     {8U, 6U},
                                     {8U, 7U},
                                     {8U, 9U}})
        entries.push_back({tail, head, 1});
    const Matrix a = from_entries(10, 10, entries);
    const Vector demand{-1000, 1000, 0.001, -0.001, 0, 100, 100, -1e-5, 99900.00001, -100100};
    const Handle h;
    expect_met(a, demand, flow(h, a, demand));
    assert_int_equal(h.get("blocks"), 4);
}

// Each demand is the net outflow of flows that span some 70 decades, along a band with or without cycles.
TEST(small_demands_survive_beside_large_ones) {
    for (uint64_t seed = 0; seed < 600; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const size_t n = 200, behind = 1 + seed % 2, ahead = seed % 2 == 0 ? 5 : 2;
        std::vector<Entry> entries;
        std::vector<DoubleDouble> net(n);
        for (size_t tail = 0; tail < n; ++tail)
            for (size_t head = tail - std::min(tail, behind); head <= tail + ahead; ++head) {
                if (head == tail || head >= n || random.below(2) == 0)
                    continue;
                entries.push_back({tail, head, random.log_normal(1)});
                const double carried = random.log_normal(30);
                net[tail] += carried;
                net[head] -= carried;
            }
        const Matrix a = from_entries(n, n, entries);
        const Vector demand = rounded(net);
        expect_met(a, demand, flow(nullptr, a, demand));
    }
}

TEST(messages_speak_of_vertices_and_demands) {
    const Matrix a = random_irreducible(25, 3, 3, 1);
    Vector demand(25, 0);
    demand.front() = 1;
    demand.back() = -1.000001;
    const Handle h{{"tol", 1e-5}, {"method", "sweeps"}, {"max_steps", 1}};
    assert_int_equal(flow(h, a, demand).status, CBALANCE_NOT_CONVERGED);
    const std::string message = h.message();
    assert_contains(message, " at vertex ");
    assert_contains(message, "the demands cannot all be met exactly");
    assert_true(message.find(" row") == std::string::npos);
    assert_true(message.find("target") == std::string::npos);
}

TEST(bad_flow_arguments) {
    const Handle h;
    assert_int_equal(flow(h, from_dense({{0, -1}, {1, 0}}), {1, -1}).status, -5);
    assert_int_equal(flow(h, from_dense({{0, 1}, {1, 0}}), {1, HUGE_VAL}).status, -6);
    assert_contains(h.message(), "demand[1]");
}

} // namespace
