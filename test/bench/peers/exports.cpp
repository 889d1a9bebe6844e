// What scripts/native.py calls. Runs are timed here, so that their times hold none of Python's.
#include "bench/peers/baselines.hpp"
#include "bench/peers/synthetic.hpp"

#include <cbalance.h>

#include <algorithm>
#include <map>
#include <string>

using namespace cbalance::testing;

#define BENCH_API extern "C" __attribute__((visibility("default")))

// Compressed rows that belong to the caller.
struct Arrays {
    int32_t rows, cols;
    const int32_t *rowptr, *colind;
    const double *values;
};

struct Outcome {
    double seconds, chain_builds;
    int status;
};

namespace {

[[gnu::noinline]] void multiply(const Arrays &a, const double *x, double *y) {
    for (int32_t i = 0; i < a.rows; ++i) {
        double sum = 0;
        for (int32_t k = a.rowptr[i]; k < a.rowptr[i + 1]; ++k)
            sum += a.values[k] * x[a.colind[k]];
        y[i] = sum;
    }
}

} // namespace

// The unit of cost: the seconds of one plain scalar product, as the mean of some in a row.
BENCH_API double bench_product(const Arrays *a, const double *x, double *y, int count) {
    const Watch watch;
    for (int k = 0; k < count; ++k)
        multiply(*a, x, y);
    return watch.seconds() / count;
}

// One call of the library, with the life of its handle. options holds names and values in turn, and
// ends with NULL. A balancing returns logd in logy.
BENCH_API void bench_library(const Arrays *a, Task task, const char *const *options,
                             const double *r, const double *c, double *logx, double *logy,
                             Outcome *outcome) {
    const Watch watch;
    cbalance_handle *h = nullptr;
    int status = cbalance_create(&h);
    for (; status == 0 && *options; options += 2)
        status = cbalance_set_string(h, options[0], options[1]);
    if (status == 0 && task == Task::balance)
        status = cbalance_dbalance(h, a->rows, a->rowptr, a->colind, a->values, logy, nullptr, 0);
    else if (status == 0)
        status = cbalance_dscale(h, a->rows, a->cols, a->rowptr, a->colind, a->values, r, c, logx,
                                 logy, nullptr, 0);
    cbalance_get(h, "chain_builds", &outcome->chain_builds);
    cbalance_destroy(h);
    outcome->status = status;
    outcome->seconds = watch.seconds();
}

// Returns the seconds of one run of "sweeps" or "knight_ruiz".
BENCH_API double bench_baseline(const char *name, const Arrays *a, Task task, bool reducible,
                                double tolerance, double most_passes, double *logx, double *logy) {
    const int32_t entries = a->rowptr[a->rows];
    const Problem problem{task,
                          {a->rows,
                           a->cols,
                           {a->rowptr, a->rowptr + a->rows + 1},
                           {a->colind, a->colind + entries},
                           {a->values, a->values + entries}},
                          reducible};
    const auto solve = std::string(name) == "sweeps" ? sweeps : knight_ruiz;
    Watch watch(tolerance, most_passes);
    const Factors factors = solve(problem, watch);
    const double seconds = watch.seconds();
    std::ranges::copy(factors.logx, logx);
    std::ranges::copy(factors.logy, logy);
    return seconds;
}

// Lends a generated matrix to receive().
BENCH_API void bench_generate(const char *family, double entries, void (*receive)(const Arrays *)) {
    const std::map<std::string, Matrix (*)(double)> families{
        {"grid2d", square_grid},   {"grid3d", cubic_grid},       {"powerlaw", power_law_graph},
        {"band", contact_band},    {"kernel", transport_kernel}, {"table", full_table},
        {"uniform", uniform_graph}};
    const Matrix a = families.at(family)(entries);
    const Arrays arrays{a.rows, a.cols, a.rowptr.data(), a.colind.data(), a.values.data()};
    receive(&arrays);
}
