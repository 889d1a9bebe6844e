/* cbalance: balancing and scaling of sparse matrices.
 * SPDX-License-Identifier: BSD-3-Clause
 *
 * Names are cbalance_<s|d|c|z><routine>, for float, double, and their complex twins. Complex values
 * are interleaved (real, imaginary) pairs, passed as void pointers, and count by their modulus.
 * Routines take int32_t indices, and their _64 twins int64_t.
 *
 * Sparse matrices are in compressed rows:
 *   rowptr  in, rows + 1. Never decreases. rowptr[0], 0 or 1, is the base of every index, also of
 *           those that come back. With layout=csc: columns + 1 entries, and colind holds rows.
 *   colind  in, nnz = rowptr[rows] - rowptr[0]. In any order; duplicates are summed.
 *   a       in, nnz. Finite. Stored zeros count as absent.
 * Rows (for scaling, rows plus columns) number less than 2^31 - 1 in both index widths.
 *
 * Workspace:
 *   work = NULL, lwork = 0   the library allocates what it needs.
 *   lwork = -1               work[0] gets the number of doubles needed, for the handle's present
 *                            options. Of the arrays, only rowptr is read.
 *   otherwise                all scratch comes from work[0 .. lwork - 1].
 *
 * The library never prints, exits or throws, and keeps no global state. Threads may call it at the
 * same time, each with its own handle or with none. */
#ifndef CBALANCE_H
#define CBALANCE_H

#include <stddef.h>
#include <stdint.h>

#define CBALANCE_VERSION_MAJOR 1
#define CBALANCE_VERSION_MINOR 3
#define CBALANCE_VERSION_PATCH 0

#if defined(__GNUC__)
#define CBALANCE_API __attribute__((visibility("default")))
#else
#define CBALANCE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses ---------------------------------------------------------------------------------
 * A status of -i says that argument i is bad, and the handle's message names the entry. No array is
 * then written, except that xgebal's outputs say that nothing was done. */
enum {
    CBALANCE_OK = 0,            /* The factors meet tol, by a residual recomputed from them. */
    CBALANCE_NOT_CONVERGED = 1, /* A limit was reached. The best finite iterate is returned. */
    CBALANCE_INFEASIBLE = 2,    /* No solution, even within tol. The handle holds a witness. */
    CBALANCE_CANCELLED = 3,     /* The callback asked to stop. The best iterate is returned. */
    CBALANCE_OUT_OF_MEMORY = 4  /* Nothing leaks, and the handle stays usable. */
};

/* A few words for a status, and the library's version as "1.3.0". Both strings are static. */
CBALANCE_API const char *cbalance_status_string(int status);
CBALANCE_API const char *cbalance_version(void);

/* ---- The handle -------------------------------------------------------------------------------
 * It holds the options, what the last call found, and the pattern analysis and sparsifier chain,
 * which later calls on the same pattern reuse. NULL stands for the default options. */
typedef struct cbalance_handle cbalance_handle;

CBALANCE_API int cbalance_create(cbalance_handle **h);
CBALANCE_API void cbalance_destroy(cbalance_handle *h);

/* As cbalance_create, but the handle, and all that cbalance allocates in calls on it, come from
 * allocate (which behaves as malloc) and go back through release, on the caller's thread. */
typedef void *(*cbalance_allocate_fn)(void *user, size_t bytes);
typedef void (*cbalance_release_fn)(void *user, void *memory);
CBALANCE_API int cbalance_create_with_allocator(cbalance_handle **h, cbalance_allocate_fn allocate,
                                                cbalance_release_fn release, void *user);

/* Set an option. cbalance_set_string takes any option: a word, or a number with a decimal point. */
CBALANCE_API int cbalance_set(cbalance_handle *h, const char *option, double value);
CBALANCE_API int cbalance_set_string(cbalance_handle *h, const char *option, const char *value);

/* Read an option, or a statistic of the last call. cbalance_get_string reads the options whose
 * values are words, as static strings; cbalance_get gives the word's place in its list, from 0. */
CBALANCE_API int cbalance_get(const cbalance_handle *h, const char *option_or_statistic,
                              double *value);
CBALANCE_API int cbalance_get_string(const cbalance_handle *h, const char *option,
                                     const char **value);

/* Read a list that the last call left, in that call's index base. *count gets its length, and
 * indices its first min(capacity, *count) entries; indices may be NULL if capacity is 0.
 *
 *   witness_rows, witness_cols      After CBALANCE_INFEASIBLE. The statistic deficit is the sum of
 *                                   these rows' targets less the sum of these columns'. If it is
 *                                   positive, the rows have entries in these columns only; if
 *                                   negative, the columns have entries in these rows only. With
 *                                   signed=1 that holds for the positive entries, and its converse
 *                                   for the negative ones.
 *   unsolved_rows, unsolved_cols    After CBALANCE_INFEASIBLE, the connected parts that have no
 *                                   solution. Their log factors are 0; the other parts are solved.
 *   vanishing_rows, vanishing_cols  Row and column of each entry that vanishes in the limit.
 *   row_blocks, col_blocks          The irreducible block of each row and column; base - 1 for
 *                                   those that are unsolved or have a zero target. */
