// cbalance_xgebal keeps the contract of LAPACK's xGEBAL.
#include "eigen/expect.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

void expect_lapacks_permutation(char job, const Dense &a, const Balanced &ours) {
    const Balanced theirs = lapack::gebal(job, a);
    assert_int_equal(ours.ilo, theirs.ilo);
    assert_int_equal(ours.ihi, theirs.ihi);
    for (size_t j = 0; j < a.rows; ++j)
        if (const int index = static_cast<int>(j) + 1; index < ours.ilo || index > ours.ihi)
            assert_true(ours.scale[j] == theirs.scale[j]);
}

// xGEBAK takes the identity to P D on the right and to P D^-1 on the left, so L^T A R is B.
void expect_gebak_undoes(char job, const Dense &a, const Balanced &ours) {
    const Dense unit = identity(a.precision, a.rows);
    const Dense right = lapack::gebak(job, 'R', ours, unit),
                left = lapack::gebak(job, 'L', ours, unit);
    assert_true(lapack::product(transposed(left), lapack::product(a, right)).values ==
                ours.b.values);
}

void expect_contract(const Dense &a) {
    for (const char job : {'N', 'P', 'S', 'B'}) {
        const Balanced ours = gebal(nullptr, job, a);
        assert_int_equal(ours.status, CBALANCE_OK);
        expect_similar(a, ours);
        expect_lapacks_permutation(job, a, ours);
        if (job == 'N' || job == 'P')
            assert_true(std::all_of(&ours.scale[static_cast<size_t>(ours.ilo - 1)],
                                    ours.scale.data() + ours.ihi,
                                    [](double factor) { return factor == 1; }));
    }
}

TEST_PRECISIONS(every_job_on_every_family) {
    for_each_family(p, {1, 2, 3, 9, 24}, expect_contract);
}

TEST(every_job_on_the_cases) {
    for (const std::string &name : case_names()) {
        note_case(name);
        if (const Dense a = load_case(name).a; a.rows <= 100)
            expect_contract(a);
    }
}

TEST_PRECISIONS(gebak_undoes_it) {
    for (uint64_t seed = 0; seed < 60; ++seed) {
        note_case("seed " + std::to_string(seed));
        const Dense a = seeded(seed % 2 ? "sparse" : "reducible", seed, p, 1 + seed / 4).a;
        expect_contract(a);
        for (const char job : {'N', 'P', 'S', 'B'})
            expect_gebak_undoes(job, a, gebal(nullptr, job, a));
    }
}

TEST_PRECISIONS(ordinary_matrices_get_lapacks_result) {
    for (const std::string family : {"dense", "graded_similar", "graded_rows"}) {
        for (const size_t n : {10U, 33U, 70U, 150U}) {
            note_case(family + ", order and seed " + std::to_string(n));
            const Dense a = seeded(family, n, p, n).a;
            const Handle h;
            assert_true(gebal(h, 'B', a) == lapack::gebal('B', a));
            assert_true(family != "dense" || h.get("probes") == 0);
        }
    }
}

TEST_PRECISIONS(the_options_keep_the_contract) {
    for_each_family(p, {30}, [](const Dense &a) {
        for (const char *option : {"vectors", "guard"}) {
            const Balanced ours = gebal(Handle{{option, 0}}, 'B', a);
            assert_int_equal(ours.status, CBALANCE_OK);
            expect_similar(a, ours);
        }
    });
}

TEST_PRECISIONS(order_zero) {
    for (const char job : {'N', 'P', 'S', 'B'}) {
        const Balanced ours = gebal(nullptr, job, Dense(p, 0, 0));
        assert_true(ours.status == CBALANCE_OK && ours.ilo == 1 && ours.ihi == 0);
    }
}

TEST_PRECISIONS(zero_and_diagonal_matrices) {
    expect_contract(Dense(p, 5, 5));
    expect_contract(identity(p, 5));
}

TEST_PRECISIONS(results_depend_on_the_matrix_alone) {
    const Handle reused{{"threads", 1}};
    for_each_family(p, {28}, [&](const Dense &a) {
        const Balanced first = gebal(nullptr, 'B', a);
        assert_true(gebal(reused, 'b', a) == first);
        assert_true(gebal(Handle{{"threads", 3}}, 'B', a) == first);
    });
}

// Exact balancing would need factors far beyond the range.
TEST_PRECISIONS(factors_stay_in_range) {
    const Dense a = toeplitz(p, is_single(p) ? 40 : 120, 0x1p-20, 0, 0x1p20).a;
    for (const char *option : {"vectors", "guard"})
        for (const int value : {0, 1})
            expect_similar(a, gebal(Handle{{option, value}}, 'B', a));
}

TEST(a_cancelled_call_leaves_a_valid_result) {
    const Dense a = toeplitz(Precision::d, 60, 1, 0, 4).a;
    const Handle h;
    cbalance_set_progress(
        h, [](void *, const char *, int64_t, double) { return 1; }, nullptr);
    const Balanced ours = gebal(h, 'B', a);
    assert_int_equal(ours.status, CBALANCE_CANCELLED);
    assert_contains(h.message(), "cancel");
    expect_similar(a, ours);
}

} // namespace
