// Random patterns, targets and options. The status and the lists must be those of an exact maximum
// flow, and whatever is solved must meet its residual. CBALANCE_PROPERTY_CASES sets how many.
#include "common/expect.hpp"
#include "common/generators.hpp"
#include "transport.hpp"

#include <array>
#include <cstdlib>
#include <numeric>

using namespace cbalance::testing;

namespace {

uint64_t case_count() {
    const char *text = std::getenv("CBALANCE_PROPERTY_CASES");
    return text != nullptr ? std::stoull(text) : 3000;
}

template <class T, size_t count>
T one_of(Random &random, const std::array<T, count> &choices) {
    return choices[random.below(count)];
}

Matrix random_pattern(Random &random, uint64_t seed, bool square) {
    const size_t most = seed % 16 == 0 ? 40 : 9;
    const size_t m = 1 + random.below(most), n = square ? m : 1 + random.below(most);
    return random_sparse(m, n, 1 + random.below(5),
                         one_of(random, std::array{0., 1., 5., 20., 100.}), seed);
}

// The margins of a matrix inside the pattern, so often feasible only in the limit; sometimes disturbed.
std::vector<int64_t> random_amounts(Random &random, const Matrix &a, bool symmetric) {
    const size_t m = a.row_count();
    std::vector<int64_t> amounts(m + a.col_count());
    const size_t decades = one_of(random, std::array<size_t, 3>{1, 2, 6}),
                 skip = 2 + random.below(8);
    for (const Entry &entry : entries_of(a)) {
        const auto amount =
            static_cast<int64_t>(std::pow(10.0, random.uniform() * static_cast<double>(decades)));
        for (const size_t v : {entry.row, m + entry.col})
            amounts[v] += (entry.row + 3 * entry.col + a.values.size()) % skip == 0 ? 0 : amount;
    }
    for (size_t change = random.below(3) == 0 ? 1 + random.below(3) : 0; change > 0; --change) {
        ++amounts[random.below(m)];
        amounts[m + random.below(a.col_count())] += random.below(8) == 0 ? 0 : 1;
    }
    for (size_t i = 0; symmetric && i < m; ++i)
        amounts[i] = amounts[m + i] = amounts[i] + amounts[m + i];
    return amounts;
}

void choose_options(Random &random, Handle &h) {
    h.set({"norm", one_of(random, std::array{1., 1., 2., 3.5})});
    h.set({"tol", one_of(random, std::array{1e-8, 1e-8, 1e-4, 1e-10})});
    h.set({"solver", one_of(random, std::array{"auto", "auto", "chain"})});
    h.set({"warm_start", random.below(4) == 0 ? 1 : 0});
}

void expect_lists(const Handle &h, const Matrix &a, const Transport &truth) {
    std::vector<bool> unsolved(truth.unsolved.size());
    for (const int64_t row : h.list("unsolved_rows"))
        unsolved[static_cast<size_t>(row)] = true;
    for (const int64_t col : h.list("unsolved_cols"))
        unsolved[a.row_count() + static_cast<size_t>(col)] = true;
    assert_true(unsolved == truth.unsolved);
    const Indices rows = h.list("vanishing_rows"), cols = h.list("vanishing_cols");
    std::set<std::pair<size_t, size_t>> vanishing;
    for (size_t k = 0; k < rows.size(); ++k)
        vanishing.emplace(rows[k], cols[k]);
    assert_true(vanishing == truth.vanishing);
}

// The unsolved parts are left out by giving them the target and the factor 0.
void expect_the_rest_solved(const Handle &h, const Matrix &a, Targets targets, Scaling result,
                            const Transport &truth) {
    const size_t m = a.row_count();
    for (size_t v = 0; v < truth.unsolved.size(); ++v) {
        if (truth.unsolved[v]) {
            double &factor = v < m ? result.logx[v] : result.logy[v - m];
            assert_true(factor == 0);
            factor = -HUGE_VAL;
            (v < m ? targets.r[v] : targets.c[v - m]) = 0;
        }
    }
    assert_at_most(scale_residual(a, targets, result.logx, result.logy, {h.get("norm")}),
                   h.get("tol"));
}

TEST(scaling_agrees_with_an_exact_maximum_flow) {
    std::array<int, 3> exact_limit_infeasible{};
    for (uint64_t seed = 0; seed < case_count(); ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const bool symmetric = random.below(6) == 0;
        const Matrix pattern = random_pattern(random, seed, symmetric);
        const Matrix a = symmetric ? symmetric_part(pattern) : pattern;
        const std::vector<int64_t> amounts = random_amounts(random, a, symmetric);
        const double unit = one_of(random, std::array{1., 1., 0x1p-900, 0x1p900, 0.25});
        Targets targets;
        for (size_t v = 0; v < amounts.size(); ++v)
            (v < a.row_count() ? targets.r : targets.c)
                .push_back(unit * static_cast<double>(amounts[v]));
        Handle h{{"symmetric", symmetric ? 1 : 0}};
        choose_options(random, h);
        // A shortfall of one unit must be beyond tol.
        const auto total = static_cast<double>(std::reduce(amounts.begin(), amounts.end()));
        h.set({"tol", std::min(h.get("tol"), 0.5 / total)});
        const Scaling start{0, random.normals(a.row_count(), 30),
                            random.normals(a.col_count(), 30)};
        const Scaling result =
            scale(h, shuffled(symmetric ? lower_triangle(a) : a, seed), targets, start,
                  random.below(5) == 0 ? cbalance_dipm_scale : cbalance_dscale);
        const Transport truth = exact_transport(a, amounts);
        (truth.feasible ? expect_scaled : expect_infeasible)(h, a, targets, result);
        expect_lists(h, a, truth);
        expect_the_rest_solved(h, a, targets, result, truth);
        ++exact_limit_infeasible[!truth.feasible ? 2 : truth.vanishing.empty() ? 0 : 1];
    }
    print_message("%d exact, %d with vanishing entries, %d infeasible\n", exact_limit_infeasible[0],
                  exact_limit_infeasible[1], exact_limit_infeasible[2]);
    for (const int count : exact_limit_infeasible)
        assert_at_most(static_cast<double>(case_count()) / 10, count);
}

// The least fraction by which all targets must be free to move, by Hall's condition on every set of rows.
double least_move(const Matrix &a, const Vector &r, const Vector &c) {
    double worst = 0;
    for (size_t set = 1; set < size_t{1} << r.size(); ++set) {
        std::vector<bool> reached(c.size());
        for (const Entry &entry : entries_of(a))
            reached[entry.col] = reached[entry.col] || (set >> entry.row & 1) != 0;
        double supply = 0, need = 0;
        for (size_t i = 0; i < r.size(); ++i)
            supply += (set >> i & 1) != 0 ? r[i] : 0;
        for (size_t j = 0; j < c.size(); ++j)
            need += reached[j] ? c[j] : 0;
        worst = supply > need ? std::max(worst, (supply - need) / (supply + need)) : worst;
    }
    return worst;
}

TEST(targets_are_met_exactly_when_every_margin_can_be_within_tol) {
    uint64_t tried = 0;
    for (uint64_t seed = 0; seed < case_count() / 4; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const Matrix a =
            random_sparse(1 + random.below(7), 1 + random.below(7), 1 + random.below(4), 2, seed);
        Matrix inside = a;
        for (double &value : inside.values)
            value = random.below(3) == 0 ? 0 : value;
        Targets targets{row_sums(inside), row_sums(transpose(inside))};
        const double noise = one_of(random, std::array{1e-7, 1e-4, 1e-1});
        for (Vector *side : {&targets.r, &targets.c})
            for (double &target : *side)
                target *= random.log_normal(noise);
        const double move = std::max(least_move(a, targets.r, targets.c),
                                     least_move(transpose(a), targets.c, targets.r));
        if (move < 1e-10 || move > 0.4)
            continue;
        scale_checked(Handle{{"tol", 1.01 * move}}, a, targets);
        const Handle strict{{"tol", 0.99 * move}};
        expect_infeasible(strict, a, targets, scale(strict, a, targets));
        ++tried;
    }
    assert_true(tried > case_count() / 8);
}

TEST(every_pattern_balances) {
    for (uint64_t seed = 0; seed < case_count(); ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        const Matrix a = random_pattern(random, seed, true);
        Handle h;
        choose_options(random, h);
        expect_balanced(h, a,
                        balance(h, shuffled(a, seed), random.normals(a.row_count(), 30),
                                random.below(5) == 0 ? cbalance_dipm_balance : cbalance_dbalance));
    }
}

} // namespace
