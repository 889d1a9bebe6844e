// The matching of greatest product, and its scaling.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

// The size of a matching, and then the logarithm of its product.
using Merit = std::pair<int, double>;

// By trying every set of columns.
Merit best_merit(const Matrix &a) {
    std::vector<Merit> best(size_t{1} << a.col_count(), {0, 0});
    const Vector dense = to_dense(a);
    for (size_t i = 0; i < a.row_count(); ++i)
        for (size_t set = best.size(); set-- > 0;)
            for (size_t j = 0; j < a.col_count(); ++j)
                if (const double value = dense[i * a.col_count() + j];
                    value != 0 && (set >> j & 1) != 0) {
                    const auto [size, log] = best[set ^ size_t{1} << j];
                    best[set] = std::max(best[set], {size + 1, log + std::log(std::abs(value))});
                }
    return best.back();
}

void expect_best(const Handle &h, const Matrix &a, const Matched &result) {
    assert_int_equal(result.status, CBALANCE_OK);
    assert_at_most(matching_residual(a, result.match, result.logx, result.logy), 1e-10);
    assert_at_most(max_norm_residual(a, result.logx, result.logy), 1e-10);
    Merit merit{0, 0};
    for (const auto &[row, col, value] : entries_of(a))
        if (result.match[row] == static_cast<int32_t>(col))
            merit = {merit.first + 1, merit.second + std::log(std::abs(value))};
    const Merit best = best_merit(a);
    assert_int_equal(merit.first, best.first);
    assert_near(merit.second, best.second, 1e-10);
    if (best.first < std::min(a.rows, a.cols))
        assert_contains(h.message(), "rank is " + std::to_string(best.first));
    else
        assert_true(h.message().empty());
}

// Every third has many ties, and every fifth entries over 600 decades.
Matrix random_small(size_t m, size_t n, uint64_t seed) {
    Random random(seed);
    const double density = 0.05 + 0.6 * random.uniform(), spread = seed % 5 == 0 ? 700 : 3;
    std::vector<Entry> entries;
    for (size_t i = 0; i < m; ++i)
        for (size_t j = 0; j < n; ++j)
            if (random.uniform() < density)
                entries.push_back({i, j,
                                   seed % 3 == 0 ? static_cast<double>(random.below(4)) - 1
                                                 : std::exp(spread * (2 * random.uniform() - 1))});
    return from_entries(m, n, entries);
}

TEST(the_matching_is_the_best_for_any_shape_and_rank) {
    for (uint64_t seed = 0; seed < 3000; ++seed) {
        note_case("seed " + std::to_string(seed));
        const size_t m = seed % 10, n = seed % 7 < 3 ? m : seed / 10 % 10;
        const Matrix a = random_small(m, n, seed / 2);
        const Handle h, by_columns{{"layout", "csc"}};
        expect_best(h, a, match(h, a));
        Matrix columns = transpose(a);
        std::swap(columns.rows, columns.cols);
        expect_best(by_columns, a, match(by_columns, columns));
    }
}

TEST(a_triangle_gets_equal_factors_and_a_principal_matching) {
    for (uint64_t seed = 0; seed < 2000; ++seed) {
        note_case("seed " + std::to_string(seed));
        const size_t n = 1 + seed % 8;
        const Matrix half = lower_triangle(random_small(n, n, seed));
        std::vector<Entry> entries = entries_of(half);
        for (const auto &[row, col, value] : entries_of(half))
            if (row != col)
                entries.push_back({col, row, value});
        const Handle h{{"symmetric", 1}};
        const Matched result = match(h, seed % 16 < 8 ? half : transpose(half));
        expect_best(h, from_entries(n, n, entries), result);
        assert_true(result.logx == result.logy);
        for (const int32_t col : result.match)
            assert_true(col < 0 || result.match[static_cast<size_t>(col)] >= 0);
    }
}

TEST(an_unmatched_row_gets_the_base_less_one) {
    const Matched result =
        match(nullptr, with_base_one(from_dense({{1, 0, 0}, {3, 0, 0}, {1, 0, 2}})));
    assert_true(result.match == (std::vector<int32_t>{0, 1, 3}));
    assert_true(result.logy[1] == 0);
}

TEST(both_routines_fit_their_workspace) {
    for (const int symmetric : {0, 1}) {
        const Matrix a =
            transpose(lower_triangle(family("random/match_singular/plain").make(3000).a));
        const Handle h{{"symmetric", symmetric}, {"layout", "csc"}};
        const std::vector<float> values(a.values.begin(), a.values.end());
        const std::vector<int64_t> rowptr(a.rowptr.begin(), a.rowptr.end()),
            colind(a.colind.begin(), a.colind.end());
        Vector x(3000), y(3000);
        Indices columns(3000);
        const auto expect_fit = [&](auto routine, auto... outputs) {
            Vector work(1);
            for (const bool query : {true, false}) {
                assert_int_equal(routine(h, 3000, 3000, rowptr.data(), colind.data(), values.data(),
                                         outputs..., x.data(), y.data(), work.data(),
                                         query ? -1 : std::ssize(work)),
                                 CBALANCE_OK);
                work.resize(query ? static_cast<size_t>(work[0]) : 0);
            }
        };
        expect_fit(cbalance_sequilibrate_64);
        expect_fit(cbalance_smatch_64, columns.data());
    }
}

TEST(a_cancelled_matching_has_factors_that_fit_it) {
    const Matrix a = grid_2d(30, 2, 1);
    const Handle h;
    cbalance_set_progress(
        h, [](void *, const char *, int64_t, double) { return 1; }, nullptr);
    const Matched result = match(h, a);
    assert_int_equal(result.status, CBALANCE_CANCELLED);
    assert_contains(h.message(), "unfinished");
    assert_at_most(matching_residual(a, result.match, result.logx, result.logy), 1e-12);
}

} // namespace