CBALANCE_API int cbalance_get_indices(const cbalance_handle *h, const char *list, int64_t *indices,
                                      int64_t capacity, int64_t *count);

/* What the last call had to say; "" after a plain success. Valid until the next call on h. */
CBALANCE_API const char *cbalance_message(const cbalance_handle *h);

/* The names of the options and statistics, from index 0 until NULL, and a line on what one means
 * (NULL for an unknown name). The strings are static. */
CBALANCE_API const char *cbalance_option_name(int index);
CBALANCE_API const char *cbalance_statistic_name(int index);
CBALANCE_API const char *cbalance_describe(const char *option_or_statistic);

/* progress runs on the caller's thread after each step, and now and then inside long ones. phase
 * is a static string, such as "analysis", "sweeps" or "newton"; residual is INFINITY until one is
 * known. A result other than 0 cancels. It must return, and must not use h. NULL removes it. */
typedef int (*cbalance_progress_fn)(void *user, const char *phase, int64_t step, double residual);
CBALANCE_API int cbalance_set_progress(cbalance_handle *h, cbalance_progress_fn progress,
                                       void *user);

/* ---- Balancing --------------------------------------------------------------------------------
 *     b_ij = a_ij exp(logd_j - logd_i),   that is, B = D^-1 A D,
 * such that row i and column i of B have equal p-norms, the diagonal left out.
 *   logd  out, n. With warm_start=1 it also holds the starting point.
 * A reducible matrix is balanced inside its irreducible blocks, and the blocks are offset until the
 * entries between them sum to at most tol times the others. */
CBALANCE_API int cbalance_sbalance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                   const int32_t *colind, const float *a, double *logd,
                                   double *work, int64_t lwork);
CBALANCE_API int cbalance_dbalance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                   const int32_t *colind, const double *a, double *logd,
                                   double *work, int64_t lwork);
CBALANCE_API int cbalance_cbalance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                   const int32_t *colind, const void *a, double *logd, double *work,
                                   int64_t lwork);
CBALANCE_API int cbalance_zbalance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                   const int32_t *colind, const void *a, double *logd, double *work,
                                   int64_t lwork);
CBALANCE_API int cbalance_sbalance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                      const int64_t *colind, const float *a, double *logd,
                                      double *work, int64_t lwork);
CBALANCE_API int cbalance_dbalance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                      const int64_t *colind, const double *a, double *logd,
                                      double *work, int64_t lwork);
CBALANCE_API int cbalance_cbalance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                      const int64_t *colind, const void *a, double *logd,
                                      double *work, int64_t lwork);
CBALANCE_API int cbalance_zbalance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                      const int64_t *colind, const void *a, double *logd,
                                      double *work, int64_t lwork);

/* ---- Scaling ----------------------------------------------------------------------------------
 *     b_ij = a_ij exp(logx_i + logy_j),   that is, B = X A Y, for an m by n matrix,
 * such that |b_ij|^p sums to r_i over row i and to c_j over column j.
 *   r, c        in, m and n. Finite and not negative. Both NULL means r_i = 1, c_j = m / n.
 *               With symmetric=1, c is NULL or equal to r.
 *   logx, logy  out, m and n. -INFINITY where the target is 0. With warm_start=1 they also hold
 *               the starting point. With symmetric=1 they may be the same array.
 * A negative real entry is refused, unless abs=1 takes its magnitude, or signed=1 asks for GRAS:
 *     b_ij = a_ij / exp(logx_i + logy_j)   where a_ij < 0.
 * r and c, of either sign, are then signed sums, and all factors are finite.
 *
 * A finite row_penalty or col_penalty, rho_r or rho_c, makes that margin soft. With p = 1, B minimises
 *     KL(B | A) + rho_r KL(B 1 | r) + rho_c KL(B' 1 | c),   KL(u | v) = sum u log(u / v) - u + v,
 * and the totals may differ. For any p, row i then sums to r_i exp(-p logx_i / rho_r) within tol, and
 * columns likewise. With the penalty 0, the log factors of that side are 0. Only xscale and xgescale take
 * soft margins, without signed=1 or method=oracle; to the other solvers h is then a bad argument. */
