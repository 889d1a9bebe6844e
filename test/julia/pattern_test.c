/* The calls that the Julia package makes, on the matrices of its tests: Int64 indices from 1, in
 * compressed columns, with no workspace. No matrix is symmetric, so a transposition would show. */
#include <cbalance.h>

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)

enum { ORDER = 4, CAPACITY = ORDER * ORDER };

static const double square[] = {1, 0, 0.01, 4, 200, 2, 0, 0.5, 0, 50, 0, 0, 3, 0, 7, 0};
static const double wide[] = {1, 4, 2, 5, 0, 60};
static const double row_targets[] = {2, 4}, col_targets[] = {1, 2, 3};
static const double tol = 1e-10;

typedef struct {
    int64_t m, n, colptr[ORDER + 1], rowval[CAPACITY];
    double nzval[CAPACITY];
} Csc;

typedef struct {
    double rows[ORDER], cols[ORDER];
} Sums;

static void check(int holds, const char *condition, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s is false\n", __FILE__, line, condition);
        exit(EXIT_FAILURE);
    }
}

static int near(double value, double expected) {
    return fabs(value - expected) <= 2 * tol * fabs(expected);
}

/* A Matrix keeps its zeros, and a SparseMatrixCSC does not. Spare capacity holds rubbish. */
static Csc compress(int64_t m, int64_t n, const double *dense, int keep_zeros) {
    Csc a = {m, n, {1}, {0}, {0}};
    int64_t k = 0;
    for (int64_t j = 0; j < n; ++j) {
        for (int64_t i = 0; i < m; ++i) {
            if (keep_zeros || dense[i + j * m] != 0) {
                a.rowval[k] = i + 1;
                a.nzval[k++] = dense[i + j * m];
            }
        }
        a.colptr[j + 1] = k + 1;
    }
    while (k < CAPACITY)
        a.nzval[k++] = (double)NAN;
    return a;
}

static cbalance_handle *new_handle(void) {
    cbalance_handle *h = NULL;
    CHECK(cbalance_create(&h) == 0);
    CHECK(cbalance_set_string(h, "layout", "csc") == 0);
    CHECK(cbalance_set(h, "tol", tol) == 0);
    return h;
}

static double get(const cbalance_handle *h, const char *name) {
    double value = 0;
    CHECK(cbalance_get(h, name, &value) == 0);
    return value;
}

/* The sums of a_ij exp(p x_i + q y_j), whose terms must be those in applied. */
static Sums sums(const Csc *a, double p, const double *x, double q, const double *y,
                 const double *applied) {
    Sums s = {{0}, {0}};
    for (int64_t j = 0; j < a->n; ++j) {
        for (int64_t k = a->colptr[j] - 1; k < a->colptr[j + 1] - 1; ++k) {
            const int64_t i = a->rowval[k] - 1;
            const double entry = a->nzval[k] * exp(p * x[i] + q * y[j]);
            CHECK(near(applied[k], entry));
            s.rows[i] += fabs(entry);
            s.cols[j] += fabs(entry);
        }
    }
    return s;
}

static void test_balance(cbalance_handle *h, int keep_zeros, int ipm) {
    Csc a = compress(ORDER, ORDER, square, keep_zeros);
    a.nzval[0] = -1;
    double logd[ORDER] = {0}, b[CAPACITY];
    CHECK((ipm ? cbalance_dipm_balance_64 : cbalance_dbalance_64)(h, a.n, a.colptr, a.rowval,
                                                                  a.nzval, logd, NULL, 0) == 0);
    CHECK(cbalance_dapply_balance_64(h, a.n, a.colptr, a.rowval, a.nzval, logd, b) == 0);
    const Sums s = sums(&a, -1, logd, 1, logd, b);
    for (int i = 0; i < ORDER; ++i)
        CHECK(near(s.rows[i], s.cols[i]));
}

