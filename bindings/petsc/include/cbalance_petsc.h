/* cbalance for PETSc: balancing and scaling of distributed MATAIJ matrices.
 * SPDX-License-Identifier: BSD-3-Clause
 *
 * PETSc must have real scalars in double precision. Every routine returns a PETSc error code. Those
 * that take a Mat or a Vec are collective, and the setters are logically collective.
 *
 * Bad input raises the same error on every rank, and nothing is written:
 *   PETSC_ERR_FP              NaN or infinity
 *   PETSC_ERR_ARG_SIZ         global or local sizes that do not match
 *   PETSC_ERR_ARG_INCOMP      row and column targets with different totals
 *   PETSC_ERR_ARG_WRONG       an empty row or column, or a matrix of another type
 *   PETSC_ERR_ARG_OUTOFRANGE  a negative target or entry, or a bad value of an option
 * Messages count rows and columns from 0. PETSc's default handler returns from such an error on rank 0
 * alone; to go on after one, push PetscReturnErrorHandler first. */
#ifndef CBALANCE_PETSC_H
#define CBALANCE_PETSC_H

#include <cbalance.h>
#include <petscksp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The options, and what the last call found. It is not a PetscObject. */
typedef struct CBalanceContext *CBalance;

CBALANCE_API PetscErrorCode CBalanceCreate(MPI_Comm comm, CBalance *cb);
CBALANCE_API PetscErrorCode CBalanceDestroy(CBalance *cb);

/* ---- Solving ----------------------------------------------------------------------------------
 * A is assembled, and is never written. Vectors for rows have the layout of its rows, and vectors
 * for columns that of its columns, as MatCreateVecs gives them. */

/*     b_ij = a_ij exp(logd_j - logd_i),   that is, B = D^-1 A D,
 * such that row i and column i of B have equal p-norms, the diagonal left out. Each rank must own the
 * same rows as columns. With warm_start, logd also holds the starting point. */
CBALANCE_API PetscErrorCode CBalanceBalance(CBalance cb, Mat A, Vec logd);

/*     b_ij = a_ij exp(logx_i + logy_j),   that is, B = X A Y, for an m by n matrix,
 * such that |b_ij|^p sums to r_i over row i and to c_j over column j. r = c = NULL means r_i = 1,
 * c_j = m / n. A zero target gets -INFINITY. A finite row_penalty or col_penalty makes that margin
 * soft, as in cbalance.h. */
CBALANCE_API PetscErrorCode CBalanceScale(CBalance cb, Mat A, Vec r, Vec c, Vec logx, Vec logy);

/* ---- Using the factors ------------------------------------------------------------------------ */

/* Replace A by B, with no overflow on the way. If an entry of B would overflow, A is left as it is. */
CBALANCE_API PetscErrorCode CBalanceApplyBalance(Mat A, Vec logd);
CBALANCE_API PetscErrorCode CBalanceApplyScale(Mat A, Vec logx, Vec logy);

/* Turn the eigenvector vr + i vi of B = D^-1 A D into one of A, of 2-norm 1. vi may be NULL. */
CBALANCE_API PetscErrorCode CBalanceBackTransform(Vec logd, Vec vr, Vec vi);
CBALANCE_API PetscErrorCode CBalanceBackTransformLeft(Vec logd, Vec vr, Vec vi);

/* ---- The outcome ------------------------------------------------------------------------------
 * Unlike KSP's, a negative reason raises PETSC_ERR_NOT_CONVERGED unless that is turned off. */
typedef enum {
    CBALANCE_CONVERGED_TOL = 1,        /* The residual, recomputed from the factors, meets tol. */
    CBALANCE_CONVERGED_ITERATING = 0,  /* No call has finished. */
    CBALANCE_DIVERGED_TOL = -1,        /* A limit or a stall. The best iterate is returned. */
    CBALANCE_DIVERGED_INFEASIBLE = -2, /* No scaling exists, even in the limit. */
    CBALANCE_DIVERGED_REDUCIBLE = -3   /* The distributed code does not balance such a matrix. */
} CBalanceConvergedReason;

CBALANCE_API PetscErrorCode CBalanceGetConvergedReason(CBalance cb,
                                                       CBalanceConvergedReason *reason);
CBALANCE_API PetscErrorCode CBalanceSetErrorIfNotConverged(CBalance cb, PetscBool flag);
/* What the last call had to say; "" after a plain success. Valid until the next call on cb. */
CBALANCE_API PetscErrorCode CBalanceGetMessage(CBalance cb, const char **message);
/* An option, or a statistic of the last call such as "residual" or "newton_steps". */
CBALANCE_API PetscErrorCode CBalanceGet(CBalance cb, const char *name, PetscReal *value);
/* Collective. viewer is an ASCII one, or NULL for the standard output. */
CBALANCE_API PetscErrorCode CBalanceView(CBalance cb, PetscViewer viewer);

/* ---- Options ----------------------------------------------------------------------------------
 * As in cbalance.h: tol, norm, abs, skip_empty, rescale_cols, row_penalty, col_penalty, warm_start,
 * max_steps, max_seconds and threads (here 1 by default), and for libcbalance on one rank, method, solver and seed. */
CBALANCE_API PetscErrorCode CBalanceSet(CBalance cb, const char *option, PetscReal value);
CBALANCE_API PetscErrorCode CBalanceSetString(CBalance cb, const char *option, const char *value);

/* Reads -cbalance_<option>, -cbalance_distributed, -cbalance_diagonal_first, -cbalance_monitor,
 * -cbalance_converged_reason, -cbalance_view, -cbalance_error_if_not_converged, and the options of
 * the linear solver, such as -cbalance_pc_type. A prefix goes before cbalance_. */
CBALANCE_API PetscErrorCode CBalanceSetFromOptions(CBalance cb);
CBALANCE_API PetscErrorCode CBalanceSetOptionsPrefix(CBalance cb, const char *prefix);

/* Whether one rank runs the distributed code too, and not libcbalance. */
CBALANCE_API PetscErrorCode CBalanceSetDistributed(CBalance cb, PetscBool flag);
/* The solver of the Newton systems, which cb owns. A call replaces its operators, and uses a test
 * of convergence that follows the Newton steps unless you set rtol. By default it runs only once Jacobi's
 * preconditioner has proved slow. */
CBALANCE_API PetscErrorCode CBalanceGetKSP(CBalance cb, KSP *ksp);
CBALANCE_API PetscErrorCode CBalanceSetDiagonalFirst(CBalance cb, PetscBool flag);

/* monitor runs on every rank after each step, and NULL removes it. An error from it on any rank ends the
 * call on all. phase is as for cbalance_set_progress. */
typedef PetscErrorCode (*CBalanceMonitor)(CBalance cb, const char *phase, PetscInt step,
                                          PetscReal residual, void *context);
CBALANCE_API PetscErrorCode CBalanceMonitorSet(CBalance cb, CBalanceMonitor monitor, void *context);

#ifdef __cplusplus
}
#endif

#endif