CBALANCE_API int cbalance_sscale(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const float *a, const double *r,
                                 const double *c, double *logx, double *logy, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_dscale(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const double *a, const double *r,
                                 const double *c, double *logx, double *logy, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_cscale(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const void *a, const double *r,
                                 const double *c, double *logx, double *logy, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_zscale(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const void *a, const double *r,
                                 const double *c, double *logx, double *logy, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_sscale_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const float *a, const double *r,
                                    const double *c, double *logx, double *logy, double *work,
                                    int64_t lwork);
CBALANCE_API int cbalance_dscale_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const double *a, const double *r,
                                    const double *c, double *logx, double *logy, double *work,
                                    int64_t lwork);
CBALANCE_API int cbalance_cscale_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const void *a, const double *r,
                                    const double *c, double *logx, double *logy, double *work,
                                    int64_t lwork);
CBALANCE_API int cbalance_zscale_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const void *a, const double *r,
                                    const double *c, double *logx, double *logy, double *work,
                                    int64_t lwork);

/* The same for a dense matrix, which needs no index arrays. The option layout is not read.
 *   a     in, lda by n, by columns: a_ij is a[(i - 1) + (j - 1) lda]. Zeros are absent entries.
 *   lda   at least max(1, m).
 * Indices in messages and lists count from 1, as in LAPACK. For a matrix that is stored by rows, exchange
 * m and n, r and c, logx and logy, and the two penalties. A matrix of real doubles with lda = m is read in place if norm is 1
 * and no entry reaches 2^800, or if norm is 2 and the nonzero ones lie between 2^-400 and 2^400 in size.
 * With log_input, norm must be 1 and no entry beyond 1e100 in size, so none -Inf; the solver then keeps
 * the exponentials in an array of its own. Any other matrix is copied. */
CBALANCE_API int cbalance_sgescale(cbalance_handle *h, int32_t m, int32_t n, const float *a,
                                   int32_t lda, const double *r, const double *c, double *logx,
                                   double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_dgescale(cbalance_handle *h, int32_t m, int32_t n, const double *a,
                                   int32_t lda, const double *r, const double *c, double *logx,
                                   double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_cgescale(cbalance_handle *h, int32_t m, int32_t n, const void *a,
                                   int32_t lda, const double *r, const double *c, double *logx,
                                   double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_zgescale(cbalance_handle *h, int32_t m, int32_t n, const void *a,
                                   int32_t lda, const double *r, const double *c, double *logx,
                                   double *logy, double *work, int64_t lwork);

/* ---- The interior point method ----------------------------------------------------------------
 * The same problems, arguments and results, by following the central path of an exponential-cone
 * barrier. Its steps hardly grow in number with the size of the factors. The option method is not
 * read. Unless ipm_finish=0, a few Newton steps bring the lightest rows to tol. */
CBALANCE_API int cbalance_sipm_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                       const int32_t *colind, const float *a, double *logd,
                                       double *work, int64_t lwork);
CBALANCE_API int cbalance_dipm_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                       const int32_t *colind, const double *a, double *logd,
                                       double *work, int64_t lwork);
CBALANCE_API int cbalance_cipm_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                       const int32_t *colind, const void *a, double *logd,
                                       double *work, int64_t lwork);
CBALANCE_API int cbalance_zipm_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                       const int32_t *colind, const void *a, double *logd,
                                       double *work, int64_t lwork);
CBALANCE_API int cbalance_sipm_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                          const int64_t *colind, const float *a, double *logd,
                                          double *work, int64_t lwork);
CBALANCE_API int cbalance_dipm_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                          const int64_t *colind, const double *a, double *logd,
                                          double *work, int64_t lwork);
CBALANCE_API int cbalance_cipm_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                          const int64_t *colind, const void *a, double *logd,
                                          double *work, int64_t lwork);
CBALANCE_API int cbalance_zipm_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                          const int64_t *colind, const void *a, double *logd,
                                          double *work, int64_t lwork);

CBALANCE_API int cbalance_sipm_scale(cbalance_handle *h, int32_t m, int32_t n,
                                     const int32_t *rowptr, const int32_t *colind, const float *a,
                                     const double *r, const double *c, double *logx, double *logy,
                                     double *work, int64_t lwork);
CBALANCE_API int cbalance_dipm_scale(cbalance_handle *h, int32_t m, int32_t n,
                                     const int32_t *rowptr, const int32_t *colind, const double *a,
                                     const double *r, const double *c, double *logx, double *logy,
                                     double *work, int64_t lwork);
CBALANCE_API int cbalance_cipm_scale(cbalance_handle *h, int32_t m, int32_t n,
                                     const int32_t *rowptr, const int32_t *colind, const void *a,
                                     const double *r, const double *c, double *logx, double *logy,
                                     double *work, int64_t lwork);
CBALANCE_API int cbalance_zipm_scale(cbalance_handle *h, int32_t m, int32_t n,
                                     const int32_t *rowptr, const int32_t *colind, const void *a,
                                     const double *r, const double *c, double *logx, double *logy,
                                     double *work, int64_t lwork);
CBALANCE_API int cbalance_sipm_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                        const int64_t *rowptr, const int64_t *colind,
                                        const float *a, const double *r, const double *c,
                                        double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_dipm_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                        const int64_t *rowptr, const int64_t *colind,
                                        const double *a, const double *r, const double *c,
                                        double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_cipm_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                        const int64_t *rowptr, const int64_t *colind, const void *a,
                                        const double *r, const double *c, double *logx,
                                        double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_zipm_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                        const int64_t *rowptr, const int64_t *colind, const void *a,
                                        const double *r, const double *c, double *logx,
                                        double *logy, double *work, int64_t lwork);

