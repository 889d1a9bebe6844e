#include "eigenvalues.hpp"

#include "storage.hpp"

#include <algorithm>

extern "C" {
void dgeev_(const char *jobvl, const char *jobvr, const int *n, double *a, const int *lda,
            double *wr, double *wi, double *vl, const int *ldvl, double *vr, const int *ldvr,
            double *work, const int *lwork, int *info, std::size_t, std::size_t);
void zgeev_(const char *jobvl, const char *jobvr, const int *n, void *a, const int *lda, void *w,
            void *vl, const int *ldvl, void *vr, const int *ldvr, void *work, const int *lwork,
            double *rwork, int *info, std::size_t, std::size_t);
}

namespace cbalance::tool {
namespace {

// The arrays of a call to dgeev or zgeev.
struct DenseProblem {
    explicit DenseProblem(const io::Matrix &matrix)
        : order(static_cast<std::size_t>(matrix.rows)), parts(matrix.values_per_entry()),
          n(static_cast<int>(order)), lda(std::max(n, 1)), a(by_columns(matrix, false)),
          w(2 * order) {}

    double *wi() { return w.data() + order; }

    Eigenvalues after(std::size_t unconverged) const {
        Eigenvalues found;
        for (std::size_t j = unconverged; j < order; ++j)
            found.emplace_back(w[parts * j], w[parts == 2 ? 2 * j + 1 : order + j]);
        std::ranges::sort(found, {}, [](auto z) { return std::pair(z.real(), z.imag()); });
        return found;
    }

    std::size_t order, parts;
    int n, lda;
    std::vector<double> a;
    std::vector<double> w; // complex pairs, or wr and then wi
};

} // namespace

int cbalance_eigenvalues(const io::Matrix &matrix, const Handle &handle, Eigenvalues &w) {
    DenseProblem p(matrix);
    const int status = matrix.is_complex
                           ? cbalance_zgeev(handle.get(), 'N', 'N', p.n, p.a.data(), p.lda,
                                            p.w.data(), nullptr, 1, nullptr, 1, nullptr, 0)
                           : cbalance_dgeev(handle.get(), 'N', 'N', p.n, p.a.data(), p.lda,
                                            p.w.data(), p.wi(), nullptr, 1, nullptr, 1, nullptr, 0);
    w = p.after(static_cast<std::size_t>(handle.number("unconverged")));
    return status;
}

int lapack_eigenvalues(const io::Matrix &matrix, Eigenvalues &w) {
    DenseProblem p(matrix);
    std::vector<double> work(2), rwork(2 * p.order);
    const int one = 1;
    int info = 0;
    const auto call = [&](int lwork) {
        double unused[2] = {};
        if (matrix.is_complex)
            zgeev_("N", "N", &p.n, p.a.data(), &p.lda, p.w.data(), unused, &one, unused, &one,
                   work.data(), &lwork, rwork.data(), &info, 1, 1);
        else
            dgeev_("N", "N", &p.n, p.a.data(), &p.lda, p.w.data(), p.wi(), unused, &one, unused,
                   &one, work.data(), &lwork, &info, 1, 1);
    };
    call(-1);
    const auto length = static_cast<std::size_t>(work[0]);
    work.resize(length * p.parts);
    call(static_cast<int>(length));
    w = p.after(info < 0 ? p.order : static_cast<std::size_t>(info));
    return info;
}

} // namespace cbalance::tool
