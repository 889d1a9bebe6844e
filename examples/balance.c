/* Balances a 3 by 3 matrix, and prints the factors and the balanced entries.
 *     cc balance.c $(pkg-config --cflags --libs cbalance) */
#include <cbalance.h>

#include <stdio.h>

int main(void) {
    /*     [ 1     1e6   0   ]
     * A = [ 1e-6  2     4e8 ]
     *     [ 0     1e-8  3   ] */
    enum { n = 3, nnz = 7 };
    const int32_t rowptr[n + 1] = {0, 2, 5, 7};
    const int32_t colind[nnz] = {0, 1, 0, 1, 2, 1, 2};
    const double a[nnz] = {1, 1e6, 1e-6, 2, 4e8, 1e-8, 3};
    double logd[n];
    double b[nnz];

    cbalance_handle *h = NULL;
    int status = cbalance_create(&h);
    if (status == CBALANCE_OK)
        status = cbalance_set(h, "norm", 2);
    if (status == CBALANCE_OK)
        status = cbalance_dbalance(h, n, rowptr, colind, a, logd, NULL, 0);
    if (status == CBALANCE_OK)
        status = cbalance_dapply_balance(h, n, rowptr, colind, a, logd, b);
    if (status != CBALANCE_OK)
        fprintf(stderr, "%s: %s\n", cbalance_status_string(status), cbalance_message(h));
    cbalance_destroy(h);
    if (status != CBALANCE_OK)
        return 1;

    for (int i = 0; i < n; ++i) {
        printf("row %d: log d = %8.3f, entries", i, logd[i]);
        for (int32_t k = rowptr[i]; k < rowptr[i + 1]; ++k)
            printf(" %g", b[k]);
        printf("\n");
    }
    return 0;
}
