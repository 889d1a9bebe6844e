// The interior point routines and CHOLMOD, and that all methods give one answer.
#include "common/expect.hpp"
#include "common/generators.hpp"

using namespace cbalance::testing;

namespace {

bool have_cholmod() {
    return cbalance_set_string(Handle(), "solver", "cholmod") == CBALANCE_OK;
}

Vector balanced_entries(const Matrix &a, const Balancing &result) {
    Vector inverse = result.logd;
    for (double &value : inverse)
        value = -value;
    return scaled(a, inverse, result.logd).values;
}

Vector scaled_entries(const Matrix &a, const Scaling &result) {
    return scaled(a, result.logx, result.logy).values;
}

void expect_same_entries(const Vector &ours, const Vector &reference) {
    for (size_t k = 0; k < ours.size(); ++k)
        assert_near(ours[k] / reference[k], 1, 1e-7);
}

TEST(all_methods_give_the_same_matrix) {
    for (const Matrix &a : {grid_2d(6, 1, 1), random_irreducible(30, 3, 2, 2)}) {
        const Handle newton{{"tol", 1e-11}, {"method", "newton"}, {"solver", "chain"}};
        const Vector balanced = balanced_entries(a, balance_checked(newton, a));
        const Vector stochastic = scaled_entries(a, scale_checked(newton, a));
        for (const Option &option : {Option{"method", "oracle"},
                                     {"method", "sweeps"},
                                     {"solver", "diagonal"},
                                     {"solver", have_cholmod() ? "cholmod" : "auto"}}) {
            note_case(option.word);
            const Handle h{{"tol", 1e-11}, {"method", "newton"}, option};
            expect_same_entries(balanced_entries(a, balance_checked(h, a)), balanced);
            expect_same_entries(scaled_entries(a, scale_checked(h, a)), stochastic);
            expect_same_entries(balanced_entries(a, ipm_balance_checked(h, a)), balanced);
            expect_same_entries(scaled_entries(a, ipm_scale_checked(h, a)), stochastic);
        }
    }
}

void expect_the_barrier_did_the_work(const Handle &h) {
    assert_at_most(h.get("newton_steps"), 150);
    assert_near(h.get("ipm_steps") + h.get("finishing_steps"), h.get("newton_steps"), 0);
    assert_at_most(h.get("finishing_steps"), h.get("ipm_steps") / 2);
    assert_at_most(h.get("sweeps"), 2 + 2 * h.get("finishing_steps"));
}

TEST_FAMILY(hard_matrices) {
    for (const NamedMatrix &m : hard_matrices()) {
        add_test("interior_point_" + m.name, [=] {
            const Handle h;
            ipm_balance_checked(h, m.a);
            expect_the_barrier_did_the_work(h);
            ipm_scale_checked(h, m.a);
            expect_the_barrier_did_the_work(h);
        });
        add_test("cholmod_" + m.name, [=] {
            if (!have_cholmod())
                skip();
            const Handle h{{"solver", "cholmod"}, {"method", "newton"}};
            const Balancing first = balance_checked(h, m.a);
            assert_true(balance_checked(h, m.a) == first);
            assert_at_most(h.get("linear_iterations"), 3 * h.get("newton_steps") + 3);
            assert_near(h.get("chain_builds"), 0, 0);
            scale_checked(h, m.a);
            ipm_scale_checked(h, m.a);
        });
    }
}

// The paper's epsilon, from the definitions.
TEST(the_barrier_alone_meets_the_papers_error) {
    for (const NamedMatrix &m : hard_matrices()) {
        note_case(m.name);
        const Handle h{{"ipm_finish", 0}, {"norm", 1}};
        Matrix b = m.a;
        b.values = balanced_entries(m.a, balance(h, m.a, {}, cbalance_dipm_balance));
        Vector rows = row_sums(b), cols = row_sums(transpose(b));
        double squares = 0, total = 0;
        for (size_t i = 0; i < rows.size(); ++i) {
            squares += (rows[i] - cols[i]) * (rows[i] - cols[i]);
            total += rows[i];
        }
        assert_at_most(std::sqrt(squares) / total, 1e-6);
        assert_near(h.get("paper_error"), std::sqrt(squares) / total, 1e-13);
        assert_near(h.get("finishing_steps"), 0, 0);

        b.values = scaled_entries(m.a, scale(h, m.a, {}, {}, cbalance_dipm_scale));
        squares = 0;
        for (const Vector &sums : {row_sums(b), row_sums(transpose(b))})
            for (const double sum : sums)
                squares += (sum - 1) * (sum - 1);
        assert_at_most(squares, 1e-6);
        assert_near(h.get("paper_error"), squares, 1e-16);
    }
}

TEST(the_barrier_alone_says_what_it_leaves) {
    const Handle h{{"ipm_finish", 0}};
    assert_int_equal(balance(h, grid_2d(20, 60, 1), {}, cbalance_dipm_balance).status,
                     CBALANCE_NOT_CONVERGED);
    assert_contains(h.message(), "ipm_finish");
    assert_at_most(h.get("paper_error"), 1e-6);
}

TEST(steps_hardly_grow_with_kappa) {
    const Handle h;
    double first = 0;
    for (const double log_kappa : {1e1, 1e2, 1e3, 1e4, 1e5}) {
        ipm_balance_checked(h, drifting_strip(10000, log_kappa, 1));
        assert_near(h.get("log_kappa") / log_kappa, 1, 0.5);
        first = first > 0 ? first : h.get("newton_steps");
        assert_at_most(h.get("newton_steps"), 3 * first);
    }
}

TEST(short_steps_get_there_too) {
    const Matrix a = grid_2d(4, 1, 3);
    const Handle short_steps{{"ipm_growth", 1}, {"ipm_finish", 0}}, long_steps;
    ipm_scale_checked(short_steps, a);
    ipm_scale_checked(long_steps, a);
    assert_at_most(20 * long_steps.get("ipm_steps"), short_steps.get("ipm_steps"));
}

TEST(auto_turns_to_the_barrier_when_newton_stalls) {
    Handle h;
    expect_solved(h, family("path/margins/wide").make(3000));
    assert_at_most(1, h.get("ipm_steps"));
    assert_at_most(h.get("newton_steps"), 100);
}

TEST(interior_point_on_limits_and_infeasible_input) {
    const Handle h;
    ipm_balance_checked(h, random_sparse(300, 300, 2, 4, 1));
    ipm_scale_checked(h, block_diagonal(lower_triangle(grid_2d(5, 2, 1)), grid_2d(5, 2, 2)));
    const Matrix star = from_dense({{0, 1, 1}, {1, 0, 0}, {1, 0, 0}});
    expect_infeasible(h, star, {}, scale(h, star, {}, {}, cbalance_dipm_scale));
}

} // namespace