/* ---- Nonlinear flows --------------------------------------------------------------------------
 *     sum_j a_ij exp(x_i - x_j) - sum_j a_ji exp(x_j - x_i) = demand_i,
 * that is, flows whose outflow minus inflow at each vertex is its demand. The diagonal is ignored.
 *   demand  in, n. Finite, of either sign.
 *   x       out, n. With warm_start=1 it also holds the starting point.
 * The error of a vertex is relative to the larger of |demand_i| and its outflow plus inflow. A
 * negative entry is refused unless abs=1, and the option norm is not read. After
 * CBALANCE_INFEASIBLE, witness_rows lists vertices whose demands sum to the statistic deficit: no
 * entry leads out of them if that is positive, and none into them if it is negative. */
CBALANCE_API int cbalance_sflow(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                const int32_t *colind, const float *a, const double *demand,
                                double *x, double *work, int64_t lwork);
CBALANCE_API int cbalance_dflow(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                const int32_t *colind, const double *a, const double *demand,
                                double *x, double *work, int64_t lwork);
CBALANCE_API int cbalance_sflow_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                   const int64_t *colind, const float *a, const double *demand,
                                   double *x, double *work, int64_t lwork);
CBALANCE_API int cbalance_dflow_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                   const int64_t *colind, const double *a, const double *demand,
                                   double *x, double *work, int64_t lwork);

/* ---- SDD matrices -----------------------------------------------------------------------------
 * M is symmetric, has no positive entry off its diagonal, and m_ii >= sum over j != i of |m_ij|,
 * all up to rounding. It may be singular, as a Laplacian is. Both triangles are stored, or one with
 * symmetric=1. The option log_input is not read.
 *
 * Factoring copies M into the handle, which must not be NULL, and builds the oracle's chain with
 * the options samples and seed. The statistic oracle_k then holds k. M stays until the next
 * factoring; if that does not return CBALANCE_OK, the handle holds no matrix. */
CBALANCE_API int cbalance_ssdd_factor(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                      const int32_t *colind, const float *a);
CBALANCE_API int cbalance_dsdd_factor(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                      const int32_t *colind, const double *a);
CBALANCE_API int cbalance_ssdd_factor_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                         const int64_t *colind, const float *a);
CBALANCE_API int cbalance_dsdd_factor_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                         const int64_t *colind, const double *a);

/*     M x = b,   until max_i |b - M x|_i / m_ii <= tol max_i |b_i| / m_ii,
 * for each of nrhs columns, by the method that the option solver names.
 *   b  in, n by nrhs, by columns that lie ldb >= n apart. Finite.
 *   x  out, the same with ldx. It may be b itself.
 * On a connected part where M is singular, x has mean 0, and b must sum to 0 within tol times the
 * sum of its magnitudes; if it does not, the status is CBALANCE_NOT_CONVERGED. */
CBALANCE_API int cbalance_sdd_solve(cbalance_handle *h, int64_t nrhs, const double *b, int64_t ldb,
                                    double *x, int64_t ldx);

/* The box oracle. With q(z) = z'M z / 2 + b'z, each column of z has
 *     max_i |z_i| <= k   and   q(z) <= min { q(y) : max_i |y_i| <= 1 } / 2.
 * The first always holds. The second rests on the chain's random sampling, and is not checked.
 * b and z are as b and x above. Columns that either routine had no time for are 0. */
CBALANCE_API int cbalance_sdd_oracle(cbalance_handle *h, int64_t nrhs, const double *b, int64_t ldb,
                                     double *z, int64_t ldz);

/* ---- The general minimiser --------------------------------------------------------------------
 *     minimise f(x),   until max_i |gradient_i| / hessian_ii <= tol,
 * for a convex f whose Hessian is an SDD matrix as above, and is second-order robust: it changes by
 * a factor of at most e^2 when no x_i moves by more than 1.
 *   rowptr, colind  in. The Hessian's pattern, diagonal included.
 *   x               in and out, n. The start, and then the best point found.
 * function sets *f, gradient (n) and hessian (nnz, in the order of colind), each array unless it
 * is NULL. All are 0 on entry. It runs on the caller's thread, must return, and must not use h. A
 * result other than 0 cancels. A Hessian that is not SDD, or a value that is not finite and that no
 * shorter step avoids, makes function the bad argument.
 * The method is box-constrained Newton, or the paper's iteration with method=oracle. */
typedef int (*cbalance_function_fn)(void *user, const double *x, double *f, double *gradient,
                                    double *hessian);
CBALANCE_API int cbalance_dminimize(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                    const int32_t *colind, cbalance_function_fn function,
                                    void *user, double *x);