static void test_scale(cbalance_handle *h, int keep_zeros, int ipm, const double *r,
                       const double *c) {
    const Csc a = compress(2, 3, wide, keep_zeros);
    double x[2] = {0}, y[3] = {0}, b[CAPACITY];
    CHECK((ipm ? cbalance_dipm_scale_64 : cbalance_dscale_64)(h, a.m, a.n, a.colptr, a.rowval,
                                                              a.nzval, r, c, x, y, NULL, 0) == 0);
    CHECK(cbalance_dapply_scale_64(h, a.m, a.n, a.colptr, a.rowval, a.nzval, x, y, b) == 0);
    const Sums s = sums(&a, 1, x, 1, y, b);
    for (int i = 0; i < a.m; ++i)
        CHECK(near(s.rows[i], r ? r[i] : 1));
    for (int j = 0; j < a.n; ++j)
        CHECK(near(s.cols[j], c ? c[j] : 2.0 / 3));
}

/* The flows are the balancing by -x. */
static void test_flow(cbalance_handle *h, int keep_zeros) {
    const Csc a = compress(ORDER, ORDER, square, keep_zeros);
    const double demand[] = {3, -1, 2, -4};
    double x[ORDER] = {0}, b[CAPACITY];
    CHECK(cbalance_dflow_64(h, a.n, a.colptr, a.rowval, a.nzval, demand, x, NULL, 0) == 0);
    const double logd[] = {-x[0], -x[1], -x[2], -x[3]};
    CHECK(cbalance_dapply_balance_64(h, a.n, a.colptr, a.rowval, a.nzval, logd, b) == 0);
    const Sums s = sums(&a, 1, x, -1, x, b);
    for (int i = 0; i < ORDER; ++i)
        CHECK(fabs(s.rows[i] - s.cols[i] - demand[i]) <= tol * (s.rows[i] + s.cols[i]));
}

/* A triangular Matrix stores zeros across the diagonal. */
static void test_symmetric(cbalance_handle *h, int keep_zeros) {
    const double upper[] = {1, 0, 2, 30}, r[] = {1, 2};
    const Csc a = compress(2, 2, upper, keep_zeros);
    double x[2] = {0}, y[2] = {0};
    CHECK(cbalance_set(h, "symmetric", 1) == 0);
    CHECK(cbalance_dscale_64(h, 2, 2, a.colptr, a.rowval, a.nzval, r, NULL, x, y, NULL, 0) == 0);
    CHECK(near(exp(x[0] + y[0]) + 2 * exp(x[0] + y[1]), r[0]));
    CHECK(near(2 * exp(x[1] + y[0]) + 30 * exp(x[1] + y[1]), r[1]));
    CHECK(cbalance_set(h, "symmetric", 0) == 0);
}

/* Row 1 asks for more than columns 1 and 2 have, so column 3 asks for more than row 2 has. */
static void test_witness(cbalance_handle *h, int keep_zeros) {
    const Csc a = compress(2, 3, wide, keep_zeros);
    const double r[] = {5, 1};
    double x[2] = {0}, y[3] = {0};
    CHECK(cbalance_dscale_64(h, 2, 3, a.colptr, a.rowval, a.nzval, r, col_targets, x, y, NULL, 0) ==
          CBALANCE_INFEASIBLE);
    CHECK(strlen(cbalance_message(h)) > 0);
    int64_t row = 0, cols[3] = {0}, count = 0;
    CHECK(cbalance_get_indices(h, "witness_rows", &row, 1, &count) == 0 && count == 1);
    CHECK(cbalance_get_indices(h, "witness_cols", cols, 0, &count) == 0 && count <= 3);
    CHECK(cbalance_get_indices(h, "witness_cols", cols, count, &count) == 0);
    if (get(h, "deficit") > 0)
        CHECK(row == 1 && count == 2 && cols[0] == 1 && cols[1] == 2);
    else
        CHECK(row == 2 && count == 1 && cols[0] == 3);
    CHECK(near(fabs(get(h, "deficit")), 2));
}

