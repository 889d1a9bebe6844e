// Families on which sweeps need thousands of passes, or more.
#include "common/expect.hpp"
#include "common/generators.hpp"

using namespace cbalance::testing;

namespace {

constexpr int step_limit = 60;

void add_matrix(const std::string &name, const std::function<Matrix()> &make) {
    for (const int norm : {1, 2}) {
        add_test(name + "_balances_in_norm_" + std::to_string(norm), [=] {
            const Handle h{{"norm", norm}};
            balance_checked(h, make());
            assert_at_most(h.get("newton_steps"), step_limit);
        });
    }
    add_test(name + "_scales", [=] {
        const Handle h;
        scale_checked(h, make());
        assert_at_most(h.get("newton_steps"), step_limit);
    });
}

TEST_FAMILY(hard_families) {
    add_matrix("toeplitz", [] { return tridiagonal_toeplitz(100000, 1, 2, 3); });
    add_matrix("cycle", [] { return weighted_cycle(20000, 5, 1); });
    add_matrix("hessenberg", [] { return hessenberg_of_ones(400); });
    add_matrix("convection", [] { return convection_diffusion(100, 2); });
    for (const int decades : {3, 12})
        add_matrix("cliques_1e-" + std::to_string(decades),
                   [=] { return joined_cliques(40, 25, std::pow(10, -decades), 1); });
    for (const int sigma : {1, 5, 15}) {
        add_matrix("grid_2d_" + std::to_string(sigma), [=] { return grid_2d(80, sigma, 1); });
        add_matrix("grid_3d_" + std::to_string(sigma), [=] { return grid_3d(16, sigma, 1); });
    }
}

// A worst-row error of tol bounds the error in neighbouring factors by about n tol only.
TEST(toeplitz_becomes_symmetric) {
    const Vector logd = balance_checked(Handle(), tridiagonal_toeplitz(100000, 1, 2, 3)).logd;
    for (size_t i = 1; i < logd.size(); ++i)
        assert_near(logd[i - 1] - logd[i], std::log(3) / 2, 1e5 * default_tol);
}

TEST(a_cycle_gets_its_geometric_mean) {
    const Matrix a = weighted_cycle(1000, 20, 1);
    const Vector logd = balance_checked(Handle(), a).logd;
    double mean = 0;
    for (const double value : a.values)
        mean += std::log(value) / a.rows;
    for (const auto &[row, col, value] : entries_of(a))
        assert_near(std::log(value) + logd[col] - logd[row], mean, 1e3 * default_tol);
}

} // namespace
