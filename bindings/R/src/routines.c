/* The library's routines for .Call. The R side has checked every type and length. */
#include "session.h"

#include <R_ext/Rdynload.h>

/* One of real and pairs is NULL. R may allocate to give a vector's address, so each routine takes
 * its addresses before begin_call. */
typedef struct {
    double *real;
    Rcomplex *pairs;
} Values;

typedef struct {
    int rows, cols;
    const int *colptr, *rowind;
    Values values;
} Columns;

static Values values_of(SEXP x) {
    return Rf_isComplex(x) ? (Values){NULL, COMPLEX(x)} : (Values){REAL(x), NULL};
}

/* From list(dim, colptr, rowind, values). */
static Columns columns_of(SEXP list) {
    const int *dim = INTEGER(VECTOR_ELT(list, 0));
    return (Columns){dim[0], dim[1], INTEGER(VECTOR_ELT(list, 1)), INTEGER(VECTOR_ELT(list, 2)),
                     values_of(VECTOR_ELT(list, 3))};
}

static const double *real_or_null(SEXP x) {
    return Rf_isNull(x) ? NULL : REAL(x);
}

static SEXP finish(SEXP pointer, int status, SEXP protected_outputs) {
    SEXP outcome = end_call(pointer, status, protected_outputs);
    UNPROTECT(1);
    return outcome;
}

/* start is list(logd). */
static SEXP balance(SEXP pointer, SEXP matrix, SEXP start, SEXP interior) {
    const Columns a = columns_of(matrix);
    const int ipm = Rf_asLogical(interior);
    SEXP outputs = PROTECT(Rf_duplicate(start));
    double *logd = REAL(VECTOR_ELT(outputs, 0));
    cbalance_handle *h = begin_call(pointer);
    const int status = a.values.pairs
                           ? (ipm ? cbalance_zipm_balance : cbalance_zbalance)(
                                 h, a.rows, a.colptr, a.rowind, a.values.pairs, logd, NULL, 0)
                           : (ipm ? cbalance_dipm_balance : cbalance_dbalance)(
                                 h, a.rows, a.colptr, a.rowind, a.values.real, logd, NULL, 0);
    return finish(pointer, status, outputs);
}

/* start is list(logx, logy). */
static SEXP scale(SEXP pointer, SEXP matrix, SEXP rows, SEXP cols, SEXP start, SEXP interior) {
    const Columns a = columns_of(matrix);
    const int ipm = Rf_asLogical(interior);
    const double *r = real_or_null(rows), *c = real_or_null(cols);
    SEXP outputs = PROTECT(Rf_duplicate(start));
    double *logx = REAL(VECTOR_ELT(outputs, 0)), *logy = REAL(VECTOR_ELT(outputs, 1));
    cbalance_handle *h = begin_call(pointer);
    const int status =
        a.values.pairs
            ? (ipm ? cbalance_zipm_scale : cbalance_zscale)(
                  h, a.rows, a.cols, a.colptr, a.rowind, a.values.pairs, r, c, logx, logy, NULL, 0)
            : (ipm ? cbalance_dipm_scale : cbalance_dscale)(
                  h, a.rows, a.cols, a.colptr, a.rowind, a.values.real, r, c, logx, logy, NULL, 0);
    return finish(pointer, status, outputs);
}

/* As scale, for a base matrix. */
static SEXP gescale(SEXP pointer, SEXP matrix, SEXP rows, SEXP cols, SEXP start) {
    const int m = Rf_nrows(matrix), n = Rf_ncols(matrix), ld = m > 0 ? m : 1;
    const Values a = values_of(matrix);
    const double *r = real_or_null(rows), *c = real_or_null(cols);
    SEXP outputs = PROTECT(Rf_duplicate(start));
    double *logx = REAL(VECTOR_ELT(outputs, 0)), *logy = REAL(VECTOR_ELT(outputs, 1));
    cbalance_handle *h = begin_call(pointer);
    const int status = a.pairs ? cbalance_zgescale(h, m, n, a.pairs, ld, r, c, logx, logy, NULL, 0)
                               : cbalance_dgescale(h, m, n, a.real, ld, r, c, logx, logy, NULL, 0);
    return finish(pointer, status, outputs);
}

