// Scaling with signed=1 (GRAS).
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

Matrix signed_scaled(const Matrix &a, const Vector &logx, const Vector &logy) {
    std::vector<Entry> entries = entries_of(a);
    for (auto &[row, col, value] : entries)
        value *= std::exp((value < 0 ? -1 : 1) * (logx[row] + logy[col]));
    return from_entries(a.row_count(), a.col_count(), entries);
}

Targets margins(const Matrix &b) {
    return {row_sums(b), row_sums(transpose(b))};
}

Matrix magnitudes(Matrix b) {
    for (double &value : b.values)
        value = std::abs(value);
    return b;
}

void expect_margins(const Matrix &b, const Targets &targets) {
    const Targets sums = margins(b), volumes = margins(magnitudes(b));
    for (const auto side : {&Targets::r, &Targets::c})
        for (size_t k = 0; k < (targets.*side).size(); ++k)
            assert_near((sums.*side)[k], (targets.*side)[k],
                        default_tol * std::max((volumes.*side)[k], std::abs((targets.*side)[k])));
}

Matrix random_table(size_t m, size_t n, double density, double spread, Random &random) {
    std::vector<Entry> entries;
    for (size_t i = 0; i < m; ++i)
        for (size_t j = 0; j < n; ++j)
            if (random.uniform() < density)
                entries.push_back({i, j, random.log_normal(spread) * (random.below(4) ? 1 : -1)});
    return from_entries(m, n, entries);
}

// Targets that a table with the signs of a meets.
Targets reachable(Matrix a, Random &random) {
    for (double &value : a.values)
        value *= random.log_normal(1);
    return margins(a);
}

Vector applied(const Handle &h, const Matrix &a, const Scaling &fit) {
    Vector b = a.values;
    assert_int_equal(cbalance_dapply_scale(h, a.rows, a.cols, a.rowptr.data(), a.colind.data(),
                                           b.data(), fit.logx.data(), fit.logy.data(), b.data()),
                     CBALANCE_OK);
    return b;
}

TEST(signed_sums_are_met_by_every_method) {
    for (uint64_t seed = 0; seed < 60; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const size_t m = seed < 2 ? 150 : 1 + random.below(30), n = seed < 2 ? 120 : 1 + m / 2;
        const Matrix a = random_table(m, n, seed % 3 == 0 ? 1 : 0.3, seed % 2 == 0 ? 1 : 4, random);
        const Targets targets = reachable(a, random);
        const Handle h{{"signed", 1}, {"method", seed % 5 == 4 ? "newton" : "auto"}};
        const Scaling fit =
            scale(h, a, targets, {}, seed % 5 == 3 ? cbalance_dipm_scale : cbalance_dscale);
        assert_int_equal(fit.status, CBALANCE_OK);
        const Matrix b = signed_scaled(a, fit.logx, fit.logy);
        expect_margins(b, targets);
        const Vector values = applied(h, a, fit);
        for (size_t k = 0; k < values.size(); ++k)
            assert_near(values[k] / b.values[k], 1, 1e-13);
    }
}

TEST(a_positive_table_gets_the_usual_scaling) {
    const Matrix a = grid_2d(8, 2, 1);
    const Scaling usual = scale(Handle{{"tol", 1e-12}}, a);
    const Scaling fit = scale(Handle{{"tol", 1e-12}, {"signed", 1}}, a);
    assert_at_most(max_difference(scaled(a, usual.logx, usual.logy).values,
                                  scaled(a, fit.logx, fit.logy).values),
                   1e-9);
}

