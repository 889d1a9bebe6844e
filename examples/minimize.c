/* The potential beside a charged wall in an electrolyte: u'' = sinh u, with u(0) = 8 and u = 0 far
 * away. The solution minimises the integral of u'^2 / 2 + cosh u. On a grid the Hessian is a
 * Laplacian plus diag(cosh u), which changes by at most a factor e when u moves by 1.
 *     cc minimize.c $(pkg-config --cflags --libs cbalance) -lm */
#include <cbalance.h>

#include <math.h>
#include <stdio.h>

enum { n = 9999 };

struct grid {
    double spacing, wall;
};

/* Row i of the lower triangle holds entries 2i - 1 and 2i. */
static int energy(void *user, const double *u, double *f, double *gradient, double *hessian) {
    const struct grid *grid = user;
    const double h = grid->spacing;
    for (int i = 0; i < n; ++i) {
        const double left = i > 0 ? u[i - 1] : grid->wall, right = i < n - 1 ? u[i + 1] : 0;
        *f += (u[i] - left) * (u[i] - left) / (2 * h) + h * cosh(u[i]);
        if (gradient != NULL)
            gradient[i] = (2 * u[i] - left - right) / h + h * sinh(u[i]);
        if (hessian != NULL && i > 0)
            hessian[2 * i - 1] = -1 / h;
        if (hessian != NULL)
            hessian[2 * i] = 2 / h + h * cosh(u[i]);
    }
    *f += u[n - 1] * u[n - 1] / (2 * h);
    return 0;
}

int main(void) {
    static int32_t rowptr[n + 1], colind[2 * n - 1];
    static double u[n]; /* starts at 0 */
    struct grid grid = {0.001, 8};
    for (int i = 0; i < n; ++i) {
        if (i > 0)
            colind[2 * i - 1] = i - 1;
        colind[2 * i] = i;
        rowptr[i + 1] = 2 * i + 1;
    }

    cbalance_handle *h = NULL;
    int status = cbalance_create(&h);
    if (status == CBALANCE_OK)
        status = cbalance_set(h, "symmetric", 1);
    if (status == CBALANCE_OK)
        status = cbalance_set(h, "tol", 1e-12);
    if (status == CBALANCE_OK)
        status = cbalance_dminimize(h, n, rowptr, colind, energy, &grid, u);
    if (status != CBALANCE_OK)
        fprintf(stderr, "%s: %s\n", cbalance_status_string(status), cbalance_message(h));
    cbalance_destroy(h);
    if (status != CBALANCE_OK)
        return 1;

    for (int point = 250; point <= 4000; point *= 2) {
        const double x = point * grid.spacing;
        printf("u(%.2f) = %.3f, Gouy-Chapman formula %.3f\n", x, u[point - 1],
               4 * atanh(tanh(grid.wall / 4) * exp(-x)));
    }
    return 0;
}