/* start is list(logx, logy). */
static SEXP equilibrate(SEXP pointer, SEXP matrix, SEXP start) {
    const Columns a = columns_of(matrix);
    SEXP outputs = PROTECT(Rf_duplicate(start));
    double *logx = REAL(VECTOR_ELT(outputs, 0)), *logy = REAL(VECTOR_ELT(outputs, 1));
    cbalance_handle *h = begin_call(pointer);
    const int status = a.values.pairs ? cbalance_zequilibrate(h, a.rows, a.cols, a.colptr, a.rowind,
                                                              a.values.pairs, logx, logy, NULL, 0)
                                      : cbalance_dequilibrate(h, a.rows, a.cols, a.colptr, a.rowind,
                                                              a.values.real, logx, logy, NULL, 0);
    return finish(pointer, status, outputs);
}

/* start is list(logx, logy, match). */
static SEXP matching(SEXP pointer, SEXP matrix, SEXP start) {
    const Columns a = columns_of(matrix);
    SEXP outputs = PROTECT(Rf_duplicate(start));
    double *logx = REAL(VECTOR_ELT(outputs, 0)), *logy = REAL(VECTOR_ELT(outputs, 1));
    int *match = INTEGER(VECTOR_ELT(outputs, 2));
    cbalance_handle *h = begin_call(pointer);
    const int status = a.values.pairs ? cbalance_zmatch(h, a.rows, a.cols, a.colptr, a.rowind,
                                                        a.values.pairs, match, logx, logy, NULL, 0)
                                      : cbalance_dmatch(h, a.rows, a.cols, a.colptr, a.rowind,
                                                        a.values.real, match, logx, logy, NULL, 0);
    return finish(pointer, status, outputs);
}

/* start is list(potential). */
static SEXP flow(SEXP pointer, SEXP matrix, SEXP demand, SEXP start) {
    const Columns a = columns_of(matrix);
    const double *demands = REAL(demand);
    SEXP outputs = PROTECT(Rf_duplicate(start));
    double *x = REAL(VECTOR_ELT(outputs, 0));
    const int status = cbalance_dflow(begin_call(pointer), a.rows, a.colptr, a.rowind,
                                      a.values.real, demands, x, NULL, 0);
    return finish(pointer, status, outputs);
}

static SEXP apply_scale(SEXP pointer, SEXP matrix, SEXP logx, SEXP logy) {
    const Columns a = columns_of(matrix);
    const double *x = REAL(logx), *y = REAL(logy);
    SEXP entries = PROTECT(Rf_duplicate(VECTOR_ELT(matrix, 3)));
    const Values b = values_of(entries);
    cbalance_handle *h = begin_call(pointer);
    const int status = b.pairs ? cbalance_zapply_scale(h, a.rows, a.cols, a.colptr, a.rowind,
                                                       a.values.pairs, x, y, b.pairs)
                               : cbalance_dapply_scale(h, a.rows, a.cols, a.colptr, a.rowind,
                                                       a.values.real, x, y, b.real);
    return finish(pointer, status, entries);
}

static SEXP gebal(SEXP pointer, SEXP matrix, SEXP job) {
    const int n = Rf_nrows(matrix), ld = n > 0 ? n : 1;
    const char letter = CHAR(Rf_asChar(job))[0];
    const char *names[] = {"z", "scale", "i1", "i2", ""};
    SEXP outputs = PROTECT(Rf_mkNamed(VECSXP, names));
    const Values a = values_of(SET_VECTOR_ELT(outputs, 0, Rf_duplicate(matrix)));
    double *d = REAL(SET_VECTOR_ELT(outputs, 1, Rf_allocVector(REALSXP, n)));
    int *ilo = INTEGER(SET_VECTOR_ELT(outputs, 2, Rf_allocVector(INTSXP, 1)));
    int *ihi = INTEGER(SET_VECTOR_ELT(outputs, 3, Rf_allocVector(INTSXP, 1)));
    cbalance_handle *h = begin_call(pointer);
    const int status = a.pairs ? cbalance_zgebal(h, letter, n, a.pairs, ld, ilo, ihi, d, NULL, 0)
                               : cbalance_dgebal(h, letter, n, a.real, ld, ilo, ihi, d, NULL, 0);
    return finish(pointer, status, outputs);
}

