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
#define CBALANCE_VERSION_MINOR 0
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
 * A status of -i says that argument i is bad. No array is written, and the handle's message names
 * the entry. */
enum {
    CBALANCE_OK = 0,            /* The factors meet tol, by a residual recomputed from them. */
    CBALANCE_NOT_CONVERGED = 1, /* A limit was reached. The best finite iterate is returned. */
    CBALANCE_INFEASIBLE = 2,    /* No solution, even in the limit. The handle holds a witness. */
    CBALANCE_CANCELLED = 3,     /* The callback asked to stop. The best iterate is returned. */
    CBALANCE_OUT_OF_MEMORY = 4  /* Nothing leaks, and the handle stays usable. */
};

/* A few words for a status, and the library's version as "1.0.0". Both strings are static. */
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
 *                                   negative, the columns have entries in these rows only.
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
 * A negative real entry is refused unless abs=1. */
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

/* ---- Applying the factors ---------------------------------------------------------------------
 *     b_ij = a_ij exp(logd_j - logd_i)   or   b_ij = a_ij exp(logx_i + logy_j),
 * for each stored entry, with no overflow or underflow on the way, however large the factors are.
 *   b  out, nnz, in the order of a. It may be a itself.
 * With log_input=1, a holds logarithms and b gets the scaled entries themselves. If an entry of B
 * is too large for its type, the (first) factor argument is refused and b is not written.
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

#ifdef __cplusplus
}
#endif

#endif /* CBALANCE_H */
