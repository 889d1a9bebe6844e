/* SLEPc on a convection-diffusion operator, without and with balancing.
 *
 * Central differences for -u_xx - u_yy + b u_x + c u_y on an n by n grid give a matrix whose
 * eigenvalues are real and known. It is so far from normal that Krylov-Schur returns other numbers,
 * with tiny residuals. Balanced, it is symmetric.
 *
 * This path balances exactly, without the guard that cbalance_dgebal has for eigenvectors. So the
 * residuals are checked on the original matrix, as you should check yours.
 *
 * Usage: mpiexec -n 2 example_slepc [-n 100] [-cbalance_monitor] [-eps_...] */
#include <cbalance_petsc.h>
#include <slepceps.h>

#include <math.h>

enum { WANTED = 4 };

/* The cell Peclet numbers b h / 2 and c h / 2. */
static const double peclet[2] = {0.5, 0.3};

static PetscErrorCode assemble(PetscInt n, Mat *A) {
    PetscInt first, last;
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n * n, n * n, 5, NULL, 4,
                           NULL, A));
    PetscCall(MatGetOwnershipRange(*A, &first, &last));
    for (PetscInt row = first; row < last; ++row) {
        PetscCall(MatSetValue(*A, row, row, 4, INSERT_VALUES));
        for (PetscInt axis = 0, stride = 1; axis < 2; ++axis, stride *= n) {
            if (row / stride % n > 0)
                PetscCall(MatSetValue(*A, row, row - stride, -1 - peclet[axis], INSERT_VALUES));
            if (row / stride % n < n - 1)
                PetscCall(MatSetValue(*A, row, row + stride, -1 + peclet[axis], INSERT_VALUES));
        }
    }
    PetscCall(MatAssemblyBegin(*A, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*A, MAT_FINAL_ASSEMBLY));
    return 0;
}

/* The largest eigenvalues, in descending order. */
static PetscErrorCode closed_form(PetscInt n, double *largest) {
    double all[WANTED * WANTED];
    for (int k = 0; k < WANTED * WANTED; ++k) {
        const int mode[2] = {k % WANTED + 1, k / WANTED + 1};
        all[k] = 4;
        for (int axis = 0; axis < 2; ++axis)
            all[k] += 2 * sqrt(1 - peclet[axis] * peclet[axis]) *
                      cos(mode[axis] * PETSC_PI / (double)(n + 1));
    }
    PetscCall(PetscSortReal(WANTED * WANTED, all));
    for (int k = 0; k < WANTED; ++k)
        largest[k] = all[WANTED * WANTED - 1 - k];
    return 0;
}

/* |A v - lambda v| / |A|, for v = v[0] + i v[1] of length 1. */
static PetscErrorCode residual_of(Mat A, const double lambda[2], Vec v[2], double *residual) {
    Vec w;
    double size, parts[2];
    PetscCall(VecDuplicate(v[0], &w));
    for (int part = 0; part < 2; ++part) {
        PetscCall(MatMult(A, v[part], w));
        PetscCall(VecAXPY(w, -lambda[0], v[part]));
        PetscCall(VecAXPY(w, part == 0 ? lambda[1] : -lambda[1], v[1 - part]));
        PetscCall(VecNorm(w, NORM_2, &parts[part]));
    }
    PetscCall(MatNorm(A, NORM_INFINITY, &size));
    *residual = hypot(parts[0], parts[1]) / size;
    return VecDestroy(&w);
}

/* Solves B, which is A balanced by logd if that is not NULL. Gives the worst error and residual. */
static PetscErrorCode solve(Mat A, Mat B, Vec logd, const double *exact, double worst[2]) {
    EPS eps;
    Vec v[2];
    PetscInt found;
    PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
    PetscCall(EPSSetOperators(eps, B, NULL));
    PetscCall(EPSSetProblemType(eps, EPS_NHEP));
    PetscCall(EPSSetWhichEigenpairs(eps, EPS_LARGEST_REAL));
    PetscCall(EPSSetDimensions(eps, WANTED, 32, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(eps, 1e-12, 300));
    PetscCall(EPSSetFromOptions(eps));
    PetscCall(EPSSolve(eps));
    PetscCall(EPSGetConverged(eps, &found));
    PetscCall(MatCreateVecs(A, &v[0], &v[1]));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s balancing\n  %-29s %-14s %-8s %s\n",
                          logd ? "With" : "Without", "eigenvalue", "exact", "error",
                          "residual on A"));
    worst[0] = worst[1] = found < WANTED ? INFINITY : 0;
    for (int k = 0; k < WANTED && k < found; ++k) {
        double lambda[2], residual = 0;
        PetscCall(EPSGetEigenpair(eps, k, &lambda[0], &lambda[1], v[0], v[1]));
        if (logd)
            PetscCall(CBalanceBackTransform(logd, v[0], v[1]));
        PetscCall(residual_of(A, lambda, v, &residual));
        const double error = hypot(lambda[0] - exact[k], lambda[1]) / exact[k];
        PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  %.12f%+.11fi %.12f %.2e %.2e\n", lambda[0],
                              lambda[1], exact[k], error, residual));
        worst[0] = fmax(worst[0], error);
        worst[1] = fmax(worst[1], residual);
    }
    if (found < WANTED)
        PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  only %d of %d converged\n", (int)found, WANTED));
    PetscCall(VecDestroy(&v[0]));
    PetscCall(VecDestroy(&v[1]));
    return EPSDestroy(&eps);
}

int main(int argc, char **argv) {
    PetscInt n = 100;
    Mat A, B;
    Vec logd;
    CBalance cb;
    double exact[WANTED], plain[2], balanced[2];
    PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-n", &n, NULL));
    PetscCheck(n >= 8 && n <= 46340, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE,
               "-n must be from 8 to 46340");
    PetscCall(assemble(n, &A));
    PetscCall(closed_form(n, exact));
    PetscCall(solve(A, A, NULL, exact, plain));

    PetscCall(MatCreateVecs(A, NULL, &logd));
    PetscCall(CBalanceCreate(PETSC_COMM_WORLD, &cb));
    PetscCall(CBalanceSet(cb, "norm", 2));
    PetscCall(CBalanceSetFromOptions(cb));
    PetscCall(CBalanceBalance(cb, A, logd));
    PetscCall(CBalanceDestroy(&cb));
    PetscCall(MatDuplicate(A, MAT_COPY_VALUES, &B));
    PetscCall(CBalanceApplyBalance(B, logd));
    PetscCall(solve(A, B, logd, exact, balanced));

    PetscCall(VecDestroy(&logd));
    PetscCall(MatDestroy(&A));
    PetscCall(MatDestroy(&B));
    PetscCall(SlepcFinalize());
    return balanced[0] < 1e-10 && balanced[1] < 1e-8 ? 0 : 1;
}
