// The drop-in keeps LAPACK's conventions in all four precisions, also when things go wrong.
#include <algorithm>
#include <complex>
#include <limits>
#include <vector>

#include "common/unit.hpp"
#include "stand_ins.hpp"

using Gebal = void(const char *job, const int *n, void *a, const int *lda, int *ilo, int *ihi,
                   void *scale, int *info, std::size_t);
using RealGeev = void(const char *jobvl, const char *jobvr, const int *n, void *a, const int *lda,
                      void *wr, void *wi, void *vl, const int *ldvl, void *vr, const int *ldvr,
                      void *work, const int *lwork, int *info, std::size_t, std::size_t);
using ComplexGeev = void(const char *jobvl, const char *jobvr, const int *n, void *a,
                         const int *lda, void *w, void *vl, const int *ldvl, void *vr,
                         const int *ldvr, void *work, const int *lwork, void *rwork, int *info,
                         std::size_t, std::size_t);
extern "C" {
Gebal sgebal_, dgebal_, cgebal_, zgebal_;
RealGeev sgeev_, dgeev_;
ComplexGeev cgeev_, zgeev_;
}

namespace cbalance::testing {
namespace {

// One call on A, whose eigenvalues are 1, 2 and 4, with a row of NaN as padding.
template <class T, char letter, auto xgebal, auto xgeev>
struct Call {
    using Real = decltype(std::real(T{}));
    static constexpr bool real = std::is_same_v<T, Real>;
    static constexpr Real nan = std::numeric_limits<Real>::quiet_NaN();
    static constexpr Real eps = std::numeric_limits<Real>::epsilon();
    static constexpr int least = real ? 12 : 6;
    static constexpr T given[12] = {2, 0x1p-10F, 0, nan, 1024, 3, 0x1p-10F, nan, 0, 1024, 2, nan};

    std::vector<T> a{given, given + 12};
    T w[3] = {}, vl[9] = {}, vr[9] = {}, work[least] = {};
    Real wi[3] = {}, rwork[6] = {}, scale[3] = {};
    int ilo = -7, ihi = -7, info = -99;

    Call() { stand_ins = {}; }

    Call &gebal(const char *job, int n = 3, int lda = 4) {
        xgebal(job, &n, a.data(), &lda, &ilo, &ihi, scale, &info, 1);
        return *this;
    }

    Call &geev(const char *jobs, int n = 3, int lda = 4, int ldvl = 3, int ldvr = 3,
               int lwork = least) {
        if constexpr (real)
            xgeev(jobs, jobs + 1, &n, a.data(), &lda, w, wi, vl, &ldvl, vr, &ldvr, work, &lwork,
                  &info, 1, 1);
        else
            xgeev(jobs, jobs + 1, &n, a.data(), &lda, w, vl, &ldvl, vr, &ldvr, work, &lwork, rwork,
                  &info, 1, 1);
        return *this;
    }

    void expect_success() const {
        assert_int_equal(info, 0);
        assert_string_equal(stand_ins.errors.c_str(), "");
        assert_int_equal(stand_ins.live_blocks, 0);
    }

    void expect_error(const std::string &name, int argument) const {
        const std::string expected = letter + name + std::to_string(argument) + ";";
        assert_string_equal(stand_ins.errors.c_str(), expected.c_str());
        assert_int_equal(info, -argument);
        assert_int_equal(stand_ins.live_blocks, 0);
    }

    void expect_no_balancing() const {
        assert_true(ilo == 1 && ihi == 3);
        assert_int_equal(std::ranges::count(scale, 1), 3);
    }

    void expect_similar() const {
        expect_success();
        assert_true(ilo == 1 && ihi == 3);
        assert_at_most(std::abs(a[4]), 8);
        for (std::size_t i = 0; i < 3; ++i)
            for (std::size_t j = 0; j < 3; ++j)
                assert_true(a[i + 4 * j] * scale[i] == given[i + 4 * j] * scale[j]);
    }

