/* The largest eigenvalues of a convection-diffusion matrix by ARPACK, without and with balancing.
 * The matrix is so far from normal that a small residual says nothing about an eigenvalue.
 * It fails unless the balanced run is right.
 *     cc arpack.c $(pkg-config --cflags --libs cbalance arpack) -lm */
#include <cbalance.h>

#include <arpack.h>
#include <math.h>
#include <stdio.h>

/* Central differences for -u_xx - u_yy + c u_x on an nx by ny grid; peclet is c h / 2. */
enum { nx = 60, ny = 10, n = nx * ny, wanted = 4, basis_size = 40 };
static const double peclet = 0.7;

typedef struct {
    int32_t rowptr[n + 1], colind[5 * n];
    double values[5 * n];
} Matrix;

/* ARPACK returns one more than was wanted if that completes a conjugate pair. */
typedef struct {
    int count, products;
    double wr[wanted + 1], wi[wanted + 1], v[wanted + 1][n];
} Eigenpairs;

static void assemble(Matrix *a) {
    const int dx[] = {0, -1, 0, 1, 0}, dy[] = {-1, 0, 0, 0, 1};
    const double stencil[] = {-1, -1 - peclet, 4, -1 + peclet, -1};
    int32_t count = a->rowptr[0] = 0;
    for (int i = 0; i < n; ++i) {
        for (int k = 0; k < 5; ++k) {
            const int x = i % nx + dx[k], y = i / nx + dy[k];
            if (x >= 0 && x < nx && y >= 0 && y < ny) {
                a->colind[count] = x + nx * y;
                a->values[count++] = stencil[k];
            }
        }
        a->rowptr[i + 1] = count;
    }
}

/* 4 + 2 sqrt(1 - peclet^2) cos(j pi / (nx + 1)) + 2 cos(k pi / (ny + 1)); the largest have k = 1. */
static double exact_eigenvalue(int j) {
    const double pi = acos(-1);
    return 4 + 2 * sqrt(1 - peclet * peclet) * cos(j * pi / (nx + 1)) + 2 * cos(pi / (ny + 1));
}

static void multiply(const Matrix *a, const double *x, double *y) {
    for (int i = 0; i < n; ++i) {
        y[i] = 0;
        for (int32_t k = a->rowptr[i]; k < a->rowptr[i + 1]; ++k)
            y[i] += a->values[k] * x[a->colind[k]];
    }
}

/* Gives ARPACK's INFO. */
static int solve(const Matrix *a, Eigenpairs *pairs) {
    enum { lworkl = 3 * basis_size * (basis_size + 2), most_restarts = 300 };
    static double resid[n], basis[n * basis_size], workd[3 * n], workl[lworkl],
        workev[3 * basis_size];
    a_int iparam[11] = {[0] = 1, [2] = most_restarts, [6] = 1}, ipntr[14], select[basis_size] = {0};
    a_int request = 0, info = 0;
    const double tol = 1e-14;
    for (pairs->products = 0;; ++pairs->products) {
        dnaupd_c(&request, "I", n, "LR", wanted, tol, resid, basis_size, basis, n, iparam, ipntr,
                 workd, workl, lworkl, &info);
        if (request != 1 && request != -1)
            break;
        multiply(a, workd + ipntr[0] - 1, workd + ipntr[1] - 1);
    }
    if (info == 0)
        dneupd_c(1, "A", select, pairs->wr, pairs->wi, (double *)pairs->v, n, 0, 0, workev, "I", n,
                 "LR", wanted, tol, resid, basis_size, basis, n, iparam, ipntr, workd, workl,
                 lworkl, &info);
    pairs->count = (int)iparam[4];
    return (int)info;
}

/* Balances A into B, solves that, and turns the vectors of B into those of A. */
static int solve_balanced(const Matrix *a, Eigenpairs *pairs) {
    static Matrix b;
    static int32_t perm[n], blocks, blockptr[n + 1];
    static int64_t exponent[n];
    int status = cbalance_dcsrbal(NULL, 'B', n, a->rowptr, a->colind, a->values, perm, &blocks,
                                  blockptr, exponent, b.rowptr, b.colind, b.values, NULL, 0);
    if (status == CBALANCE_OK)
        status = solve(&b, pairs);
    if (status == 0)
        status = cbalance_dcsrbak(NULL, 'R', n, perm, exponent, pairs->count, (double *)pairs->v, n,
                                  pairs->wi);
    return status;
}

/* |A v - w v| / |v|, where v = x + i y takes two columns if w is not real. */
static double residual(const Matrix *a, const Eigenpairs *pairs, int j) {
    static double ax[n], ay[n], zero[n];
    const double wr = pairs->wr[j], wi = pairs->wi[j];
    const double *x = pairs->v[j], *y = wi != 0 ? pairs->v[j + 1] : zero;
    multiply(a, x, ax);
    multiply(a, y, ay);
    double norm = 0, length = 0;
    for (int i = 0; i < n; ++i) {
        norm = hypot(norm, hypot(ax[i] - wr * x[i] + wi * y[i], ay[i] - wr * y[i] - wi * x[i]));
        length = hypot(length, hypot(x[i], y[i]));
    }
    return length > 0 ? norm / length : INFINITY;
}

/* Prints a line of the table, and says whether the eigenpairs are right. */
static int judge(const char *name, int status, const Matrix *a, const Eigenpairs *pairs) {
    if (status != 0) {
        printf("%-10s failed with status %d\n", name, status);
        return 0;
    }
    double error = 0, worst = 0;
    for (int k = 1; k <= wanted; ++k) {
        double nearest = INFINITY;
        for (int j = 0; j < pairs->count; ++j)
            nearest = fmin(nearest, hypot(pairs->wr[j] - exact_eigenvalue(k), pairs->wi[j]));
        error = fmax(error, nearest);
    }
    for (int j = 0; j < pairs->count; j += pairs->wi[j] != 0 ? 2 : 1)
        worst = fmax(worst, residual(a, pairs, j));
    printf("%-10s %16.1e %14.1e %9d\n", name, error, worst, pairs->products);
    return error <= 1e-11 && worst <= 1e-10;
}

int main(void) {
    static Matrix a;
    static Eigenpairs pairs;
    assemble(&a);
    printf("%-10s %16s %14s %9s\n", "", "eigenvalue error", "residual on A", "products");
    judge("as given", solve(&a, &pairs), &a, &pairs);
    return judge("balanced", solve_balanced(&a, &pairs), &a, &pairs) ? 0 : 1;
}
