// The measures and the truths by which the other tests judge.
#include "eigen/exact.hpp"
#include "eigen/expect.hpp"
#include "eigen/survey.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

double error_over_all_matchings(Spectrum x, const Spectrum &truth) {
    const auto by_real_part = [](Complex u, Complex v) { return u.real() < v.real(); };
    std::ranges::sort(x, by_real_part);
    double best = INFINITY;
    do {
        double worst = 0;
        for (size_t k = 0; k < x.size(); ++k)
            worst = std::max(worst, std::abs(x[k] - truth[k]));
        best = std::min(best, worst);
    } while (std::ranges::next_permutation(x, by_real_part).found);
    return best / spectral_radius(truth);
}

TEST(the_matching_is_the_best) {
    for (uint64_t seed = 0; seed < 100; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const Spectrum all = gaussian(Precision::z, 4, random).values;
        const Spectrum x(all.begin(), all.begin() + 6), y(all.end() - 6, all.end());
        assert_near(eigenvalue_error(x, y), error_over_all_matchings(x, y), 1e-14);
    }
    assert_near(eigenvalue_error({1, 1, 2}, {1, 2, 2}), 0.5, 1e-15);
    assert_true(std::isinf(eigenvalue_error({1, NAN}, {1, 2})));
}

TEST(residuals_are_right_at_any_scale) {
    for (const double unit : {1.0, 5e307, 1e-307}) {
        const Dense a = square_of(Precision::d, from_dense({{unit, 0}, {0, 2 * unit}}));
        Dense v = identity(Precision::d, 2);
        assert_near(right_residual(a, {unit, 3 * unit}, v), 0.5, 1e-14);
        v(0, 0) = 0;
        assert_true(std::isinf(right_residual(a, {unit, 2 * unit}, v)));
    }
}

TEST_PRECISIONS(residuals_tell_the_sides_apart) {
    Random random(1);
    const Dense a = gaussian(p, 12, random);
    const Eigensystem system = lapack::geev('V', 'V', a);
    expect_eigenvectors(a, system);
    assert_true(right_residual(a, system.w, system.left) > 0.1);
    assert_true(left_residual(a, system.w, system.right) > 0.1);
}

TEST(residuals_survive_cancellation) {
    const Dense a = square_of(Precision::d, from_dense({{1 + 0x1p-30, 0}, {0, 1}}));
    Dense x = identity(Precision::z, 2);
    x(0, 0) = 1 + 0x1p-40;
    assert_true(residual_matrix(a, {1, 1}, x)(0, 0) == 0x1p-30 + 0x1p-70);
}

TEST(reconstruction_notices_a_wrong_eigenvalue) {
    const Dense a = square_of(Precision::d, from_dense({{3, 0}, {0, 4}}));
    Eigensystem system = lapack::geev('N', 'V', a);
    assert_near(reconstruction_error(a, system), 0, 0);
    system.w[0] += 1;
    assert_near(reconstruction_error(a, system), 0.2, 1e-15);
}

// Returns whether the second truth claims to be good enough for the survey.
bool expect_agreement(const Dense &a, const Truth &known, const Truth &other) {
    if (std::isinf(other.doubt))
        return false;
    const double radius = spectral_radius(known.w);
    assert_at_most(eigenvalue_error(other.w, known.w) * radius, other.doubt + known.doubt);
    return other.doubt <= radius * error_floor(a) / 4;
}

void need_exact_arithmetic() {
    if (!have_exact_arithmetic()) {
        print_message("PARI was not found\n");
        skip();
    }
}

TEST(truths_agree_with_closed_forms) {
    for (const std::string family : {"toeplitz", "clement", "jordan_corner", "frank"}) {
        int confident = 0;
        for (size_t n = 1; n <= 30; ++n) {
            note_case(family + ", order and seed " + std::to_string(n));
            const auto [a, known] = seeded(family, n, n % 2 ? Precision::d : Precision::z, n);
            if (!known)
                continue;
            confident += expect_agreement(a, *known, estimated_truth(a));
            assert_true(expect_agreement(a, *known, computed_truth(a)) || !have_exact_arithmetic());
        }
        assert_true(confident >= 3);
    }
}

TEST(truths_agree_with_the_cases) {
    for (const std::string &name : case_names()) {
        note_case(name);
        if (const auto [a, known] = load_case(name); known) {
            expect_agreement(a, *known, estimated_truth(a));
            expect_agreement(a, *known, computed_truth(a));
        }
    }
}

TEST_PRECISIONS(exact_truths_are_within_the_estimates) {
    need_exact_arithmetic();
    for_each_family(p, {12}, [](const Dense &a) {
        const Truth exact = computed_truth(a);
        assert_true(exact.exact);
        expect_agreement(a, exact, estimated_truth(a));
    });
}

// Their eigenvalues are small integers by construction.
TEST(defective_matrices_have_exact_truths) {
    need_exact_arithmetic();
    for (size_t n = 2; n <= 24; ++n) {
        const Dense a = seeded("defective", n, n % 2 ? Precision::d : Precision::z, n).a;
        Complex excess = 0;
        for (size_t i = 0; i < n; ++i)
            excess += a(i, i);
        for (const Complex w : computed_truth(a).w) {
            assert_at_most(std::abs(w - std::round(w.real())),
                           2 * epsilon(a.precision) * std::abs(w));
            excess -= w;
        }
        assert_at_most(std::abs(excess), 1e-13);
    }
}

// The companion matrix of (x - 1)(x^2 - d), whose roots are 1 and +-sqrt(d).
TEST(tiny_eigenvalues_are_exact_to_their_own_size) {
    need_exact_arithmetic();
    const double root = 3 * 0x1p-200, d = root * root;
    const Dense a = square_of(Precision::d, from_dense({{1, d, -d}, {1, 0, 0}, {0, 1, 0}}));
    // Two copies have double roots, which take another method.
    for (const Dense &b : {a, joined(a, a, 1, 0)}) {
        const Spectrum w = exact_spectrum(b, Spectrum(b.rows)).value_or(Spectrum());
        for (const double expected : {1.0, root, -root})
            assert_at_most(relative_error(w, expected), 2 * epsilon(Precision::d));
    }
}

TEST(worse_means_ten_times_and_above_the_floor) {
    const auto worse = [](double ours, double theirs) {
        return Comparison{"", "", ours, theirs, 1e-13}.worse();
    };
    assert_true(worse(2e-13, 1e-16) && worse(1.1e-5, 1e-6) && worse(NAN, 1));
    assert_false(worse(9e-14, 1e-16) || worse(9e-6, 1e-6));
}

} // namespace