CBALANCE_API int cbalance_dminimize_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                       const int64_t *colind, cbalance_function_fn function,
                                       void *user, double *x);

/* ---- Equilibration ----------------------------------------------------------------------------
 *     b_ij = a_ij exp(logx_i + logy_j),   for an m by n matrix of any pattern,
 * such that the largest |b_ij| of every row and column is 1, within tol. It is Ruiz's iteration,
 * and max_steps counts its steps. After the first, no entry exceeds 1.
 *   logx, logy  out, m and n. 0 for an empty row or column, which the message names. Equal for a
 *               symmetric matrix; with symmetric=1, which takes one triangle, they may be the same
 *               array. With warm_start=1 they also hold the starting point.
 * With powers_of_two=1, the factors are rounded at the end to powers of 2, which xapply_scale applies
 * exactly. The status and the residual are those before, and entries change by a factor 2 at most. */
CBALANCE_API int cbalance_sequilibrate(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind, const float *a,
                                       double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_dequilibrate(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind,
                                       const double *a, double *logx, double *logy, double *work,
                                       int64_t lwork);
CBALANCE_API int cbalance_cequilibrate(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind, const void *a,
                                       double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_zequilibrate(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind, const void *a,
                                       double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_sequilibrate_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const float *a, double *logx, double *logy, double *work,
                                          int64_t lwork);
CBALANCE_API int cbalance_dequilibrate_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const double *a, double *logx, double *logy, double *work,
                                          int64_t lwork);
CBALANCE_API int cbalance_cequilibrate_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const void *a, double *logx, double *logy, double *work,
                                          int64_t lwork);
CBALANCE_API int cbalance_zequilibrate_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const void *a, double *logx, double *logy, double *work,
                                          int64_t lwork);

/* ---- Matching ---------------------------------------------------------------------------------
 * A largest set of entries, no two in one row or column, whose moduli have the greatest product, and
 *     b_ij = a_ij exp(logx_i + logy_j),   with |b_ij| = 1 on that set and at most 1 elsewhere.
 * Moving column match_i to place i puts the set on the diagonal, as MC64's job 5 does.
 *   match       out, m. Row i's column, or base - 1 if it has none.
 *   logx, logy  out, m and n. Finite, and 0 for an empty row or column.
 * A structurally singular matrix is no error: the message gives its rank. With symmetric=1, which takes
 * one triangle, logx = logy, and the matched rows are the matched columns. powers_of_two is as above. */
CBALANCE_API int cbalance_smatch(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const float *a, int32_t *match,
                                 double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_dmatch(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const double *a, int32_t *match,
                                 double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_cmatch(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const void *a, int32_t *match, double *logx,
                                 double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_zmatch(cbalance_handle *h, int32_t m, int32_t n, const int32_t *rowptr,
                                 const int32_t *colind, const void *a, int32_t *match, double *logx,
                                 double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_smatch_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const float *a, int64_t *match,
                                    double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_dmatch_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const double *a, int64_t *match,
                                    double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_cmatch_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const void *a, int64_t *match,
                                    double *logx, double *logy, double *work, int64_t lwork);
CBALANCE_API int cbalance_zmatch_64(cbalance_handle *h, int64_t m, int64_t n, const int64_t *rowptr,
                                    const int64_t *colind, const void *a, int64_t *match,
                                    double *logx, double *logy, double *work, int64_t lwork);

/* ---- Applying the factors ---------------------------------------------------------------------
 *     b_ij = a_ij exp(logd_j - logd_i)   or   b_ij = a_ij exp(logx_i + logy_j),
 * for each stored entry, with no overflow or underflow on the way, however large the factors are.
 *   b  out, nnz, in the order of a. It may be a itself.
 * With log_input=1, a holds logarithms and b gets the scaled entries themselves. With signed=1,
 * xapply_scale divides the entries that are negative, once duplicates are summed, by their factors.
 * If an entry of B is too large for its type, the (first) factor argument is refused and b is not
 * written.
 * Unless they fail, these routines leave the handle's statistics, lists and message as they are. */
CBALANCE_API int cbalance_sapply_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                         const int32_t *colind, const float *a, const double *logd,
                                         float *b);
CBALANCE_API int cbalance_dapply_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                         const int32_t *colind, const double *a, const double *logd,
                                         double *b);
CBALANCE_API int cbalance_capply_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                         const int32_t *colind, const void *a, const double *logd,
                                         void *b);
CBALANCE_API int cbalance_zapply_balance(cbalance_handle *h, int32_t n, const int32_t *rowptr,
                                         const int32_t *colind, const void *a, const double *logd,
                                         void *b);
CBALANCE_API int cbalance_sapply_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                            const int64_t *colind, const float *a,
                                            const double *logd, float *b);
CBALANCE_API int cbalance_dapply_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                            const int64_t *colind, const double *a,
                                            const double *logd, double *b);
