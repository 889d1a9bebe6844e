// Dense scaling. The solver works on the transposed problem, which the caller must not notice.
#include "common/expect.hpp"
#include "common/generators.hpp"
#include "transport.hpp"

#include <algorithm>
#include <complex>

using namespace cbalance::testing;

namespace {

// By columns, each followed by that many NaN.
template <class Value = double>
std::vector<Value> columns_of(const Matrix &a, size_t padding, double absent = 0) {
    const size_t lda = a.row_count() + padding;
    std::vector<Value> values(lda * a.col_count(), Value(NAN));
    using Real = decltype(std::abs(Value()));
    for (size_t j = 0; j < a.col_count(); ++j)
        std::fill_n(values.data() + j * lda, a.row_count(), static_cast<Real>(absent));
    for (const auto &[row, col, value] : entries_of(a))
        values[row + col * lda] = static_cast<Real>(value);
    return values;
}

Scaling gescale(const Handle &h, const Matrix &a, const Targets &targets = {}, size_t padding = 0,
                Scaling start = {}) {
    const Vector values = columns_of(a, padding, h.get("log_input") != 0 ? -HUGE_VAL : 0);
    const auto or_null = [](const Vector &x) { return x.empty() ? nullptr : x.data(); };
    start.logx.resize(a.row_count(), std::nan(""));
    start.logy.resize(a.col_count(), std::nan(""));
    start.status = cbalance_dgescale(
        h, a.rows, a.cols, values.data(), std::max(1, a.rows + static_cast<int32_t>(padding)),
        or_null(targets.r), or_null(targets.c), start.logx.data(), start.logy.data(), nullptr, 0);
    return start;
}

// With padding, which is copied, and then without, which is not.
Scaling expect_met(const Handle &h, const Matrix &a, const Targets &given, const Targets &met) {
    expect_scaled(h, a, met, gescale(h, a, given, 3));
    Scaling result = gescale(h, a, given);
    expect_scaled(h, a, met, result);
    return result;
}

Scaling gescale_checked(const Handle &h, const Matrix &a, const Targets &targets = {}) {
    return expect_met(h, a, targets, targets);
}

void expect_refuted(const Handle &h, const Matrix &a, const Targets &targets) {
    assert_int_equal(gescale(h, a, targets).status, CBALANCE_INFEASIBLE);
    assert_true(witness_holds(h, a, targets, 1));
}

Matrix full(size_t m, size_t n, double sigma, uint64_t seed) {
    Random random(seed);
    std::vector<Entry> entries;
    for (size_t k = 0; k < m * n; ++k)
        entries.push_back({k / n, k % n, random.log_normal(sigma)});
    return from_entries(m, n, entries);
}

Matrix logarithms(Matrix a) {
    for (double &value : a.values)
        value = std::log(value);
    return a;
}

// The shapes lie on both sides of the widths of vectors, and of the size at which sweeps come first.
TEST(rectangles_meet_planted_and_default_targets) {
    const Handle h{{"tol", 1e-11}};
    for (const size_t m : {1U, 2U, 7U, 33U, 301U})
        for (const size_t n : {1U, 3U, 16U, 250U}) {
            note_case(std::to_string(m) + " by " + std::to_string(n));
            const PlantedScaling planted = plant_scaling(full(m, n, 1, m + n), 20, 5);
            const Scaling result = gescale_checked(h, planted.a, {planted.r, planted.c});
            assert_at_most(difference_up_to_constant(result.logx, planted.logx), 1e-8);
            assert_at_most(difference_up_to_constant(result.logy, planted.logy), 1e-8);
            gescale_checked(h, planted.a);
        }
}

template <class Value, class Routine>
void expect_precision(Routine routine, Value phase) {
    const Matrix a = from_dense({{1, 0, 3}, {4, 5, 64}});
    const Targets targets{{2, 4}, {1, 2, 3}};
    for (const int32_t padding : {0, 2}) {
        auto values = columns_of<Value>(a, static_cast<size_t>(padding));
        for (Value &value : values)
            value *= phase;
        const Handle h;
        Scaling result{0, Vector(2), Vector(3)};
        result.status =
            routine(h, 2, 3, values.data(), 2 + padding, targets.r.data(), targets.c.data(),
                    result.logx.data(), result.logy.data(), nullptr, 0);
        expect_scaled(h, a, targets, result);
    }
}

TEST(every_precision_scales) {
    expect_precision(cbalance_sgescale, 1.0F);
    expect_precision(cbalance_dgescale, 1.0);
    expect_precision(cbalance_cgescale, std::complex<float>(0, -1));
    expect_precision(cbalance_zgescale, std::complex<double>(0.6, -0.8));
}

TEST(zeros_and_minus_infinity_are_absent) {
    for (const Matrix &answer :
         {random_sparse(9, 5, 3, 1, 1), random_sparse(200, 330, 150, 1, 2)}) {
        const PlantedScaling planted = plant_scaling(answer, 3, 5);
        gescale_checked(Handle(), planted.a, {planted.r, planted.c});
        gescale_checked(Handle{{"log_input", 1}}, logarithms(planted.a), {planted.r, planted.c});
    }
}

TEST(norms_and_signs) {
    for (const Matrix &a : {full(4, 7, 2, 1), full(310, 220, 0.5, 2)})
        for (const double norm : {1, 2, 3}) {
            gescale_checked(Handle{{"norm", norm}}, a);
            gescale_checked(Handle{{"norm", norm}, {"log_input", 1}}, logarithms(a));
            Matrix with_signs = a;
            with_signs.values[a.col_count() + 2] *= -1;
            Handle h{{"norm", norm}};
            assert_int_equal(gescale(h, with_signs).status, -4);
            assert_contains(h.message(), "entry (2, 3) is negative");
            h.set({"abs", 1});
            for (const size_t padding : {0U, 1U})
                expect_scaled(h, a, {}, gescale(h, with_signs, {}, padding));
        }
}

TEST(the_layout_is_not_read) {
    const Matrix a = full(4, 7, 2, 1);
    assert_true(gescale_checked(Handle{{"layout", "csc"}}, a) == gescale(Handle(), a));
}

TEST(zero_targets_get_minus_infinity) {
    const Handle h;
    const Scaling result = gescale_checked(h, full(3, 4, 1, 1), {{1, 0, 2}, {0.5, 1.5, 1, 0}});
    assert_true(result.logx[1] == -HUGE_VAL && result.logy[3] == -HUGE_VAL);
    assert_true(h.list("row_blocks") == Indices({1, 0, 1}));
    assert_true(h.list("col_blocks") == Indices({1, 1, 1, 0}));
    assert_true(h.list("vanishing_rows") == Indices({1, 2, 2, 2, 2, 3}));
    assert_true(h.list("vanishing_cols") == Indices({4, 1, 2, 3, 4, 4}));

    Targets targets{Vector(300, 2), Vector(201, 598 / 200.0)};
    targets.r[7] = targets.c[200] = 0;
    gescale_checked(h, full(300, 201, 1, 1), targets);
}

TEST(empty_lines_are_skipped_on_request) {
    const Matrix a = from_dense({{0, 1, 2, 5}, {0, 0, 0, 0}, {0, 3, 4, 1}});
    Handle h;
    expect_refuted(h, a, {});
    h.set({"skip_empty", 1});
    expect_met(h, a, {}, {{1, 0, 1}, {0, 2 / 3.0, 2 / 3.0, 2 / 3.0}});
    expect_met(h, a, {{1, 9, 3}, {5, 2, 1, 1}}, {{1, 0, 3}, {0, 2, 1, 1}});
}

TEST(it_is_the_columns_that_are_rescaled) {
    const Matrix a = full(2, 3, 1, 1);
    const Targets targets{{1, 3}, {1, 2, 5}};
    Handle h;
    expect_refuted(h, a, targets);
    assert_contains(h.message(), "the row targets total 4 but the column targets 8");
    h.set({"rescale_cols", 1});
    expect_met(h, a, targets, {{1, 3}, {0.5, 1, 2.5}});
}

TEST(symmetric_scaling_takes_either_triangle) {
    const Handle h{{"symmetric", 1}};
    for (const size_t n : {5U, 330U}) {
        const Matrix a = symmetric_part(full(n, n, 1, 1));
        const Vector r = row_sums(symmetric_part(full(n, n, 1, 2)));
        for (const Matrix &half : {lower_triangle(a), transpose(lower_triangle(a))})
            for (const size_t padding : {0U, 2U}) {
                const Scaling result = gescale(h, half, {r, {}}, padding);
                expect_scaled(h, a, {r, r}, result);
                assert_true(result.logx == result.logy);
            }
        assert_int_equal(gescale(h, a).status, -4);
    }
    assert_int_equal(gescale(h, from_dense({{1, 0, 0}, {1, 1, 0}})).status, -3);
}

TEST(a_warm_start_at_the_answer_stays_there) {
    for (const Matrix &a : {full(5, 9, 4, 1), full(320, 210, 2, 2)}) {
        Handle h{{"norm", 2}, {"tol", 1e-10}};
        const Scaling answer = gescale_checked(h, a);
        h.set({"warm_start", 1});
        h.set({"measure_input", 1});
        h.set({"tol", 1e-8});
        expect_scaled(h, a, {}, gescale(h, a, {}, 0, answer));
        assert_at_most(h.get("initial_residual"), 1e-10);
        assert_int_equal(h.get("newton_steps"), 0);
    }
}

TEST(no_rows_or_no_columns) {
    const Handle h;
    assert_int_equal(cbalance_dgescale(h, 0, 0, {}, 1, {}, {}, {}, {}, {}, 0), CBALANCE_OK);
    assert_int_equal(cbalance_dgescale(h, 0, 0, {}, 0, {}, {}, {}, {}, {}, 0), -5);
    assert_true(gescale_checked(h, from_entries(0, 2, {})).logy == Vector(2, -HUGE_VAL));
    assert_int_equal(gescale(h, from_entries(2, 0, {})).status, CBALANCE_INFEASIBLE);
    assert_true(h.list("unsolved_rows") == Indices({1, 2}) && h.get("deficit") > 0);
}

TEST(the_threads_do_not_change_the_result) {
    const Matrix a = full(1100, 700, 1, 1);
    for (const int logs : {0, 1}) {
        const Matrix given = logs != 0 ? logarithms(a) : a;
        const Handle one{{"threads", 1}, {"log_input", logs}};
        const Scaling result = gescale(one, given);
        expect_scaled(one, given, {}, result);
        assert_true(one.get("sweeps") > 0 && one.get("newton_steps") == 0);
        assert_true(gescale(Handle{{"threads", 3}, {"log_input", logs}}, given) == result);
    }
}

TEST(hard_problems_reach_newton) {
    for (const Matrix &a : {grid_2d(15, 6, 1), joined_cliques(3, 90, 1e-9, 1), full(90, 60, 40, 1)})
        for (const char *method : {"auto", "newton"}) {
            const Handle h{{"method", method}};
            gescale_checked(h, a);
            assert_true(h.get("newton_steps") > 0 || std::string(method) == "auto");
        }
}

// The exponents span far more than a double holds, so the solver comes by way of warmer kernels.
TEST(cold_kernels_scale_from_their_logarithms) {
    for (const Instance &kernel :
         {transport_in_the_plane(260, 1e-4, 1), transport_in_the_plane(90, 1e-5, 2)}) {
        const Handle h{{"log_input", 1}};
        gescale_checked(h, kernel.a, kernel.targets);
        assert_true(h.get("newton_steps") > 0);
    }
}

TEST(messages_name_the_callers_rows_and_columns) {
    const Handle h;
    const Matrix a = from_dense({{1, 1, 1}, {0, 0, 0}});
    expect_refuted(h, a, {});
    assert_contains(h.message(), "row 2");
    const Matrix wide = from_dense({{1, 0, 0}, {1, 1, 1}});
    expect_refuted(h, wide, {{3, 1}, {2, 1, 1}});
    assert_contains(h.message(), "row 1 must sum to 3, but the entries there lie in column 1,");
    assert_true(h.get("deficit") == 1);
    expect_refuted(h, transpose(a), {{1, 1, 1}, {3, 1}});
    assert_contains(h.message(), "column 2");
    assert_true(h.get("deficit") == -1);

    // At the start only one target is missed by much.
    const Handle stopped{{"warm_start", 1}};
    cbalance_set_progress(
        stopped, [](void *, const char *, int64_t, double) { return 1; }, nullptr);
    const Matrix b = from_dense({{1, 1, 1}, {1, 1, 9}});
    const Targets targets{{0.01, 12}, {2, 2, 8.01}};
    const Scaling result = gescale(stopped, b, targets, 0, {0, Vector(2), Vector(3)});
    assert_int_equal(result.status, CBALANCE_CANCELLED);
    const Matrix reached = scaled(b, result.logx, result.logy);
    Vector errors = row_sums(reached);
    for (const double sum : row_sums(transpose(reached)))
        errors.push_back(sum);
    for (size_t v = 0; v < 5; ++v)
        errors[v] = std::abs(errors[v] / (v < 2 ? targets.r[v] : targets.c[v - 2]) - 1);
    const auto worst = std::ranges::max_element(errors) - errors.begin();
    assert_contains(stopped.message(), worst < 2 ? "row " + std::to_string(worst + 1)
                                                 : "column " + std::to_string(worst - 1));
}

void expect_lists(const Handle &h, const Matrix &a, const Transport &exact) {
    Indices unsolved_rows, unsolved_cols, vanishing_rows, vanishing_cols;
    for (int64_t v = 0; v < a.rows + a.cols; ++v)
        if (exact.unsolved[static_cast<size_t>(v)])
            v < a.rows ? unsolved_rows.push_back(v + 1) : unsolved_cols.push_back(v - a.rows + 1);
    for (const auto &[row, col] : exact.vanishing) {
        vanishing_rows.push_back(static_cast<int64_t>(row) + 1);
        vanishing_cols.push_back(static_cast<int64_t>(col) + 1);
    }
    assert_true(h.list("unsolved_rows") == unsolved_rows &&
                h.list("unsolved_cols") == unsolved_cols);
    assert_true(h.list("vanishing_rows") == vanishing_rows);
    assert_true(h.list("vanishing_cols") == vanishing_cols);
    const Indices of_row = h.list("row_blocks"), of_col = h.list("col_blocks");
    assert_true(of_row.size() == a.row_count() && of_col.size() == a.col_count());
    for (const auto &[row, col, value] : entries_of(a))
        assert_int_equal(of_row[row] > 0 && of_row[row] == of_col[col],
                         !exact.unsolved[row] && !exact.unsolved[a.row_count() + col] &&
                             !exact.vanishing.contains({row, col}));
}

// One handle serves all, and between the dense calls a sparse one on the transposed matrix.
TEST(random_targets_are_met_or_refuted_in_the_callers_terms) {
    const Handle h;
    for (uint64_t seed = 0; seed < 600; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const size_t m = 1 + random.below(8), n = 1 + random.below(8);
        const Matrix a = random_sparse(m, n, 1 + seed % 5, 3, seed);
        std::vector<int64_t> amounts(m + n);
        for (size_t unit = 0; unit < m + n; ++unit) {
            ++amounts[random.below(m)];
            ++amounts[m + random.below(n)];
        }
        const auto middle = amounts.begin() + a.rows;
        const Targets targets{{amounts.begin(), middle}, {middle, amounts.end()}};
        const Transport exact = exact_transport(a, amounts);
        scale(h, transpose(a), {targets.c, targets.r});
        if (exact.feasible)
            gescale_checked(h, a, targets);
        else
            expect_refuted(h, a, targets);
        expect_lists(h, a, exact);
    }
}

} // namespace
