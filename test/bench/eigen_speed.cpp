// The time of dgeev and dgebal over that of LAPACK's DGEEV, in one run.
// Usage: OPENBLAS_NUM_THREADS=1 bench_eigen_speed [LARGEST_ORDER [FAMILY]]
#include "common/calls.hpp"
#include "common/generators.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>

#include <dlfcn.h>

extern "C" void dgeev_(const char *, const char *, const int *, double *, const int *, double *,
                       double *, double *, const int *, double *, const int *, double *,
                       const int *, int *, size_t, size_t);

using namespace cbalance::testing;

namespace {

template <class Formula>
Vector tabulate(size_t n, Formula entry) {
    Vector a(n * n);
    for (size_t j = 0; j < n; ++j)
        for (size_t i = 0; i < n; ++i)
            a[i + j * n] = entry(i, j);
    return a;
}

// Under a similarity whose logarithms have this spread.
Vector gaussian(size_t n, Random &random, double spread) {
    const Vector logs = random.normals(n, spread);
    return tabulate(
        n, [&](size_t i, size_t j) { return random.normal() * std::exp(logs[i] - logs[j]); });
}

Vector chain(size_t n, Random &random, double drift, double disorder) {
    return tabulate(n, [&](size_t i, size_t j) {
        return i == j       ? disorder * (2 * random.uniform() - 1)
               : i == j + 1 ? drift
               : j == i + 1 ? 1 / drift
                            : 0;
    });
}

// entry(k) on the k-th diagonal, for k from -1.
template <class Formula>
Vector hessenberg(size_t n, Formula entry) {
    return tabulate(n, [&](size_t i, size_t j) {
        return i > j + 1 ? 0 : entry(static_cast<double>(j) - static_cast<double>(i));
    });
}

struct Family {
    const char *name;
    bool ordinary; // the classical balancing is nearly exact
    Vector (*make)(size_t, Random &);
};

constexpr std::array families{
    Family{"gaussian", true, [](size_t n, Random &r) { return gaussian(n, r, 0); }},
    Family{"badly_scaled", true, [](size_t n, Random &r) { return gaussian(n, r, 10); }},
    Family{"sparse", true,
           [](size_t n, Random &r) {
               return tabulate(n, [&](size_t, size_t) { return r.below(n) < 8 ? r.normal() : 0; });
           }},
    Family{"hessenberg", false,
           [](size_t n, Random &r) { return hessenberg(n, [&](double) { return r.normal(); }); }},
    Family{
        "hessenberg_ones", false,
        [](size_t n, Random &) { return hessenberg(n, [](double k) { return k < 0 ? .25 : 1; }); }},
    Family{"toeplitz", false, [](size_t n, Random &r) { return chain(n, r, 1.1, 0); }},
    Family{"hatano_nelson", false, [](size_t n, Random &r) { return chain(n, r, 1.1, 1); }},
    Family{"complex_pairs", false,
           [](size_t n, Random &r) {
               return hessenberg(n, [&](double k) {
                   return k < 0 ? -1.1 : k == 1 ? 0.9 * r.log_normal(0.5) : 0;
               });
           }},
};

using Routine = std::function<void(double *)>;

// The routines take turns on fresh copies of the matrices, and the least processor time of each counts.
Vector seconds(const std::vector<Vector> &matrices, const std::vector<Routine> &routines) {
    Vector least(routines.size(), INFINITY);
    double total = 0;
    for (int round = 0; round < 1 || (round < 3 && total < 20) || total < 0.5; ++round) {
        for (size_t k = 0; k < routines.size(); ++k) {
            std::vector<Vector> copies = matrices;
            const std::clock_t start = std::clock();
            for (Vector &a : copies)
                routines[k](a.data());
            const double time = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
            least[k] = std::min(least[k], time);
            total += time;
        }
    }
    return least;
}

void compare(const Family &family, size_t size, decltype(dgeev_) *drop_in) {
    Random random(1);
    std::vector<Vector> matrices(size <= 10 ? 1000 : size <= 50 ? 10 : 1);
    std::ranges::generate(matrices, [&] { return family.make(size, random); });
    const Handle h{{"threads", 1}}, of_gebal{{"threads", 1}};
    Vector scale(size), wr(size), wi(size), v(size * size), work(130 * size + 4200);
    const int n = static_cast<int>(size), lwork = static_cast<int>(work.size()), one = 1;
    int ilo = 0, ihi = 0, info = 0;
    std::vector<Routine> routines;
    for (const char *job : {"N", "V"}) {
        for (auto *driver : {dgeev_, drop_in})
            routines.emplace_back([&, job, driver](double *a) {
                driver("N", job, &n, a, &n, wr.data(), wi.data(), v.data(), &one, v.data(), &n,
                       work.data(), &lwork, &info, 1, 1);
            });
        routines.emplace_back([&, job](double *a) {
            cbalance_dgeev(h, 'N', *job, n, a, n, wr.data(), wi.data(), nullptr, 1, v.data(), n,
                           nullptr, 0);
        });
    }
    routines.emplace_back([&](double *a) {
        cbalance_dgebal(of_gebal, 'B', n, a, n, &ilo, &ihi, scale.data(), nullptr, 0);
    });
    const Vector t = seconds(matrices, routines);
    std::printf("| %s | %d | %.2g | %.2f | %.2f | %.2f | %.2f | %.2f | %g | %g |\n", family.name, n,
                t[3] / static_cast<double>(matrices.size()), t[2] / t[0], t[5] / t[3], t[1] / t[0],
                t[4] / t[3], t[6] / t[3], h.get("exact_share"), h.get("repaired"));
    std::fflush(stdout);
}

} // namespace

int main(int argc, char **argv) {
    const size_t largest = argc > 1 ? std::stoul(argv[1]) : 2000;
    void *library = dlopen(CBALANCE_DROP_IN, RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) {
        std::fprintf(stderr, "bench_eigen_speed: %s\n", dlerror());
        return 2;
    }
    auto *drop_in = reinterpret_cast<decltype(dgeev_) *>(dlsym(library, "dgeev_"));
    std::puts(
        "Times over LAPACK's for the same job; dgebal's over DGEEV's with vectors.\n\n"
        "| Matrix | Order | DGEEV, seconds | dgeev, values | dgeev, vectors | Drop-in, values "
        "| Drop-in, vectors | dgebal | Gain | Repaired |\n"
        "|---|---|---|---|---|---|---|---|---|---|");
    for (const Family &family : families) {
        if (argc > 2 && std::string(argv[2]) != family.name)
            continue;
        for (const size_t n : {2U, 3U, 5U, 10U, 50U, 100U, 200U, 500U})
            if (family.ordinary && n < largest)
                compare(family, n, drop_in);
        compare(family, largest, drop_in);
    }
}