TEST(dense_transposed_and_warm_calls_agree) {
    Random random(1);
    const Matrix a = random_table(9, 7, 0.8, 1, random);
    const Targets targets = reachable(a, random);
    Handle h{{"signed", 1}};
    const Scaling fit = scale(h, a, targets);
    Scaling dense{0, Vector(9), Vector(7)};
    dense.status =
        cbalance_dgescale(h, 9, 7, to_dense(transpose(a)).data(), 9, targets.r.data(),
                          targets.c.data(), dense.logx.data(), dense.logy.data(), nullptr, 0);
    assert_true(dense == fit);
    Matrix by_columns = transpose(a);
    std::swap(by_columns.rows, by_columns.cols);
    assert_true(scale(Handle{{"signed", 1}, {"layout", "csc"}}, by_columns, targets) == fit);
    h.set({"warm_start", 1});
    assert_int_equal(scale(h, a, targets, fit).status, CBALANCE_OK);
    assert_int_equal(h.get("newton_steps"), 0);
}

TEST(a_signed_triangle_gets_equal_factors) {
    const Matrix a = from_dense({{2, -1, 3}, {-1, 1, 0}, {3, 0, -2}});
    const Vector r{5, -0.5, 0};
    const Scaling fit = scale(Handle{{"signed", 1}, {"symmetric", 1}}, lower_triangle(a), {r, {}});
    assert_int_equal(fit.status, CBALANCE_OK);
    assert_true(fit.logx == fit.logy);
    expect_margins(signed_scaled(a, fit.logx, fit.logy), {r, r});
}

TEST(duplicates_take_the_sign_of_their_sum) {
    const Matrix split =
        from_entries(2, 2, {{0, 1, 2}, {0, 0, 4}, {0, 1, -3}, {1, 0, -1}, {1, 1, 5}, {1, 0, 3}});
    const Targets targets{{1, 9}, {7, 3}};
    const Handle h{{"signed", 1}};
    const Scaling fit = scale(h, split, targets);
    assert_true(fit == scale(h, from_dense({{4, -1}, {2, 5}}), targets));
    Matrix b = split;
    b.values = applied(h, split, fit);
    const Vector cells = to_dense(b);
    expect_margins(from_dense({{cells[0], cells[1]}, {cells[2], cells[3]}}), targets);
}

// Row 1 has no negative entry, so its target of 0 leaves it nothing.
TEST(entries_of_both_signs_can_vanish) {
    const Matrix a = from_dense({{1, 2, -1}, {1, 1, 0}, {3, -1, -2}});
    const Handle h{{"signed", 1}};
    const Scaling fit = scale(h, a, {{4, 0, 1}, {3, 2, 0}});
    assert_int_equal(fit.status, CBALANCE_OK);
    assert_true(h.list("vanishing_rows") == (Indices{0, 1, 1, 2}));
    assert_true(h.list("vanishing_cols") == (Indices{2, 0, 1, 2}));
    const Targets sums = margins(signed_scaled(a, fit.logx, fit.logy));
    assert_at_most(max_difference(sums.r, {4, 0, 1}), 1e-7);
    assert_at_most(max_difference(sums.c, {3, 2, 0}), 1e-7);
}

// The witness's rows less its columns sum to the deficit, but the cells that count have the other sign.
void expect_signed_witness(const Handle &h, const Matrix &a, const Targets &targets) {
    Vector in_rows(a.row_count()), in_cols(a.col_count());
    double deficit = 0;
    for (const int64_t i : h.list("witness_rows"))
        in_rows[static_cast<size_t>(i)] = 1, deficit += targets.r[static_cast<size_t>(i)];
    for (const int64_t j : h.list("witness_cols"))
        in_cols[static_cast<size_t>(j)] = 1, deficit -= targets.c[static_cast<size_t>(j)];
    assert_true(deficit != 0);
    assert_near(h.get("deficit"), deficit, 1e-12);
    for (const auto &[row, col, value] : entries_of(a))
        assert_at_most((in_rows[row] - in_cols[col]) * value * deficit, 0);
}

TEST(infeasible_signed_targets_have_a_witness) {
    int infeasible = 0;
    for (uint64_t seed = 0; seed < 200; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const Matrix a = random_table(6, 5, 0.6, 1, random);
        const Targets targets = reachable(random_table(6, 5, 1, 1, random), random);
        const Handle h{{"signed", 1}};
        const Scaling fit = scale(h, a, targets);
        if (fit.status == CBALANCE_INFEASIBLE) {
            expect_signed_witness(h, a, targets);
            ++infeasible;
        } else {
            assert_int_equal(fit.status, CBALANCE_OK);
            expect_margins(signed_scaled(a, fit.logx, fit.logy), targets);
        }
    }
    assert_true(infeasible > 20 && infeasible < 195);
}