/* For real matrices only: see optional_lapack.h. */
static SEXP ggbal(SEXP pointer, SEXP first, SEXP second, SEXP job) {
    const int n = Rf_nrows(first), ld = n > 0 ? n : 1;
    const char letter = CHAR(Rf_asChar(job))[0];
    const char *names[] = {"a", "b", "ilo", "ihi", "lscale", "rscale", ""};
    SEXP outputs = PROTECT(Rf_mkNamed(VECSXP, names));
    double *a = REAL(SET_VECTOR_ELT(outputs, 0, Rf_duplicate(first)));
    double *b = REAL(SET_VECTOR_ELT(outputs, 1, Rf_duplicate(second)));
    int *ilo = INTEGER(SET_VECTOR_ELT(outputs, 2, Rf_allocVector(INTSXP, 1)));
    int *ihi = INTEGER(SET_VECTOR_ELT(outputs, 3, Rf_allocVector(INTSXP, 1)));
    double *left = REAL(SET_VECTOR_ELT(outputs, 4, Rf_allocVector(REALSXP, n)));
    double *right = REAL(SET_VECTOR_ELT(outputs, 5, Rf_allocVector(REALSXP, n)));
    const int status = cbalance_dggbal(begin_call(pointer), letter, n, a, ld, b, ld, ilo, ihi, left,
                                       right, NULL, 0);
    return finish(pointer, status, outputs);
}

/* For a complex matrix w holds the eigenvalues, and for a real one their real parts. */
static SEXP geev(SEXP pointer, SEXP matrix, SEXP left, SEXP right) {
    const int n = Rf_nrows(matrix), ld = n > 0 ? n : 1;
    const char jobvl = Rf_asLogical(left) ? 'V' : 'N', jobvr = Rf_asLogical(right) ? 'V' : 'N';
    const SEXPTYPE type = Rf_isComplex(matrix) ? CPLXSXP : REALSXP;
    const char *names[] = {"w", "wi", "vl", "vr", ""};
    SEXP outputs = PROTECT(Rf_mkNamed(VECSXP, names));
    const Values a = values_of(matrix);
    const Values w = values_of(SET_VECTOR_ELT(outputs, 0, Rf_allocVector(type, n)));
    double *wi = REAL(SET_VECTOR_ELT(outputs, 1, Rf_allocVector(REALSXP, a.pairs ? 0 : n)));
    const Values vl =
        values_of(SET_VECTOR_ELT(outputs, 2, Rf_allocMatrix(type, n, jobvl == 'V' ? n : 0)));
    const Values vr =
        values_of(SET_VECTOR_ELT(outputs, 3, Rf_allocMatrix(type, n, jobvr == 'V' ? n : 0)));
    cbalance_handle *h = begin_call(pointer);
    const int status = a.pairs ? cbalance_zgeev(h, jobvl, jobvr, n, a.pairs, ld, w.pairs, vl.pairs,
                                                ld, vr.pairs, ld, NULL, 0)
                               : cbalance_dgeev(h, jobvl, jobvr, n, a.real, ld, w.real, wi, vl.real,
                                                ld, vr.real, ld, NULL, 0);
    return finish(pointer, status, outputs);
}

/* The cast goes through void (*)(void), which compilers accept for any function. */
#define ENTRY(name, arguments)                                                                     \
    { #name, (DL_FUNC)(void (*)(void))name, arguments }

void R_init_cbalance(DllInfo *dll) {
    static const R_CallMethodDef entries[] = {ENTRY(session_new, 0),
                                              ENTRY(session_close, 1),
                                              ENTRY(session_count, 0),
                                              ENTRY(session_configure, 2),
                                              ENTRY(session_options, 1),
                                              ENTRY(session_indices, 2),
                                              ENTRY(option_descriptions, 0),
                                              ENTRY(balance, 4),
                                              ENTRY(scale, 6),
                                              ENTRY(gescale, 5),
                                              ENTRY(equilibrate, 3),
                                              ENTRY(matching, 3),
                                              ENTRY(flow, 4),
                                              ENTRY(apply_scale, 4),
                                              ENTRY(gebal, 3),
                                              ENTRY(ggbal, 4),
                                              ENTRY(geev, 4),
                                              {NULL, NULL, 0}};
    R_registerRoutines(dll, NULL, entries, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    R_forceSymbols(dll, TRUE);
}