CBALANCE_API int cbalance_capply_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                            const int64_t *colind, const void *a,
                                            const double *logd, void *b);
CBALANCE_API int cbalance_zapply_balance_64(cbalance_handle *h, int64_t n, const int64_t *rowptr,
                                            const int64_t *colind, const void *a,
                                            const double *logd, void *b);

CBALANCE_API int cbalance_sapply_scale(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind, const float *a,
                                       const double *logx, const double *logy, float *b);
CBALANCE_API int cbalance_dapply_scale(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind,
                                       const double *a, const double *logx, const double *logy,
                                       double *b);
CBALANCE_API int cbalance_capply_scale(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind, const void *a,
                                       const double *logx, const double *logy, void *b);
CBALANCE_API int cbalance_zapply_scale(cbalance_handle *h, int32_t m, int32_t n,
                                       const int32_t *rowptr, const int32_t *colind, const void *a,
                                       const double *logx, const double *logy, void *b);
CBALANCE_API int cbalance_sapply_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const float *a, const double *logx, const double *logy,
                                          float *b);
CBALANCE_API int cbalance_dapply_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const double *a, const double *logx, const double *logy,
                                          double *b);
CBALANCE_API int cbalance_capply_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const void *a, const double *logx, const double *logy,
                                          void *b);
CBALANCE_API int cbalance_zapply_scale_64(cbalance_handle *h, int64_t m, int64_t n,
                                          const int64_t *rowptr, const int64_t *colind,
                                          const void *a, const double *logx, const double *logy,
                                          void *b);

/* ---- Balancing before an eigen-solve ----------------------------------------------------------
 *     B = D^-1 P^T A P D,   with P a permutation and D made of powers of 2.
 * These routines start from LAPACK's classical balancing, and take the exact one, in the 2-norm,
 * only where a guard sees the eigenvalues gain. In xgebal and xgeev the guard solves both ways and
 * compares; in xcsrbal it is a heuristic. With vectors=1, the default, xgebal and xcsrbal also
 * protect the right eigenvectors, and with left_vectors=1 the left ones. guard=0 balances exactly.
 * Letters may be in either case.
 * Scratch comes from the heap, so a workspace query answers 1. If the callback cancels, or
 * max_seconds runs out, the status says so but the results are complete, with the guard cut short.
 *
 * xgebal has the arguments and results of LAPACK's xGEBAL, and LAPACK's xGEBAK undoes it.
 *   job       'N' nothing, 'P' permute, 'S' scale, 'B' both.
 *   a         in and out, lda by n, by columns. Finite. On return B.
 *   ilo, ihi  out. B is upper triangular outside rows and columns ilo to ihi, counted from 1.
 *   scale     out, n. d_j from ilo to ihi; elsewhere the index that j was exchanged with.
 * After a failure too, ilo, ihi and scale describe a. D may be far more ill-conditioned than
 * LAPACK's: do not use it to transform a whole matrix back, as exponentials and Riccati solvers do. */
