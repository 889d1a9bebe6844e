// Where there is nothing to gain, or LAPACK objects, a program cannot tell that the drop-in is there.
#include <csetjmp>
#include <limits>
#include <random>
#include <stdexcept>

#include "call.hpp"

namespace cbalance::testing {
namespace {

// XERBLA returns in NumPy, leaves by longjmp in R, and throws in Octave.
enum class Exit { returns, jumps, throws };
Exit xerbla_exit = Exit::returns;
std::jmp_buf xerbla_target;
std::string xerbla_calls;

} // namespace

extern "C" void xerbla_(const char *routine, const int *argument, std::size_t length) {
    xerbla_calls += std::string(routine, length) + std::to_string(*argument) + ";";
    if (xerbla_exit == Exit::jumps)
        std::longjmp(xerbla_target, 1);
    if (xerbla_exit == Exit::throws)
        throw std::invalid_argument(xerbla_calls);
}

namespace {

// Returns the calls of XERBLA, which must be the same too.
template <class T>
std::string expect_lapacks(const Call<T> &call, Exit exit = Exit::returns) {
    const auto errors_of = [&](Call<T> &copy, Library library) {
        xerbla_exit = exit;
        xerbla_calls.clear();
        try {
            copy.run(library);
        } catch (const std::invalid_argument &) {
            xerbla_calls += "caught";
        }
        return xerbla_calls;
    };
    Call<T> ours = call, theirs = call;
    const std::string errors = errors_of(ours, Library::drop_in);
    assert_string_equal(errors.c_str(), errors_of(theirs, Library::lapack).c_str());
    expect_same_bits(ours, theirs);
    return errors;
}

template <class T>
void no_gain(T) {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    const auto dense = [&](int, int) { return std::complex{normal(random), normal(random)}; };
    const auto graded = [&](int i, int j) { return dense(i, j) * std::ldexp(1, i - j); };
    const auto reducible = [&](int i, int j) { return i % 3 == 1 && i != j ? 0 : dense(i, j); };
    for (const char *routine : {"geev", "geevx"})
        for (const int n : {0, 1, 2, 3, 10, 33})
            for (const Call<T> &matrix : {Call<T>(routine, n, dense), Call<T>(routine, n, graded),
                                          Call<T>(routine, n, reducible)})
                for_each_job(matrix, "BsPN", [](const Call<T> &call) {
                    assert_string_equal(expect_lapacks(call).c_str(), "");
                });
}

// From here on the matrix is one that would gain, so a call that is served by mistake shows.
template <class T>
void no_scaling_asked(T) {
    Call<T> balance("gebal", Toeplitz::order, Toeplitz{});
    for (const char job : {'N', 'n', 'P', 'p'}) {
        balance.balanc = job;
        expect_lapacks(balance);
    }
    for_each_job(Call<T>("geevx", Toeplitz::order, Toeplitz{}), "Np",
                 [](const Call<T> &call) { expect_lapacks(call); });
}

template <class T>
void bad_arguments(T) {
    using C = Call<T>;
    for (const std::string routine : {"geev", "geevx", "gebal"}) {
        const C good(routine, Toeplitz::order, Toeplitz{});
        const auto expect_refusal = [&](auto... changes) {
            C call = good;
            ((call.*changes.first = changes.second), ...);
            note_case(call.name());
            assert_contains(expect_lapacks(call), ";");
            assert_contains(expect_lapacks(call, Exit::throws), ";caught");
        };
        using std::pair;
        expect_refusal(pair{&C::n, -1});
        expect_refusal(pair{&C::lda, good.n - 1});
        if (routine != "geev")
            expect_refusal(pair{&C::balanc, '/'});
        if (routine == "gebal")
            continue;
        expect_refusal(pair{&C::jobvl, 'X'});
        expect_refusal(pair{&C::jobvr, 'X'});
        expect_refusal(pair{&C::ldvl, good.n - 1});
        expect_refusal(pair{&C::ldvr, good.n - 1});
        expect_refusal(pair{&C::jobvl, 'N'}, pair{&C::ldvl, 0});
        expect_refusal(pair{&C::jobvr, 'N'}, pair{&C::ldvr, 0});
        expect_refusal(pair{&C::lwork, -2});
        if (routine == "geev")
            continue;
        expect_refusal(pair{&C::sense, 'X'});
        expect_refusal(pair{&C::sense, 'E'}, pair{&C::jobvl, 'N'});
        expect_refusal(pair{&C::sense, 'B'}, pair{&C::jobvr, 'N'});
    }
}

// The least workspace is found from LAPACK's refusals. With that much, the call is served.
template <class T>
void workspace(T) {
    for (const char *routine : {"geev", "geevx"})
        for_each_job(Call<T>(routine, Toeplitz::order, Toeplitz{}), "B", [](Call<T> call) {
            call.lwork = -1;
            assert_string_equal(expect_lapacks(call).c_str(), "");
            for (call.lwork = call.n; call.after(Library::lapack).info < 0;)
                call.lwork += call.n;
            assert_true(call.after(Library::drop_in).w != call.after(Library::lapack).w);
            --call.lwork;
            assert_contains(expect_lapacks(call), ";");
        });
}

// The drivers go on with undefined indices if XERBLA returns to xGEBAL, so here it throws.
template <class T>
void not_finite(T) {
    using Limits = std::numeric_limits<typename Call<T>::Real>;
    for (const std::string routine : {"geev", "geevx", "gebal"})
        for (const auto bad : {Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity()})
            for (const char job : {'B', 'S', 'P'})
                for (const std::size_t place : {0U, 1U}) {
                    Call<T> call(routine, 4, Toeplitz{});
                    call.balanc = job;
                    call.a[place] = bad;
                    note_case(call.name() + " " + std::to_string(bad));
                    expect_lapacks(call, Exit::throws);
                }
}

TEST_FAMILY(unchanged) {
    add_precisions("no_gain", [](auto x) { no_gain(x); });
    add_precisions("no_scaling_asked", [](auto x) { no_scaling_asked(x); });
    add_precisions("bad_arguments", [](auto x) { bad_arguments(x); });
    add_precisions("workspace", [](auto x) { workspace(x); });
    add_precisions("not_finite", [](auto x) { not_finite(x); });
}

extern "C" void dgebal_(const char *job, const int *n, double *a, const int *lda, int *ilo,
                        int *ihi, double *scale, int *info, std::size_t);

TEST(calls_go_on_after_a_longjmp_from_xerbla) {
    static Call<double> call("gebal", 3, Toeplitz{});
    call.a[1] = std::numeric_limits<double>::quiet_NaN();
    xerbla_exit = Exit::jumps;
    xerbla_calls.clear();
    if (setjmp(xerbla_target) == 0) {
        dgebal_("B", &call.n, call.a.data(), &call.lda, &call.ilo, &call.ihi, call.scale.data(),
                &call.info, 1);
        fail_msg("XERBLA did not leave");
    }
    assert_string_equal(xerbla_calls.c_str(), "DGEBAL3;");
    const Call<double> next("geev", Toeplitz::order, Toeplitz{});
    assert_true(next.after(Library::drop_in).w != next.after(Library::lapack).w);
}

} // namespace
} // namespace cbalance::testing
