// A program that names no symbol of the drop-in still gains, through LAPACK's own call of DGEBAL.
#include <algorithm>
#include <vector>

#include "common/unit.hpp"

extern "C" void dgeevx_(const char *balanc, const char *jobvl, const char *jobvr, const char *sense,
                        const int *n, double *a, const int *lda, double *wr, double *wi, double *vl,
                        const int *ldvl, double *vr, const int *ldvr, int *ilo, int *ihi,
                        double *scale, double *abnrm, double *rconde, double *rcondv, double *work,
                        const int *lwork, int *iwork, int *info, std::size_t, std::size_t,
                        std::size_t, std::size_t);

namespace cbalance::testing {
namespace {

TEST(dgeevx_gets_the_clement_matrix_right) {
    constexpr std::size_t size = 200;
    const int n = size, one = 1, lwork = n * n;
    std::vector<double> a(size * size), work(size * size), wr(size), wi(size), scale(size);
    for (std::size_t i = 1; i < size; ++i) {
        a[i - 1 + i * size] = static_cast<double>(i);
        a[i + (i - 1) * size] = static_cast<double>(size - i);
    }
    int ilo = 0, ihi = 0, info = -1;
    double norm = 0;
    dgeevx_("B", "N", "N", "N", &n, a.data(), &n, wr.data(), wi.data(), nullptr, &one, nullptr,
            &one, &ilo, &ihi, scale.data(), &norm, nullptr, nullptr, work.data(), &lwork, nullptr,
            &info, 1, 1, 1, 1);
    assert_int_equal(info, 0);
    std::ranges::sort(wr);
    for (std::size_t i = 0; i < size; ++i) {
        assert_near(wr[i], static_cast<double>(2 * i + 1) - n, 1e-12 * n);
        assert_near(wi[i], 0, 1e-12 * n);
    }
}

} // namespace
} // namespace cbalance::testing
