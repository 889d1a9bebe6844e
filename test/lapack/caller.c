// A user of LAPACK, to be built as a program or as a plugin. Each routine is given the Clement matrix.
// INTEGER is LAPACK's integer type.
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef INTEGER Int;
enum { order = 200 };

void dgeev_(const char *jobvl, const char *jobvr, const Int *n, double *a, const Int *lda,
            double *wr, double *wi, double *vl, const Int *ldvl, double *vr, const Int *ldvr,
            double *work, const Int *lwork, Int *info, size_t, size_t);
void dgebal_(const char *job, const Int *n, double *a, const Int *lda, Int *ilo, Int *ihi,
             double *scale, Int *info, size_t);

void xerbla_(const char *routine, const Int *argument, size_t length) {
    printf("own XERBLA: %.*s %d\n", (int)length, routine, (int)*argument);
}

static double a[order][order];

static void fill(void) {
    memset(a, 0, sizeof a);
    for (int i = 1; i < order; ++i) {
        a[i][i - 1] = i;
        a[i - 1][i] = order - i;
    }
}

// Prints each verdict, with numbers in full so that two runs can be compared.
int call_lapack(void) {
    static double wr[order], wi[order], scale[order], work[64 * order];
    const Int n = order, one = 1, lwork = 64 * order;
    Int ilo = -1, ihi = -1, info = -1;

    fill();
    dgeev_("N", "N", &n, *a, &n, wr, wi, NULL, &one, NULL, &one, work, &lwork, &info, 1, 1);
    double error = 0; // The eigenvalues are odd integers.
    for (int i = 0; i < order; ++i)
        error += hypot(remainder(wr[i] - 1, 2), wi[i]);
    printf("dgeev: %s, info %lld, error %a\n", error < 1e-8 ? "right" : "wrong", (long long)info,
           error);

    fill();
    info = -1;
    dgebal_("B", &n, *a, &n, &ilo, &ihi, scale, &info, 1);
    const double range = fabs(log2(scale[order / 2] / scale[0]));
    printf("dgebal: %s, info %lld, rows %lld to %lld, range %a\n",
           range > 60 ? "strong" : "classical", (long long)info, (long long)ilo, (long long)ihi,
           range);

    dgebal_("B", &n, *a, &one, &ilo, &ihi, scale, &info, 1);
    return info == -4 ? 0 : 1;
}

int main(void) {
    return call_lapack();
}