/* A keyword overrides an option for one call, and the number that was read restores it. */
static void test_reuse(cbalance_handle *h) {
    const Csc a = compress(ORDER, ORDER, square, 1);
    double logd[ORDER] = {0};
    CHECK(cbalance_set_string(h, "method", "newton") == 0);
    const double method = get(h, "method");
    CHECK(cbalance_set_string(h, "method", "sweeps") == 0 && cbalance_set(h, "max_steps", 1) == 0);
    CHECK(cbalance_dbalance_64(h, a.n, a.colptr, a.rowval, a.nzval, logd, NULL, 0) ==
          CBALANCE_NOT_CONVERGED);
    CHECK(cbalance_set(h, "method", method) == 0 && cbalance_set(h, "max_steps", 0) == 0);
    CHECK(cbalance_dbalance_64(h, a.n, a.colptr, a.rowval, a.nzval, logd, NULL, 0) == 0);
    CHECK(get(h, "newton_steps") > 0);
    CHECK(cbalance_set(h, "warm_start", 1) == 0 && cbalance_set(h, "tol", 1e-3) == 0);
    CHECK(cbalance_dbalance_64(h, a.n, a.colptr, a.rowval, a.nzval, logd, NULL, 0) == 0);
    CHECK(get(h, "analysis_reused") == 1 && get(h, "newton_steps") == 0);
    for (int index = 0; cbalance_statistic_name(index) != NULL; ++index) {
        const char *name = cbalance_statistic_name(index);
        CHECK(!isnan(get(h, name)) == (strcmp(name, "value_error") != 0));
    }
}

/* The handle's layout must not touch the dense routines. */
static void test_gebal(cbalance_handle *h) {
    double b[CAPACITY], d[ORDER];
    int32_t ilo = 0, ihi = 0;
    memcpy(b, square, sizeof b);
    CHECK(cbalance_dgebal(h, 'S', ORDER, b, ORDER, &ilo, &ihi, d, NULL, 0) == 0);
    CHECK(ilo == 1 && ihi == ORDER && fabs(b[ORDER]) < square[ORDER]);
    for (int k = 0; k < CAPACITY; ++k)
        CHECK(b[k] == square[k] * d[k / ORDER] / d[k % ORDER]);
}

static double complex unpacked(const double *v, const double *wi, int i, int j) {
    const int first = wi[j] < 0 ? j - 1 : j;
    const double imaginary = wi[j] == 0 ? 0 : v[i + (first + 1) * ORDER];
    return v[i + first * ORDER] + (wi[j] < 0 ? -imaginary : imaginary) * I;
}

/* Vectors that are not wanted have n rows and no columns. */
static void test_geev(cbalance_handle *h) {
    double a[CAPACITY], wr[ORDER], wi[ORDER], vr[CAPACITY], none = 7;
    int pairs = 0;
    memcpy(a, square, sizeof a);
    CHECK(cbalance_dgeev(h, 'N', 'V', ORDER, a, ORDER, wr, wi, &none, ORDER, vr, ORDER, NULL, 0) ==
          0);
    for (int j = 0; j < ORDER; ++j) {
        double norm = 0;
        for (int i = 0; i < ORDER; ++i) {
            double complex error = -(wr[j] + wi[j] * I) * unpacked(vr, wi, i, j);
            for (int k = 0; k < ORDER; ++k)
                error += square[i + k * ORDER] * unpacked(vr, wi, k, j);
            CHECK(cabs(error) <= tol && a[i + j * ORDER] == square[i + j * ORDER]);
            norm = hypot(norm, cabs(unpacked(vr, wi, i, j)));
        }
        CHECK(near(norm, 1));
        pairs += wi[j] > 0;
    }
    CHECK(pairs > 0 && none == 7);
}

int main(void) {
    cbalance_handle *h = new_handle();
    for (int keep_zeros = 0; keep_zeros < 2; ++keep_zeros) {
        for (int ipm = 0; ipm < 2; ++ipm) {
            test_balance(h, keep_zeros, ipm);
            test_scale(h, keep_zeros, ipm, row_targets, col_targets);
            test_scale(h, keep_zeros, ipm, NULL, NULL);
        }
        test_flow(h, keep_zeros);
        test_symmetric(h, keep_zeros);
        test_witness(h, keep_zeros);
    }
    test_gebal(h);
    test_geev(h);
    test_reuse(h);
    cbalance_destroy(h);
    /* The finalizer of a closed handle. */
    cbalance_destroy(NULL);
    return EXIT_SUCCESS;
}
