/* Balances a state-space model, x' = A x + B u and y = C x, as control toolboxes do before they compute
 * with it. New units for the states, x = D z, give the model (D^-1 A D, D^-1 B, C D), with the same
 * response. D comes from balancing [A b; c 0], where b and c hold the norms of B's rows and C's columns.
 *     cc state_space.c $(pkg-config --cflags --libs cbalance) -lm */
#include <cbalance.h>

#include <math.h>
#include <stdio.h>

enum { n = 3, order = n + 1 };

/* A mass on a spring with a sensor behind it, in badly chosen units. It has one input and one output. */
static double a[n][n] = {{0, 1e6, 0}, {-4e-6, -0.5, 0}, {2e5, 0, -3}};
static double b[n] = {0, 1e-7, 0}, c[n] = {0, 0, 1e-4};

static void show(const char *title) {
    double squares = 0;
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
            squares += a[i][j] * a[i][j];
    /* C A^2 B is the first Markov parameter that is not 0. No change of units alters it. */
    double markov = 0;
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
            for (int k = 0; k < n; ++k)
                markov += c[i] * a[i][j] * a[j][k] * b[k];
    printf("%s: |A| = %.3g, C A^2 B = %.15g\n", title, sqrt(squares), markov);
}

int main(void) {
    int32_t rowptr[order + 1] = {0}, colind[order * order];
    double values[order * order], logd[order];
    for (int i = 0; i < order; ++i) {
        for (int j = 0; j < order; ++j) {
            colind[i * order + j] = j;
            values[i * order + j] = i < n ? (j < n ? a[i][j] : b[i]) : (j < n ? c[j] : 0);
        }
        rowptr[i + 1] = (i + 1) * order;
    }
    cbalance_handle *h = NULL;
    int status = cbalance_create(&h);
    if (status == CBALANCE_OK)
        status = cbalance_set(h, "norm", 2);
    if (status == CBALANCE_OK)
        status = cbalance_dbalance(h, order, rowptr, colind, values, logd, NULL, 0);
    if (status != CBALANCE_OK)
        fprintf(stderr, "%s: %s\n", cbalance_status_string(status), cbalance_message(h));
    cbalance_destroy(h);
    if (status != CBALANCE_OK)
        return 1;

    /* Powers of 2 round nothing. The input and the output, which are the last vertex, keep their units. */
    int exponent[n];
    for (int i = 0; i < n; ++i)
        exponent[i] = (int)lround((logd[i] - logd[n]) / log(2));
    show("before");
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j < n; ++j)
            a[i][j] = ldexp(a[i][j], exponent[j] - exponent[i]);
        b[i] = ldexp(b[i], -exponent[i]);
        c[i] = ldexp(c[i], exponent[i]);
    }
    show("after");
    return 0;
}
