// The oracle's two conditions, against the exact minimum over the box.
#include "sdd/reference.hpp"

#include "common/checks.hpp"
#include "common/unit.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance::testing {
namespace {

Vector ask_oracle(const Handle &h, const Vector &b) {
    Vector z(b.size(), std::nan(""));
    const auto n = std::ssize(b);
    assert_int_equal(cbalance_sdd_oracle(h, 1, b.data(), n, z.data(), n), CBALANCE_OK);
    return z;
}

// Kind 0 pulls towards a rough point outside the box, 1 is noise, and 2 pulls the two ends 1 to 30
// apart, which has to pass through every level.
Vector right_side(const Network &m, int kind, uint64_t seed) {
    Random random(~seed);
    Vector b = random.normals(m.size(), std::pow(10, 2 * random.uniform()));
    if (kind == 0) {
        b = rounded(m.times(precise(random.normals(m.size(), 1.5))));
    } else if (kind == 2) {
        b.assign(m.size(), 0);
        std::vector<size_t> inner(m.size() - 2);
        std::iota(inner.begin(), inner.end(), 1);
        Precise potential(m.size());
        potential.front() = std::pow(10, 1.5 * random.uniform());
        DenseSdd(m).solve_free(inner, precise(b), potential);
        b.front() = static_cast<double>(m.energy(potential) / potential.front());
        b.back() = -b.front();
    }
    return b;
}

struct Tally {
    double worst_ratio = 1, largest_reach = 0;
    int matrices = 0, sampled = 0, problems = 0, box_active = 0;
};

void check_conditions(const Network &m, uint64_t seed, Tally &tally) {
    const Handle h{{"seed", static_cast<int>(seed)}}, other{{"seed", 1000}};
    assert_int_equal(factor(h, m.matrix()), CBALANCE_OK);
    const double k = h.get("oracle_k");
    assert_near(k, 2 * h.get("chain_depth") - 1, 0);
    for (int kind = 0; kind < 3; ++kind) {
        const Vector b = right_side(m, kind, seed), z = ask_oracle(h, b);
        const BoxOptimum best = box_optimum(m, b);
        assert_near(static_cast<double>(best.lower_bound / best.value), 1, 1e-6);
        const auto ratio = static_cast<double>(quadratic(m, b, precise(z)) / best.lower_bound);
        const double reach = max_difference(z, Vector(z.size())) / k;
        assert_at_most(0.5, ratio);
        assert_at_most(reach, 1);
        tally.worst_ratio = std::min(tally.worst_ratio, ratio);
        tally.largest_reach = std::max(tally.largest_reach, reach);
        ++tally.problems;
        tally.box_active += best.on_boundary > 1;
    }
    // The seed has no say but in the sampling.
    assert_int_equal(factor(other, m.matrix()), CBALANCE_OK);
    const Vector b = right_side(m, 0, seed);
    ++tally.matrices;
    tally.sampled += ask_oracle(h, b) != ask_oracle(other, b);
}

TEST_FAMILY(oracle_conditions) {
    for (const Shape shape : shapes) {
        add_test(std::string("oracle_conditions on ") + name_of(shape), [=] {
            Tally tally;
            for (uint64_t seed = 0; seed < 45; ++seed) {
                note_case("seed " + std::to_string(seed));
                const double decades = std::array{0.0, 4.0, 12.0}[seed % 3];
                const double grounded = std::array{0.0, 1e-9, 0.2}[seed / 3 % 3];
                const size_t n = (shape == Shape::grid ? 130 : 80) + seed;
                check_conditions(network(shape, n, decades, grounded, seed), seed, tally);
            }
            print_message("%d matrices, %d sampled; box active in %d of %d; worst ratio %.3f; "
                          "largest |z| / k %.3f\n",
                          tally.matrices, tally.sampled, tally.box_active, tally.problems,
                          tally.worst_ratio, tally.largest_reach);
            assert_at_most(tally.problems * 0.6, tally.box_active);
            if (shape != Shape::path)
                assert_at_most(tally.matrices * 0.9, tally.sampled);
        });
    }
}

// With b = -M y for a y in the box, y is the optimum, at any size.
TEST(the_oracle_holds_on_large_matrices) {
    for (const Shape shape : {Shape::grid, Shape::expander}) {
        const Network m = network(shape, shape == Shape::grid ? 10000 : 4000, 2, 0, 1);
        const Handle h;
        assert_int_equal(factor(h, m.matrix()), CBALANCE_OK);
        for (const double waves : {1.0, 30.0, 1e4}) {
            Precise y(m.size());
            for (size_t v = 0; v < y.size(); ++v)
                y[v] = std::cos(3 * waves * static_cast<double>(v) / static_cast<double>(y.size()));
            const Vector b = rounded(m.times(y));
            const DoubleDouble value = quadratic(m, b, precise(ask_oracle(h, b)));
            assert_at_most(0.5, static_cast<double>(value / (-m.energy(y) / 2)));
        }
    }
}

TEST(the_oracle_takes_zero_and_tiny_matrices) {
    const Handle h;
    assert_int_equal(factor(h, from_dense({{4}})), CBALANCE_OK);
    assert_near(h.get("oracle_k"), 1, 0);
    assert_near(ask_oracle(h, {2})[0], -0.5, 0.05);
    assert_near(ask_oracle(h, {-1e308})[0], 1, 0);
    assert_int_equal(factor(h, from_entries(3, 3, {})), CBALANCE_OK);
    assert_true(ask_oracle(h, {5, 0, -1e-300}) == (Vector{-2, 0, 1}));
    assert_int_equal(factor(h, {}), CBALANCE_OK);
    assert_int_equal(cbalance_sdd_oracle(h, 2, nullptr, 0, nullptr, 0), CBALANCE_OK);
}

} // namespace
} // namespace cbalance::testing
