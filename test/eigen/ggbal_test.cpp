// xggbal: its contract, the case in uses/, and a quick part of bench_pencils.
#include "eigen/exact.hpp"
#include "eigen/expect.hpp"
#include "eigen/ggbal_survey.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

using namespace cbalance::testing;

namespace {

// xGGBAK turns the identity into Pl^T Dl, or into Pr Dr: each column has one entry, a power of 2.
std::vector<std::pair<size_t, int>> transformation(const BalancedPencil &result, char side) {
    const size_t n = result.pencil.a.rows;
    const Dense t = lapack_ggbak(result, side, identity(result.pencil.a.precision, n));
    std::vector<std::pair<size_t, int>> columns;
    for (size_t k = 0; k < n * n; ++k)
        if (const double factor = t.values[k].real(); factor != 0) {
            assert_true(std::isnormal(factor) && factor == std::ldexp(1, std::ilogb(factor)));
            columns.emplace_back(k % n, std::ilogb(factor));
        }
    assert_int_equal(columns.size(), n);
    return columns;
}

// The result is what xGGBAK takes it for, no bit was lost, and it is triangular outside the block.
void expect_equivalent(const Pencil &given, const BalancedPencil &result) {
    const auto rows = transformation(result, 'L'), cols = transformation(result, 'R');
    for (const auto matrix : {&Pencil::a, &Pencil::b})
        for (size_t j = 0; j < cols.size(); ++j)
            for (size_t i = 0; i < rows.size(); ++i) {
                const Complex entry = (result.pencil.*matrix)(i, j);
                assert_true(times_power_of_two(entry, -rows[i].second - cols[j].second) ==
                            (given.*matrix)(rows[i].first, cols[j].first));
                if (i > j &&
                    (static_cast<int>(j) + 1 < result.ilo || static_cast<int>(i) >= result.ihi))
                    assert_true(entry == 0.0);
            }
}

BalancedPencil checked(cbalance_handle *h, char job, const Pencil &pencil) {
    BalancedPencil result = our_ggbal(h, job, pencil);
    assert_int_equal(result.status, CBALANCE_OK);
    expect_equivalent(pencil, result);
    return result;
}

// The bits that the factors span, those of the rows and of the columns together.
double span_of(const BalancedPencil &result) {
    double bits = 0;
    for (const Vector *side : {&result.lscale, &result.rscale})
        bits += std::log2(std::ranges::max(*side)) - std::log2(std::ranges::min(*side));
    return bits;
}

TEST_PRECISIONS(every_job_is_undone_by_xggbak) {
    for (const std::string &family : pencil_families()) {
        note_case(family);
        const Pencil pencil = seeded_pencil(family, 1, p, 10);
        for (const char job : {'N', 'P'}) {
            const BalancedPencil ours = checked(nullptr, job, pencil),
                                 lapack = lapack_ggbal(job, pencil);
            assert_true(ours.pencil == lapack.pencil && ours.ilo == lapack.ilo &&
                        ours.ihi == lapack.ihi);
        }
        const BalancedPencil scaled = checked(nullptr, 's', pencil);
        assert_true(scaled.ilo == 1 && scaled.ihi == 10);
        checked(nullptr, 'B', pencil);
    }
}

TEST_PRECISIONS(the_smallest_orders) {
    const BalancedPencil empty = our_ggbal(nullptr, 'B', {Dense(p, 0, 0), Dense(p, 0, 0)});
    assert_true(empty.status == CBALANCE_OK && empty.ilo == 1 && empty.ihi == 0);
    const Dense one = tabulate(p, 1, [](size_t, size_t) { return 0x1p40; });
    assert_true(checked(nullptr, 'B', {one, one}).lscale == Vector{1});
    const Dense triangle =
        tabulate(p, 5, [](size_t i, size_t j) { return i >= j ? std::exp2(9 * i) : 0; });
    const BalancedPencil isolated = checked(nullptr, 'B', {triangle, identity(p, 5)});
    assert_int_equal(isolated.ilo, isolated.ihi);
}

TEST_PRECISIONS(entries_from_the_whole_range_lose_no_bit) {
    const int lowest = is_single(p) ? -149 : -1074, highest = is_single(p) ? 127 : 1023;
    int cut_short = 0;
    for (uint64_t seed = 0; seed < 60; ++seed) {
        note_case(std::to_string(seed));
        Random random(seed);
        const auto part = [&] {
            return std::ldexp(
                1 + 0.99 * random.uniform(),
                lowest + static_cast<int>(random.below(static_cast<size_t>(highest - lowest) + 1)));
        };
        const auto entry = [&](size_t, size_t) {
            return random.below(3) > 0 ? 0 : Complex{part(), is_complex(p) ? part() : 0};
        };
        const size_t n = 2 + seed % 6;
        const Handle h;
        checked(h, seed % 2 == 0 ? 'B' : 'S',
                {rounded(tabulate(p, n, entry), p), rounded(tabulate(p, n, entry), p)});
        cut_short += h.message().find("more range") != std::string::npos;
    }
    assert_true(cut_short > 0);
}

TEST_PRECISIONS(a_well_scaled_pencil_is_left_alone) {
    for (const char *family : {"dense", "different_norms", "standard"}) {
        note_case(family);
        const Pencil pencil = seeded_pencil(family, 2, p, 20);
        assert_true(checked(nullptr, 'B', pencil).pencil == pencil);
    }
}

TEST(rows_and_columns_get_equal_norms) {
    const Pencil pencil =
        checked(nullptr, 'S', seeded_pencil("dense+units", 3, Precision::d, 30)).pencil;
    Vector sums(60);
    for (size_t k = 0; k < 900; ++k)
        for (const size_t line : {k % 30, 30 + k / 30})
            sums[line] += std::norm(pencil.a.values[k]) + std::norm(pencil.b.values[k]);
    // Rounding moves each of an entry's two factors by at most sqrt(2).
    assert_at_most(std::ranges::max(sums), 16 * std::ranges::min(sums));
}

TEST(factors_are_bounded_without_total_support) {
    const Dense upper =
        tabulate(Precision::d, 60, [](size_t i, size_t j) { return i <= j ? 1 : 0; });
    const Handle h{{"guard", 0}};
    assert_at_most(span_of(checked(h, 'S', {upper, upper})), 2);
    assert_int_equal(h.get("blocks"), 60);
    assert_at_most(span_of(checked(h, 'S', {upper, Dense(Precision::d, 60, 60)})), 2);
}

TEST(factors_do_not_drift_along_a_band_if_vectors_matter) {
    int spoilt = 0;
    for (uint64_t seed = 0; seed < 4; ++seed) {
        const Pencil pencil = seeded_pencil("finite_elements", seed, Precision::d, 80);
        const PencilErrors errors = pencil_errors(pencil, checked(nullptr, 'B', pencil), {});
        const double bound = 10 * error_floor(pencil.a);
        assert_at_most(std::max(errors.right, errors.left), bound);
        spoilt +=
            pencil_errors(pencil, checked(Handle{{"vectors", 0}}, 'B', pencil), {}).right > bound;
    }
    assert_true(spoilt > 0);
}

TEST(a_structurally_singular_pencil_is_not_scaled) {
    const Dense arrow = tabulate(
        Precision::d, 5, [](size_t i, size_t j) { return i * j == 0 ? std::exp2(20 * i) : 0; });
    for (const Dense &a : {arrow, Dense(Precision::d, 5, 5)}) {
        const Handle h;
        assert_true(span_of(checked(h, 'S', {a, a})) == 0);
        assert_contains(h.message(), "structurally singular");
    }
}

TEST(a_stopped_call_only_permutes) {
    const Pencil pencil = seeded_pencil("sparse+units", 4, Precision::d, 16);
    const Handle h{{"max_seconds", 1e-12}};
    const BalancedPencil result = our_ggbal(h, 'B', pencil);
    assert_int_equal(result.status, CBALANCE_NOT_CONVERGED);
    assert_contains(h.message(), "max_seconds");
    assert_true(result.pencil == lapack_ggbal('P', pencil).pencil);
    expect_equivalent(pencil, result);
}

TEST(an_eigenvalue_comes_back_from_infinity) {
    const Pencil pencil{load_dense(CBALANCE_USES "/pencil.mtx"),
                        load_dense(CBALANCE_USES "/pencil_mass.mtx")};
    const auto expected = nlohmann::json::parse(std::ifstream(CBALANCE_USES "/expected.json"));
    Spectrum truth;
    for (const auto &value : expected.at("pencil").at("eigenvalues"))
        truth.emplace_back(value[0].get<double>(), value[1].get<double>());
    const double ours = pencil_errors(pencil, checked(nullptr, 'B', pencil), truth).relative;
    print_message("relative error %.1e\n", ours);
    assert_at_most(ours, 1e-11);
    assert_true(pencil_errors(pencil, lapack_ggbal('N', pencil), truth).relative > 1e-3);
    // The survey's truth agrees with this one, which was computed in another way.
    if (const auto exact = exact_finite_spectrum(pencil.a, pencil.b))
        assert_at_most(eigenvalue_error(*exact, truth), 1e-15);
}

TEST(seeded_pencils_gain_and_lose_no_eigenvalue) {
    if (!have_exact_arithmetic())
        skip();
    int pencils = 0, wins = 0, worse_vectors = 0;
    for (const std::string &family : pencil_families())
        for (uint64_t seed = 0; seed < 4; ++seed, ++pencils) {
            note_case(family + " " + std::to_string(seed));
            const auto c = compare_balancings(
                nullptr, seeded_pencil(family, seed, all_precisions.at(seed), 8));
            if (!c)
                throw std::runtime_error("the pencil is singular");
            assert_false(c->worse(c->ours.chordal, c->unscaled.chordal));
            wins += c->worse(c->unscaled.chordal, c->ours.chordal);
            worse_vectors += c->worse(c->ours.right, c->unscaled.right);
        }
    assert_true(3 * wins > pencils);
    // Residuals are not guarded, and lose on about one pencil in a hundred: here, descriptor+units 0.
    assert_at_most(worse_vectors, 0.02 * pencils);
}

} // namespace
