// The choice between LAPACK's result and exact balancing, and the error bound that comes with it.
#include "eigen/expect.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

constexpr Precision d = Precision::d;

double error_of(const Eigensystem &system, const Specimen &specimen) {
    assert_int_equal(system.status, CBALANCE_OK);
    return eigenvalue_error(system.w, specimen.best_truth().w);
}

TEST(exact_balancing_is_refused_where_it_ruins_the_eigenvalues) {
    const Specimen ones = load_case("hessenberg_ones_64");
    assert_at_most(1e-6, error_of(geev(Handle{{"guard", 0}}, 'N', 'N', ones.a), ones));
    const Handle h;
    const Eigensystem system = geev(h, 'V', 'V', ones.a);
    assert_at_most(error_of(system, ones), 1e-13);
    expect_eigenvectors(ones.a, system);
    assert_true(h.get("exact_share") == 0 && h.get("probes") == 1);
    assert_true(gebal(Handle{{"vectors", 0}}, 'B', ones.a) == lapack::gebal('B', ones.a));
}

TEST(the_gain_of_exact_balancing_is_not_missed) {
    for (const char *name : {"toeplitz_outlier_48", "queue_48"}) {
        Specimen specimen = load_case(name);
        for (const char *side : {"", " transposed"}) {
            note_case(std::string(name) + side);
            const Dense &a = specimen.a;
            const double exact = error_of(geev(Handle{{"guard", 0}}, 'N', 'N', a), specimen);
            const double allowed = std::max(10 * exact, error_floor(a));
            assert_at_most(error_of(geev(nullptr, 'V', 'V', a), specimen), allowed);
            const Balanced balanced = gebal(Handle{{"vectors", 0}}, 'B', a);
            assert_at_most(error_of(lapack::solve_balanced('N', 'N', balanced), specimen), allowed);
            specimen.a = transposed(a);
        }
    }
}

TEST_PRECISIONS(without_a_gain_the_eigenvalues_are_lapacks) {
    int compared = 0;
    for_each_family(p, {3, 12, 30}, [&](const Dense &a) {
        const Handle h;
        const Eigensystem ours = geev(h, 'N', 'V', a);
        if (h.get("exact_share") > 0)
            return;
        ++compared;
        assert_true(ours.w == lapack::geev('N', 'V', a).w);
    });
    assert_true(compared > 40);
}

// Its eigenvalues cannot gain, and its matrix of eigenvectors is so ill-conditioned that the vectors
// of an exactly balanced solve would lose two more digits in V f(W) V^-1.
TEST(a_propagator_keeps_lapacks_vectors) {
    const Dense a = load_dense(CBALANCE_USES "/propagator.mtx");
    const Eigensystem ours = geev(nullptr, 'N', 'V', a);
    assert_at_most(reconstruction_error(a, ours),
                   10 * reconstruction_error(a, lapack::geev('N', 'V', a)));
}

// The chain's eigenvalues need exact balancing, and those of the block are tiny beside them.
TEST_PRECISIONS(a_small_block_gains_too) {
    constexpr size_t n = 40;
    const Specimen chain = toeplitz(p, n, 0x1p-22, 0, 0x1p-16);
    const Dense a = tabulate(p, n + 1, [&](size_t i, size_t j) {
        return i < n && j < n ? chain.a(i, j) : i == 0 || i == j ? 0x1p10 : 0.0;
    });
    Spectrum w = geev(nullptr, 'N', 'N', transposed(a)).w;
    std::erase(w, 0x1p10);
    assert_at_most(eigenvalue_error(w, chain.best_truth().w), error_floor(a));
}

TEST_PRECISIONS(the_bound_holds_and_is_not_idle) {
    for (const Specimen &specimen : {toeplitz(p, 60, 1, 0, 4), toeplitz(p, 60, 1, 3, 1),
                                     clement(p, 40), jordan_with_corner(p, 20, 0, 0x1p-60)}) {
        const Handle h{{"measure_error", 1}};
        const double error = error_of(geev(h, 'N', 'N', specimen.a), specimen);
        assert_at_most(error, h.get("value_error"));
        assert_at_most(h.get("value_error"), 1e4 * epsilon(p));
        assert_true(h.message().empty());
    }
}

TEST_PRECISIONS(the_bound_is_measured_only_where_it_is_needed_or_asked_for) {
    Random random(1);
    const Dense a = gaussian(p, 30, random);
    const Handle plain, measuring{{"measure_error", 1}};
    assert_true(same_bits(geev(plain, 'N', 'N', a).w, geev(measuring, 'N', 'N', a).w));
    assert_true(std::isnan(plain.get("value_error")) && measuring.get("value_error") > 0);
    geev(plain, 'N', 'N', toeplitz(p, 40, 1, 0, 4).a);
    assert_true(plain.get("value_error") > 0);
    gebal(plain, 'B', a);
    assert_true(std::isnan(plain.get("value_error")));
}

TEST(a_spectrum_that_no_scaling_cures_is_named) {
    const Specimen specimen = frank(d, 30);
    const Handle h{{"measure_error", 1}};
    const double error = error_of(geev(h, 'N', 'N', specimen.a), specimen);
    assert_at_most(1e-8, error);
    assert_at_most(error, h.get("value_error"));
    assert_contains(h.message(), "no diagonal similarity");
}

TEST(an_eigenvalue_that_overflows_is_named) {
    const Handle h;
    geev(h, 'N', 'N', tabulate(d, 2, [](size_t, size_t) { return 1e308; }));
    assert_contains(h.message(), "overflows");
}

// More vectors than one batch holds, real and complex, over several panels of the shifted solve.
TEST_PRECISIONS(many_vectors_are_repaired) {
    Random random(5);
    Dense a = hatano_nelson(p, 150, 2, 3, random);
    for (size_t i = 0; i + 1 < 150; i += 3)
        a(i + 1, i) *= -1;
    const Handle h;
    expect_eigenvectors(a, geev(h, 'V', 'V', a));
    assert_true(h.get("repaired") > 128);
}

} // namespace
