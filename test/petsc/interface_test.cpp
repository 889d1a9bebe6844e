// Options, monitors, the KSP, and the routines that use the factors.
#include "petsc/fixtures.hpp"

#include <petsc/private/petscimpl.h>

using namespace cbalance::testing;

namespace {

struct Log {
    Vector newton_residuals;
    bool fails = false;
};

PetscErrorCode record(CBalance, const char *phase, PetscInt, PetscReal residual, void *context) {
    Log &log = *static_cast<Log *>(context);
    if (std::string(phase) == "newton")
        log.newton_residuals.push_back(residual);
    return static_cast<PetscErrorCode>(log.fails && !log.newton_residuals.empty() ? PETSC_ERR_USER
                                                                                  : 0);
}

TEST(the_monitor_sees_each_step_and_can_end_the_call) {
    const Spread spread(grid_2d(70, 2, 1));
    for_each_path([&](bool distributed) {
        const Solver solver(distributed);
        Log log;
        ok(CBalanceMonitorSet(solver, record, &log));
        ok(solver.balance(spread));
        assert_true(solver.get("newton_steps") > 1);
        assert_int_equal(log.newton_residuals.size(),
                         static_cast<size_t>(solver.get("newton_steps")));
        assert_at_most(log.newton_residuals.back(), default_tol);
        log = {{}, own_rank() == rank_count() - 1};
        expect_error(PETSC_ERR_USER, "the monitor failed", [&] { return solver.balance(spread); });
        log.fails = false;
        ok(solver.balance(spread));
    });
}

TEST(options_come_from_the_database_under_a_prefix) {
    const Matrix a = grid_2d(30, 2, 1);
    const Spread spread(a);
    for (const std::string type : {"gamg", "bjacobi", "jacobi"}) {
        note_case(type);
        ok(PetscOptionsInsertString(
            nullptr,
            ("-my_cbalance_tol 1e-10 -my_cbalance_norm 2 -my_cbalance_distributed -my_cbalance_abs "
             "-my_cbalance_diagonal_first false -my_cbalance_view -my_cbalance_pc_type " +
             type)
                .c_str()));
        const Solver solver(false);
        assert_true(solver.get("tol") == default_tol);
        ok(CBalanceSetOptionsPrefix(solver, "my_"));
        ok(CBalanceSetFromOptions(solver));
        ok(solver.balance(spread));
        assert_at_most(check_balance(a, gather(spread.logx), {2}).residual, 1e-10);
        KSP ksp = nullptr;
        PC pc = nullptr;
        PCType used = nullptr;
        ok(CBalanceGetKSP(solver, &ksp));
        ok(KSPGetPC(ksp, &pc));
        ok(PCGetType(pc, &used));
        assert_true(used == type && solver.get("abs") == 1 && solver.get("chain_builds") > 0);
    }
    ok(PetscOptionsSetValue(nullptr, "-bad_cbalance_tol", "soon"));
    const Solver solver;
    ok(CBalanceSetOptionsPrefix(solver, "bad_"));
    expect_error(PETSC_ERR_ARG_OUTOFRANGE, "soon", [&] { return CBalanceSetFromOptions(solver); });
}

TEST(the_linear_solver_takes_the_usual_options) {
    const Matrix a = grid_2d(24, 3, 1);
    const Spread spread(a), smaller(grid_2d(20, 3, 1));
    const std::vector<std::string> choices{
        "-cbalance_ksp_type gmres",
        "-cbalance_ksp_type bcgs",
        "-cbalance_ksp_norm_type none",
        "-cbalance_ksp_rtol 1e-6",
        "-cbalance_ksp_converged_rate",
        "-cbalance_ksp_type preonly -cbalance_pc_type redundant",
        "-cbalance_ksp_error_if_not_converged -cbalance_pc_type bjacobi"};
    for (const std::string &choice : choices) {
        note_case(choice);
        PetscOptions options = nullptr;
        ok(PetscOptionsCreate(&options));
        ok(PetscOptionsInsertString(options, (choice + " -cbalance_diagonal_first 0").c_str()));
        ok(PetscOptionsPush(options));
        {
            const Solver solver;
            for (const Spread *problem : {&spread, &spread, &smaller}) {
                ok(solver.balance(*problem));
                assert_at_most(check_balance(problem->a, gather(problem->logx)).residual,
                               default_tol);
                assert_at_most(solver.get("newton_steps"), 10);
            }
        }
        ok(PetscOptionsPop());
        ok(PetscOptionsDestroy(&options));
    }
}

TEST(one_solver_serves_matrices_of_any_size) {
    const Solver solver;
    for (const size_t side : {40U, 25U, 45U}) {
        const Matrix a = grid_2d(side, 2, side);
        const Spread spread(a);
        ok(solver.scale(spread));
        assert_at_most(scale_residual(a, {}, gather(spread.logx), gather(spread.logy)),
                       default_tol);
    }
}

TEST(an_expander_needs_no_multigrid) {
    const Spread spread(random_irreducible(5000, 8, 1, 1));
    const Solver solver;
    ok(solver.balance(spread));
    assert_true(solver.get("chain_builds") == 0);
}

TEST(a_warm_start_at_the_answer_takes_no_step) {
    const Spread spread(grid_2d(30, 2, 1));
    for_each_path([&](bool distributed) {
        const Solver cold(distributed, {{"norm", 2}, {"tol", 1e-10}}),
            warm(distributed, {{"norm", 2}, {"warm_start", 1}});
        ok(cold.balance(spread));
        ok(warm.balance(spread));
        assert_true(warm.get("newton_steps") == 0 && warm.get("sweeps") <= 1);
        ok(cold.scale(spread));
        ok(warm.scale(spread));
        assert_true(warm.get("newton_steps") == 0 && warm.get("sweeps") <= 1);
    });
}

TEST(applying_makes_petsc_forget_the_old_values) {
    const Matrix a = grid_2d(6, 1, 1);
    const Spread spread(a);
    PetscObjectState before = 0, after = 0;
    ok(PetscObjectStateGet(reinterpret_cast<PetscObject>(spread.mat), &before));
    ok(CBalanceApplyScale(spread.mat, spread.logx, spread.logy));
    ok(PetscObjectStateGet(reinterpret_cast<PetscObject>(spread.mat), &after));
    assert_true(after > before);
    ok(VecSet(spread.c, std::exp(-14)));
    ok(MatMult(spread.mat, spread.c, spread.r));
    assert_at_most(max_difference(gather(spread.r), row_sums(a)), 1e-13);
}

// The Toeplitz matrix (1, 0, 1e6) has the eigenvectors 1000^-j sin(j t), and 1000^j sin(j t) on the left.
TEST(eigenvectors_come_back_although_the_factors_overflow) {
    const size_t n = 400;
    const Matrix a = tridiagonal_toeplitz(n, 1, 0, 1e6);
    const Spread spread(a);
    ok(Solver(true, {{"tol", 1e-12}}).balance(spread));
    const double t = 100 * std::acos(-1.0) / (n + 1), value = 2000 * std::cos(t);
    Vector sines(n);
    for (size_t j = 0; j < n; ++j)
        sines[j] = std::sin(t * static_cast<double>(j + 1));
    for (const bool left : {false, true}) {
        scatter(sines, spread.r);
        ok(VecCopy(spread.r, spread.c));
        ok(VecScale(spread.c, 0.75));
        ok((left ? CBalanceBackTransformLeft : CBalanceBackTransform)(spread.logx, spread.r,
                                                                      spread.c));
        const Vector real = gather(spread.r), imaginary = gather(spread.c);
        Vector product(n, 0);
        for (const Entry &entry : entries_of(left ? transpose(a) : a))
            product[entry.row] += entry.value * real[entry.col];
        double squares = 0;
        for (size_t j = 0; j < n; ++j) {
            assert_near(product[j], value * real[j], 1e-6);
            assert_near(imaginary[j], 0.75 * real[j], 1e-15);
            squares += real[j] * real[j];
        }
        assert_near(squares, 0.64, 1e-14);
    }
}

} // namespace
