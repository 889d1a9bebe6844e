/* Draws the spectrum of the 200 by 200 Clement matrix as LAPACK computes it, as cbalance does, and
 * as it is: -199, -197, ..., 199. It fails unless cbalance is right to 1e-12.
 *     cc spectrum.c $(pkg-config --cflags --libs cbalance) -llapack -lm
 *     ./a.out spectrum.svg */
#include <cbalance.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

void dgeev_(const char *jobvl, const char *jobvr, const int *n, double *a, const int *lda,
            double *wr, double *wi, double *vl, const int *ldvl, double *vr, const int *ldvr,
            double *work, const int *lwork, int *info, size_t, size_t);

enum { order = 200 };

typedef struct {
    double re[order], im[order];
} Spectrum;

static double *clement(void) {
    static double a[order * order];
    memset(a, 0, sizeof a);
    for (int i = 1; i < order; ++i) {
        a[(i - 1) + i * order] = i;
        a[i + (i - 1) * order] = order - i;
    }
    return a;
}

static int solve_by_lapack(Spectrum *w) {
    static double work[64 * order];
    const int n = order, one = 1, lwork = 64 * order;
    double unused = 0;
    int info = 0;
    dgeev_("N", "N", &n, clement(), &n, w->re, w->im, &unused, &one, &unused, &one, work, &lwork,
           &info, 1, 1);
    return info;
}

static int solve_by_cbalance(Spectrum *w) {
    return cbalance_dgeev(NULL, 'N', 'N', order, clement(), order, w->re, w->im, NULL, 1, NULL, 1,
                          NULL, 0);
}

/* The farthest that a point of one spectrum is from the other. */
static double distance(const Spectrum *from, const Spectrum *to) {
    double farthest = 0;
    for (int i = 0; i < order; ++i) {
        double nearest = INFINITY;
        for (int j = 0; j < order; ++j)
            nearest = fmin(nearest, hypot(from->re[i] - to->re[j], from->im[i] - to->im[j]));
        farthest = fmax(farthest, nearest);
    }
    return farthest;
}

static double relative_error(const Spectrum *w, const Spectrum *truth) {
    return fmax(distance(w, truth), distance(truth, w)) / (order - 1);
}

/* Pixels. The colours are mid-tones, which show on light and on dark pages. */
enum { width = 860, height = 400, centre = width / 2, pixels_per_unit = 2 };
static const char grey[] = "#7d8590", orange[] = "#e0651a", blue[] = "#2f81f7";

/* One copy of the complex plane, whose real axis is at y. A dot is a round line of no length. */
static void draw_spectrum(FILE *svg, const Spectrum *w, int y, const char *colour) {
    fprintf(svg, "<path stroke='%s' stroke-width='3.2' stroke-linecap='round' d='", colour);
    for (int i = 0; i < order; ++i)
        fprintf(svg, "M%.1f %.1fh.01", centre + pixels_per_unit * w->re[i],
                y - pixels_per_unit * w->im[i]);
    fprintf(svg, "'/>\n");
}

static void draw_result(FILE *svg, const char *name, const Spectrum *w, double error, int label_y,
                        int y, const char *colour) {
    fprintf(svg,
            "<text x='30' y='%d' fill='%s'><tspan font-weight='bold'>%s</tspan>: relative error "
            "%.1g</text>\n",
            label_y, colour, name, error);
    draw_spectrum(svg, w, y, colour);
}

static void draw_truth(FILE *svg, const Spectrum *truth, int y) {
    fprintf(svg, "<text x='30' y='%d' font-weight='bold'>The truth</text>\n", y - 14);
    draw_spectrum(svg, truth, y, grey);
    for (int x = -200; x <= 200; x += 100)
        fprintf(svg, "<text x='%d' y='%d' text-anchor='middle' font-size='13'>%d</text>\n",
                centre + pixels_per_unit * x, y + 22, x);
}

int main(int argc, char **argv) {
    Spectrum lapack, balanced, truth = {{0}, {0}};
    for (int i = 0; i < order; ++i)
        truth.re[i] = 2 * i + 1 - order;
    if (solve_by_lapack(&lapack) != 0 || solve_by_cbalance(&balanced) != CBALANCE_OK) {
        fprintf(stderr, "an eigen-solve failed\n");
        return 1;
    }
    const double lapack_error = relative_error(&lapack, &truth);
    const double error = relative_error(&balanced, &truth);
    printf("error over the largest eigenvalue: LAPACK %.1e, cbalance %.1e\n", lapack_error, error);

    const char *path = argc > 1 ? argv[1] : "spectrum.svg";
    FILE *svg = fopen(path, "w");
    if (svg == NULL) {
        perror(path);
        return 1;
    }
    fprintf(svg,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='16' fill='%s'>\n",
            width, height, width, height, grey);
    fprintf(svg,
            "<text x='30' y='24'>Eigenvalues of the %d by %d Clement matrix in the complex "
            "plane</text>\n",
            order, order);
    draw_result(svg, "LAPACK dgeev", &lapack, lapack_error, 64, 160, orange);
    draw_result(svg, "cbalance_dgeev", &balanced, error, 282, 296, blue);
    draw_truth(svg, &truth, 364);
    fprintf(svg, "</svg>\n");
    if (fclose(svg) != 0) {
        perror(path);
        return 1;
    }
    return error <= 1e-12 ? 0 : 1;
}