    void expect_eigenpairs() const {
        expect_success();
        for (const int value : {1, 2, 4})
            assert_true(
                std::ranges::any_of(w, [&](T z) { return std::abs(z - Real(value)) < 100 * eps; }));
        for (std::size_t j = 0; j < 3; ++j) {
            const T *u = vl + 3 * j, *v = vr + 3 * j;
            assert_near(std::norm(u[0]) + std::norm(u[1]) + std::norm(u[2]), 1, 10 * eps);
            assert_near(std::norm(v[0]) + std::norm(v[1]) + std::norm(v[2]), 1, 10 * eps);
            for (std::size_t i = 0; i < 3; ++i) {
                const T *row = given + i, *col = given + 4 * i;
                assert_near(row[0] * v[0] + row[4] * v[1] + row[8] * v[2], w[j] * v[i],
                            30 * 1024 * eps);
                assert_near(col[0] * u[0] + col[1] * u[1] + col[2] * u[2], w[j] * u[i],
                            30 * 1024 * eps);
            }
        }
    }
};

// Each call has every later argument wrong as well, which tests the order of the checks.
template <class C>
void error_exits() {
    C().gebal("/", -1, 0).expect_error("GEBAL", 1);
    C().gebal("N", -1, 0).expect_error("GEBAL", 2);
    C().gebal("N", 3, 2).expect_error("GEBAL", 4);
    C().gebal("B", 0, 0).expect_error("GEBAL", 4);
    const int shift = C::real ? 1 : 0;
    C().geev("XX", -1, 0, 0, 0, 0).expect_error("GEEV ", 1);
    C().geev("NX", -1, 0, 0, 0, 0).expect_error("GEEV ", 2);
    C().geev("NN", -1, 0, 0, 0, 0).expect_error("GEEV ", 3);
    C().geev("NN", 3, 2, 0, 0, 0).expect_error("GEEV ", 5);
    C().geev("NN", 3, 4, 0, 0, 0).expect_error("GEEV ", 8 + shift);
    C().geev("VN", 3, 4, 2, 0, -1).expect_error("GEEV ", 8 + shift);
    C().geev("NN", 3, 4, 1, 0, 0).expect_error("GEEV ", 10 + shift);
    C().geev("NV", 3, 4, 1, 2, 0).expect_error("GEEV ", 10 + shift);
    C().geev("NN", 3, 4, 1, 1, -2).expect_error("GEEV ", 12 + shift);
    C().geev("NN", 0, 1, 1, 1, 0).expect_error("GEEV ", 12 + shift);
}

template <class C>
void workspace() {
    for (const std::string jobs : {"NN", "VN", "NV", "vv"}) {
        note_case(jobs);
        const int least = C::real && jobs == "NN" ? 9 : C::least;
        for (const int lwork : {-1, least}) {
            C call;
            call.geev(jobs.c_str(), 3, 4, 3, 3, lwork).expect_success();
            assert_near(std::real(call.work[0]), static_cast<typename C::Real>(least), 0);
            assert_int_equal(std::abs(call.w[0]) == 0, lwork == -1);
        }
        C().geev(jobs.c_str(), 3, 4, 3, 3, least - 1).expect_error("GEEV ", C::real ? 13 : 12);
    }
}

template <class C>
void results() {
    C().geev("vV").expect_eigenpairs();
    C().gebal("b").expect_similar();

    C empty;
    empty.a = decltype(empty.a)();
    empty.gebal("n").expect_no_balancing();
    empty.gebal("B", 0, 1).expect_success();
    assert_true(empty.ilo == 1 && empty.ihi == 0);
    empty.geev("VV", 0, 1, 1, 1, 1).expect_success();
    assert_near(std::real(empty.work[0]), 1, 0);
}

template <class C>
void not_finite() {
    for (const auto bad : {C::nan, -std::numeric_limits<typename C::Real>::infinity()}) {
        C call;
        call.a[10] = bad;
        const auto before = call.a;
        call.gebal("B").expect_error("GEBAL", 3);
        call.expect_no_balancing();
        stand_ins = {};
        call.geev("VV").expect_error("GEEV ", 4);
        assert_memory_equal(call.a.data(), before.data(), sizeof C::given);
    }
}

template <class C>
void out_of_memory() {
    for (const bool solve : {false, true}) {
        int allowed = 0;
        do {
            note_case(std::to_string(allowed) + " allocations");
            C call;
            stand_ins.allocations_left = allowed++;
            if (solve)
                call.geev("VV").expect_eigenpairs();
            else
                call.gebal("B").expect_similar();
        } while (stand_ins.allocation_failed);
        assert_true(allowed > 2);
    }
}

template <class C>
void add_precision(const std::string &x) {
    add_test(x + "_error_exits", error_exits<C>);
    add_test(x + "_workspace", workspace<C>);
    add_test(x + "_results", results<C>);
    add_test(x + "_not_finite", not_finite<C>);
    add_test(x + "_out_of_memory", out_of_memory<C>);
}

using DoubleCall = Call<double, 'D', dgebal_, dgeev_>;

TEST_FAMILY(conventions) {
    add_precision<Call<float, 'S', sgebal_, sgeev_>>("s");
    add_precision<DoubleCall>("d");
    add_precision<Call<std::complex<float>, 'C', cgebal_, cgeev_>>("c");
    add_precision<Call<std::complex<double>, 'Z', zgebal_, zgeev_>>("z");
}

TEST(a_failed_qr_iteration_gives_its_info) {
    DoubleCall call;
    stand_ins.dhseqr_info = 2;
    assert_int_equal(call.geev("NV").info, 2);
    assert_string_equal(stand_ins.errors.c_str(), "");
}

} // namespace
} // namespace cbalance::testing
