// method=oracle gives what Newton's method gives.
#include "common/expect.hpp"
#include "common/generators.hpp"

namespace cbalance::testing {
namespace {

std::vector<NamedMatrix> matrices() {
    return {{"Toeplitz", tridiagonal_toeplitz(40, 1, 1, 9)},
            {"cycle", weighted_cycle(30, 8, 1)},
            {"grid", grid_2d(8, 4, 2)},
            {"cliques", joined_cliques(3, 20, 1e-3, 3)},
            {"expander", random_irreducible(70, 3, 6, 4)},
            {"Hessenberg", hessenberg_of_ones(25)}};
}

// Entry by entry, relative to each.
void expect_same_entries(const Matrix &a, const Matrix &b) {
    for (size_t k = 0; k < a.values.size(); ++k)
        assert_near(a.values[k] / b.values[k], 1, 1e-5);
}

Matrix balanced(const Handle &h, const Matrix &a) {
    const Vector logd = balance_checked(h, a).logd;
    Vector inverse = logd;
    for (double &value : inverse)
        value = -value;
    return scaled(a, inverse, logd);
}

TEST(the_oracle_method_gives_newtons_matrix) {
    const Handle oracle{{"method", "oracle"}, {"tol", 1e-11}};
    const Handle newton{{"method", "newton"}, {"tol", 1e-11}};
    for (const auto &[name, a] : matrices()) {
        note_case(name);
        expect_same_entries(balanced(oracle, a), balanced(newton, a));
        print_message("%s: balanced in %g steps, k = %g\n", name.c_str(),
                      oracle.get("newton_steps"), oracle.get("oracle_k"));
        assert_near(oracle.get("chain_builds"), oracle.get("newton_steps"), 0);
        assert_near(oracle.get("sweeps") + oracle.get("linear_iterations"), 0, 0);
        const Scaling found = scale_checked(oracle, a), expected = scale_checked(newton, a);
        expect_same_entries(scaled(a, found.logx, found.logy),
                            scaled(a, expected.logx, expected.logy));
    }
}

TEST(the_oracle_method_meets_targets_of_many_sizes) {
    const PlantedScaling p = plant_scaling(random_irreducible(30, 3, 8, 1), 5, 2);
    scale_checked(Handle{{"method", "oracle"}}, p.a, {p.r, p.c});
}

// The solution spans +-380. At the first guess, B = 1, the regulariser allows about +-115.
TEST(doubling_the_bound_reaches_far_solutions) {
    const Handle h{{"method", "oracle"}};
    balance_checked(h, tridiagonal_toeplitz(12, 1e-30, 0, 1e30));
    assert_near(h.get("log_kappa"), 11 * std::log(1e30), 1e-5);
}

TEST(the_oracle_method_solves_flows) {
    const Matrix a = random_irreducible(40, 3, 2, 1);
    const Vector answer = Random(2).normals(40, 2);
    Vector demand(40), x(40);
    for (const auto &[u, v, weight] : entries_of(a)) {
        const double flow = u == v ? 0 : weight * std::exp(answer[u] - answer[v]);
        demand[u] += flow;
        demand[v] -= flow;
    }
    const Handle h{{"method", "oracle"}, {"tol", 1e-11}};
    assert_int_equal(cbalance_dflow(h, 40, a.rowptr.data(), a.colind.data(), a.values.data(),
                                    demand.data(), x.data(), nullptr, 0),
                     CBALANCE_OK);
    assert_at_most(difference_up_to_constant(x, answer), 1e-6);
}

TEST(the_oracle_method_fits_its_workspace) {
    const Handle h{{"method", "oracle"}, {"max_steps", 3}};
    for (const auto &[name, matrix] : matrices()) {
        note_case(name);
        const Matrix &a = matrix;
        Vector logd(a.row_count()), work(1);
        const auto call = [&](int64_t lwork) {
            return cbalance_dbalance(h, a.rows, a.rowptr.data(), a.colind.data(), a.values.data(),
                                     logd.data(), work.data(), lwork);
        };
        assert_int_equal(call(-1), CBALANCE_OK);
        work.resize(static_cast<size_t>(work[0]));
        assert_int_equal(call(std::ssize(work)), CBALANCE_NOT_CONVERGED);
        assert_true(logd == balance(h, a).logd);
    }
}

} // namespace
} // namespace cbalance::testing