TEST(signed_messages_name_the_cause) {
    const Matrix a = from_dense({{1, 2}, {-1, 3}});
    Handle h{{"signed", 1}};
    assert_int_equal(scale(h, a, {{-1, 5}, {1, 3}}).status, CBALANCE_INFEASIBLE);
    assert_contains(h.message(), "row 0 must sum to -1, but no entry there is negative");
    assert_int_equal(scale(h, a, {{3, 1}, {-2, 10}}).status, CBALANCE_INFEASIBLE);
    assert_contains(h.message(), "the row targets total 4 but the column targets 8");
    h.set({"rescale_cols", 1});
    const Scaling fit = scale(h, a, {{3, 1}, {-2, 10}});
    expect_margins(signed_scaled(a, fit.logx, fit.logy), {{3, 1}, {-1, 5}});
    h.set({"abs", 1});
    assert_int_equal(scale(h, a).status, -1);
    const Handle plain;
    assert_int_equal(scale(plain, a).status, -6);
    assert_contains(plain.message(), "signed=1");
}

TEST(totals_that_cancel_are_not_rescaled) {
    const Matrix a = from_dense({{1, -2, 3}, {2, 1, -1}, {-3, 1, -2}});
    for (const Vector &r : {Vector{0.1, 0.2, -0.3}, Vector{1, 1, -2}}) {
        const Targets targets{r, {1.1, 2.2, -3.3}};
        const Scaling fit = scale(Handle{{"signed", 1}, {"rescale_cols", 1}}, a, targets);
        assert_int_equal(fit.status, CBALANCE_OK);
        expect_margins(signed_scaled(a, fit.logx, fit.logy), targets);
    }
}

TEST(margins_that_are_rounding_errors_are_met) {
    for (uint64_t seed = 0; seed < 100; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        std::vector<Entry> entries = entries_of(random_table(4, 4, 1, 1, random));
        const auto [r, c] = margins(from_entries(4, 4, entries));
        for (auto &[row, col, value] : entries)
            value += (r[0] + r[1] + r[2] + r[3]) / 16 - r[row] / 4 - c[col] / 4;
        const Matrix centred = from_entries(4, 4, entries);
        const Scaling fit = scale(Handle{{"signed", 1}}, centred, margins(centred));
        assert_int_equal(fit.status, CBALANCE_OK);
        expect_margins(signed_scaled(centred, fit.logx, fit.logy), margins(centred));
    }
}

TEST(a_complex_matrix_has_no_signs) {
    const Vector a{1, 1};
    double x = 0, y = 0;
    assert_int_equal(cbalance_zgescale(Handle{{"signed", 1}}, 1, 1, a.data(), 1, nullptr, nullptr,
                                       &x, &y, nullptr, 0),
                     -1);
}

TEST(a_signed_scaling_fits_the_workspace) {
    for (const int symmetric : {0, 1}) {
        Random random(2);
        const Matrix half = lower_triangle(random_table(120, 120, 1, 8, random));
        const Handle h{{"signed", 1}, {"symmetric", symmetric}, {"layout", "csc"}};
        const Targets targets = reachable(transpose(half), random);
        Vector x(120), y(120), work(1);
        const auto call = [&](int64_t lwork) {
            return cbalance_dscale(h, 120, 120, half.rowptr.data(), half.colind.data(),
                                   half.values.data(), targets.r.data(),
                                   symmetric ? nullptr : targets.c.data(), x.data(), y.data(),
                                   work.data(), lwork);
        };
        assert_int_equal(call(-1), CBALANCE_OK);
        work.resize(static_cast<size_t>(work[0]));
        assert_int_equal(call(std::ssize(work)), CBALANCE_OK);
    }
}

} // namespace
