// The measures and the truths by which the other tests judge.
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

// Returns whether the computed truth claims to be good enough for the survey.
bool expect_honest_doubt(const Specimen &specimen) {
    const Truth known = specimen.best_truth(), computed = computed_truth(specimen.a);
    if (std::isinf(computed.doubt))
        return false;
    const double radius = spectral_radius(known.w);
    assert_at_most(eigenvalue_error(computed.w, known.w) * radius, computed.doubt + known.doubt);
    return computed.doubt <= radius * error_floor(specimen.a) / 4;
}

TEST(computed_truths_agree_with_closed_forms) {
    for (const std::string family : {"toeplitz", "clement", "jordan_corner", "frank"}) {
        int confident = 0;
        for (size_t n = 1; n <= 30; ++n) {
            note_case(family + ", order and seed " + std::to_string(n));
            confident +=
                expect_honest_doubt(seeded(family, n, n % 2 ? Precision::d : Precision::z, n));
        }
        assert_true(confident >= 5);
    }
}

TEST(computed_truths_agree_with_the_cases) {
    for (const std::string &name : case_names()) {
        note_case(name);
        if (const Specimen specimen = load_case(name); specimen.truth)
            expect_honest_doubt(specimen);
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