CBALANCE_API int cbalance_sgebal(cbalance_handle *h, char job, int32_t n, float *a, int32_t lda,
                                 int32_t *ilo, int32_t *ihi, float *scale, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_dgebal(cbalance_handle *h, char job, int32_t n, double *a, int32_t lda,
                                 int32_t *ilo, int32_t *ihi, double *scale, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_cgebal(cbalance_handle *h, char job, int32_t n, void *a, int32_t lda,
                                 int32_t *ilo, int32_t *ihi, float *scale, double *work,
                                 int64_t lwork);
CBALANCE_API int cbalance_zgebal(cbalance_handle *h, char job, int32_t n, void *a, int32_t lda,
                                 int32_t *ilo, int32_t *ihi, double *scale, double *work,
                                 int64_t lwork);

/* xgeev has the arguments and results of LAPACK's xGEEV:   A v = w v   and   u^H A = w u^H.
 *   jobvl, jobvr  'V' computes the left or right eigenvectors, 'N' does not.
 *   a             in, lda by n, by columns. Finite. Unlike LAPACK's, it is not overwritten.
 *   wr, wi or w   out, n. Conjugate pairs are adjacent, the positive imaginary part first.
 *   vl, vr        out, ldvl and ldvr by n, or NULL with a leading dimension of 1 if not wanted.
 *                 Each vector has 2-norm 1 and its largest component real. In s and d, a pair's two
 *                 columns hold the real and imaginary part of its first vector.
 * It solves as LAPACK does. Where exact balancing would differ, it solves again, and takes that
 * result if its error bounds show LAPACK's to be wrong. Every vector is checked on A, and repaired
 * if need be. The statistic value_error bounds the eigenvalues' error, to first order; it is NaN
 * after a single solve, unless measure_error=1. If the QR iteration fails, the status is
 * CBALANCE_NOT_CONVERGED and the statistic unconverged is LAPACK's INFO. */
CBALANCE_API int cbalance_sgeev(cbalance_handle *h, char jobvl, char jobvr, int32_t n, float *a,
                                int32_t lda, float *wr, float *wi, float *vl, int32_t ldvl,
                                float *vr, int32_t ldvr, double *work, int64_t lwork);
CBALANCE_API int cbalance_dgeev(cbalance_handle *h, char jobvl, char jobvr, int32_t n, double *a,
                                int32_t lda, double *wr, double *wi, double *vl, int32_t ldvl,
                                double *vr, int32_t ldvr, double *work, int64_t lwork);
CBALANCE_API int cbalance_cgeev(cbalance_handle *h, char jobvl, char jobvr, int32_t n, void *a,
                                int32_t lda, void *w, void *vl, int32_t ldvl, void *vr,
                                int32_t ldvr, double *work, int64_t lwork);
CBALANCE_API int cbalance_zgeev(cbalance_handle *h, char jobvl, char jobvr, int32_t n, void *a,
                                int32_t lda, void *w, void *vl, int32_t ldvl, void *vr,
                                int32_t ldvr, double *work, int64_t lwork);

/* xcsrbal is xgebal for a sparse matrix:   b_kl = a[perm_k, perm_l] 2^(exponent_l - exponent_k).
 *   perm      out, n. Makes B block upper triangular, with irreducible diagonal blocks.
 *   nblocks   out. Their number; without 'P' or 'B', all is one block.
 *   blockptr  out, n + 1. Block k has rows and columns blockptr[k] to blockptr[k + 1] - 1.
 *   exponent  out, n.
 *   browptr, bcolind, b  out, as long as rowptr, colind and a, and apart from them; or all NULL. B
 *             in the same layout and base, with ascending indices. Duplicates and zeros are kept.
 * Its guard factors with KLU. If that would take more than guard_flops, the classical result is
 * kept, and the message says so. */
CBALANCE_API int cbalance_scsrbal(cbalance_handle *h, char job, int32_t n, const int32_t *rowptr,
                                  const int32_t *colind, const float *a, int32_t *perm,
                                  int32_t *nblocks, int32_t *blockptr, int64_t *exponent,
                                  int32_t *browptr, int32_t *bcolind, float *b, double *work,
                                  int64_t lwork);
CBALANCE_API int cbalance_dcsrbal(cbalance_handle *h, char job, int32_t n, const int32_t *rowptr,
                                  const int32_t *colind, const double *a, int32_t *perm,
                                  int32_t *nblocks, int32_t *blockptr, int64_t *exponent,
                                  int32_t *browptr, int32_t *bcolind, double *b, double *work,
                                  int64_t lwork);
CBALANCE_API int cbalance_ccsrbal(cbalance_handle *h, char job, int32_t n, const int32_t *rowptr,
                                  const int32_t *colind, const void *a, int32_t *perm,
                                  int32_t *nblocks, int32_t *blockptr, int64_t *exponent,
                                  int32_t *browptr, int32_t *bcolind, void *b, double *work,
                                  int64_t lwork);
CBALANCE_API int cbalance_zcsrbal(cbalance_handle *h, char job, int32_t n, const int32_t *rowptr,
                                  const int32_t *colind, const void *a, int32_t *perm,
                                  int32_t *nblocks, int32_t *blockptr, int64_t *exponent,
                                  int32_t *browptr, int32_t *bcolind, void *b, double *work,
                                  int64_t lwork);
CBALANCE_API int cbalance_scsrbal_64(cbalance_handle *h, char job, int64_t n, const int64_t *rowptr,
                                     const int64_t *colind, const float *a, int64_t *perm,
                                     int64_t *nblocks, int64_t *blockptr, int64_t *exponent,
                                     int64_t *browptr, int64_t *bcolind, float *b, double *work,
                                     int64_t lwork);
CBALANCE_API int cbalance_dcsrbal_64(cbalance_handle *h, char job, int64_t n, const int64_t *rowptr,
                                     const int64_t *colind, const double *a, int64_t *perm,
                                     int64_t *nblocks, int64_t *blockptr, int64_t *exponent,
                                     int64_t *browptr, int64_t *bcolind, double *b, double *work,
                                     int64_t lwork);
CBALANCE_API int cbalance_ccsrbal_64(cbalance_handle *h, char job, int64_t n, const int64_t *rowptr,
                                     const int64_t *colind, const void *a, int64_t *perm,
                                     int64_t *nblocks, int64_t *blockptr, int64_t *exponent,
                                     int64_t *browptr, int64_t *bcolind, void *b, double *work,
                                     int64_t lwork);
CBALANCE_API int cbalance_zcsrbal_64(cbalance_handle *h, char job, int64_t n, const int64_t *rowptr,
                                     const int64_t *colind, const void *a, int64_t *perm,
                                     int64_t *nblocks, int64_t *blockptr, int64_t *exponent,
                                     int64_t *browptr, int64_t *bcolind, void *b, double *work,
                                     int64_t lwork);

/* xcsrbak turns eigenvectors of B into those of A, with 2-norm 1, however large the exponents are.
 *   side  'R' for right eigenvectors, 'L' for left ones.
 *   v     in and out, ldv by m, by columns. Finite.
 *   wi    in, m, or NULL if all vectors are real. Where wi[j] is not 0, columns j and j + 1 are the
 *         real and imaginary part of one vector, as LAPACK and ARPACK store them.
 * Unless it fails, it leaves the handle's statistics and message as they are. */
CBALANCE_API int cbalance_scsrbak(cbalance_handle *h, char side, int32_t n, const int32_t *perm,
                                  const int64_t *exponent, int32_t m, float *v, int32_t ldv,
                                  const float *wi);
CBALANCE_API int cbalance_dcsrbak(cbalance_handle *h, char side, int32_t n, const int32_t *perm,
                                  const int64_t *exponent, int32_t m, double *v, int32_t ldv,
                                  const double *wi);
CBALANCE_API int cbalance_scsrbak_64(cbalance_handle *h, char side, int64_t n, const int64_t *perm,
                                     const int64_t *exponent, int64_t m, float *v, int64_t ldv,
                                     const float *wi);
CBALANCE_API int cbalance_dcsrbak_64(cbalance_handle *h, char side, int64_t n, const int64_t *perm,
                                     const int64_t *exponent, int64_t m, double *v, int64_t ldv,
                                     const double *wi);
CBALANCE_API int cbalance_ccsrbak(cbalance_handle *h, char side, int32_t n, const int32_t *perm,
                                  const int64_t *exponent, int32_t m, void *v, int32_t ldv);
CBALANCE_API int cbalance_zcsrbak(cbalance_handle *h, char side, int32_t n, const int32_t *perm,
                                  const int64_t *exponent, int32_t m, void *v, int32_t ldv);
CBALANCE_API int cbalance_ccsrbak_64(cbalance_handle *h, char side, int64_t n, const int64_t *perm,
                                     const int64_t *exponent, int64_t m, void *v, int64_t ldv);
CBALANCE_API int cbalance_zcsrbak_64(cbalance_handle *h, char side, int64_t n, const int64_t *perm,
                                     const int64_t *exponent, int64_t m, void *v, int64_t ldv);

/* ---- Balancing a pencil A - lambda B ----------------------------------------------------------
 *     A' = Dl Pl A Pr Dr,   B' = Dl Pl B Pr Dr,   with permutations P, and D made of powers of 2.
 * xggbal has the arguments and results of LAPACK's xGGBAL, and LAPACK's xGGBAK undoes it. The
 * permutation is LAPACK's. The scaling gives the rows and columns of |A|^2 + w |B|^2 about equal
 * sums, where w is 1 unless one matrix would swamp the other. It rounds no entry.
 *   job       'N' nothing, 'P' permute, 'S' scale, 'B' both, in either case.
 *   a, b      in and out, lda and ldb by n, by columns. Finite, and distinct. On return A' and B'.
 *   ilo, ihi  out. Both are upper triangular outside rows and columns ilo to ihi, counted from 1.
 *   lscale    out, n. Row j's factor from ilo to ihi; elsewhere the row that j was exchanged with.
 *   rscale    out, n. The same for the columns.
 * A pencil whose rows and columns have similar norms is not scaled, unless guard=0. Nor is a
 * structurally singular one; the status is then 0, with a message. Eigenvectors that are
 * transformed back can have larger residuals than without scaling: check them on A and B.
 * vectors=0 allows wider factors, for callers who want eigenvalues only.
 * Scratch comes from the heap, so a workspace query answers 1. After a failure or a cancellation
 * too, ilo, ihi, lscale and rscale describe a and b. */
CBALANCE_API int cbalance_sggbal(cbalance_handle *h, char job, int32_t n, float *a, int32_t lda,
                                 float *b, int32_t ldb, int32_t *ilo, int32_t *ihi, float *lscale,
                                 float *rscale, double *work, int64_t lwork);
CBALANCE_API int cbalance_dggbal(cbalance_handle *h, char job, int32_t n, double *a, int32_t lda,
                                 double *b, int32_t ldb, int32_t *ilo, int32_t *ihi, double *lscale,
                                 double *rscale, double *work, int64_t lwork);
CBALANCE_API int cbalance_cggbal(cbalance_handle *h, char job, int32_t n, void *a, int32_t lda,
                                 void *b, int32_t ldb, int32_t *ilo, int32_t *ihi, float *lscale,
                                 float *rscale, double *work, int64_t lwork);
CBALANCE_API int cbalance_zggbal(cbalance_handle *h, char job, int32_t n, void *a, int32_t lda,
                                 void *b, int32_t ldb, int32_t *ilo, int32_t *ihi, double *lscale,
                                 double *rscale, double *work, int64_t lwork);

#ifdef __cplusplus
}
#endif

#endif /* CBALANCE_H */
