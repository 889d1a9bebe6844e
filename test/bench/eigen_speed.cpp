// The time of dgebal and dgeev against LAPACK's. Usage: bench_eigen_speed [ORDER]
#include "bench/timing.hpp"
#include "common/calls.hpp"
#include "common/generators.hpp"

#include <cmath>
#include <cstdio>

extern "C" {
void dgebal_(const char *, const int *, double *, const int *, int *, int *, double *, int *,
             size_t);
void dgeev_(const char *, const char *, const int *, double *, const int *, double *, double *,
            double *, const int *, double *, const int *, double *, const int *, int *, size_t,
            size_t);
}

using namespace cbalance::testing;

namespace {

// Gaussian entries under a similarity whose logarithms have this spread, down to the given subdiagonal.
Vector gaussian(size_t n, double spread, size_t subdiagonals) {
    Random random(1);
    const Vector logs = random.normals(n, spread);
    Vector a(n * n);
    for (size_t j = 0; j < n; ++j)
        for (size_t i = 0; i < n && i <= j + subdiagonals; ++i)
            a[i + j * n] = random.normal() * std::exp(logs[i] - logs[j]);
    return a;
}

Vector hatano_nelson(size_t n, double disorder) {
    Random random(2);
    Vector a = to_dense(tridiagonal_toeplitz(n, 1.1, 1, 0.9));
    for (size_t i = 0; i < n; ++i)
        a[i + i * n] = disorder * (2 * random.uniform() - 1);
    return a;
}

// Each run gets a fresh copy, outside the time.
template <class Work>
double seconds(const Vector &a, Work work) {
    Vector copy;
    return median_seconds([&] { work(copy.data()); }, 1, 9, [&] { copy = a; });
}

void compare(const char *name, int n, const Vector &a) {
    const Handle h{{"threads", 1}};
    const auto size = static_cast<size_t>(n);
    Vector scale(size), wr(size), wi(size), v(size * size), work(200 * size);
    const int lwork = 200 * n, one = 1;
    int ilo = 0, ihi = 0, info = 0;
    const auto print = [](double ours, double theirs) {
        std::printf(" %.3g / %.3g = %.2f |", ours, theirs, ours / theirs);
    };
    std::printf("| %s |", name);
    print(seconds(a,
                  [&](double *b) {
                      cbalance_dgebal(h, 'B', n, b, n, &ilo, &ihi, scale.data(), nullptr, 0);
                  }),
          seconds(a,
                  [&](double *b) { dgebal_("B", &n, b, &n, &ilo, &ihi, scale.data(), &info, 1); }));
    for (const char *job : {"N", "V"})
        print(seconds(a,
                      [&](double *b) {
                          cbalance_dgeev(h, 'N', *job, n, b, n, wr.data(), wi.data(), nullptr, 1,
                                         v.data(), n, nullptr, 0);
                      }),
              seconds(a, [&](double *b) {
                  dgeev_("N", job, &n, b, &n, wr.data(), wi.data(), v.data(), &one, v.data(), &n,
                         work.data(), &lwork, &info, 1, 1);
              }));
    std::printf(" %g | %g |\n", h.get("probes"), h.get("repaired"));
    std::fflush(stdout);
}

} // namespace

int main(int argc, char **argv) {
    const size_t n = argc > 1 ? std::stoul(argv[1]) : 2000;
    const auto order = static_cast<int>(n);
    std::printf("Order %d; seconds, cbalance / LAPACK\n\n"
                "| Matrix | dgebal | dgeev, values | dgeev, right vectors | Probes | Repaired "
                "|\n|---|---|---|---|---|---|\n",
                order);
    compare("Gaussian", order, gaussian(n, 0, n));
    compare("Gaussian, badly scaled", order, gaussian(n, 10, n));
    compare("Gaussian Hessenberg", order, gaussian(n, 0, 1));
    compare("Toeplitz", order, hatano_nelson(n, 0));
    compare("Hatano-Nelson", order, hatano_nelson(n, 1));
}
