// Where the drop-in improves on LAPACK, every output has the meaning that LAPACK gives it.
#include <algorithm>
#include <cctype>
#include <limits>
#include <thread>

#include "call.hpp"

namespace cbalance::testing {
namespace {

using Wide = std::complex<double>;
constexpr int n = Toeplitz::order;

// The matrices have a norm near 1.
template <class T>
constexpr double tolerance = 10.0 * n *std::numeric_limits<typename Call<T>::Real>::epsilon();

template <class T>
int nearest(const Call<T> &result, Wide value) {
    int best = 0;
    for (int j = 1; j < n; ++j)
        if (std::abs(result.value(j) - value) < std::abs(result.value(best) - value))
            best = j;
    return best;
}

// The exact eigenvalues are far apart, so a small error means that each has its own partner.
template <class T>
double value_error(const Call<T> &result, const Toeplitz &matrix) {
    double error = 0;
    for (int k = 0; k < n; ++k) {
        const Wide exact = matrix.eigenvalue(k);
        error += std::norm(result.value(nearest(result, exact)) - exact);
    }
    return std::sqrt(error);
}

template <class T>
void expect_vectors(const Call<T> &call, const Call<T> &result, bool left) {
    if (std::toupper(left ? call.jobvl : call.jobvr) == 'N') {
        assert_true(left ? result.vl == call.vl : result.vr == call.vr);
        return;
    }
    for (int j = 0; j < n; ++j) {
        const Wide value = left ? std::conj(result.value(j)) : result.value(j);
        double length = 0, residual = 0, largest = 0, largest_real = 0;
        for (int i = 0; i < n; ++i) {
            const Wide own = result.component(left, i, j);
            Wide sum = -value * own;
            for (int k = std::max(i - 1, 0); k < std::min(i + 2, n); ++k)
                sum += (left ? std::conj(call.entry(k, i)) : call.entry(i, k)) *
                       result.component(left, k, j);
            residual += std::norm(sum);
            length += std::norm(own);
            largest = std::max(largest, std::abs(own));
            largest_real = std::max(largest_real, own.imag() == 0 ? std::abs(own) : 0);
        }
        assert_near(length, 1, tolerance<T>);
        assert_near(largest_real, largest, tolerance<T>);
        assert_at_most(std::sqrt(residual), tolerance<T>);
    }
}

// The matrix that ILO, IHI and SCALE describe, to be solved as it stands.
template <class T>
Call<T> balanced(const Call<T> &call, const Call<T> &result) {
    assert_true(result.ilo == 1 && result.ihi == n);
    Call<T> scaled("geevx", n, [&](int i, int j) {
        return call.entry(i, j) * result.factor(j) / result.factor(i);
    });
    scaled.balanc = 'N';
    scaled.sense = 'B';
    return scaled;
}

// A holds a triangle, with blocks for complex pairs, that has the eigenvalues in their order and the
// Frobenius norm of the balanced matrix.
template <class T>
void expect_schur_form(const Call<T> &result, const Call<T> &scaled) {
    double squares = 0, expected = 0;
    for (int j = 0; j < n; ++j) {
        const bool pair = result.imaginary_part(j) > 0;
        assert_near(result.entry(j, j), Wide(result.w[Call<T>::index(j, 0, 0)]), tolerance<T>);
        if (pair)
            assert_near(std::sqrt(-(result.entry(j + 1, j) * result.entry(j, j + 1)).real()),
                        result.imaginary_part(j), tolerance<T>);
        for (int i = 0; i < n; ++i) {
            assert_true(i <= j + pair || result.entry(i, j) == 0.0);
            squares += std::norm(result.entry(i, j));
            expected += std::norm(scaled.entry(i, j));
        }
    }
    assert_near(squares / expected, 1, tolerance<T>);
}

template <class T>
void expect_expert_outputs(const Call<T> &call, const Call<T> &result) {
    const Call<T> scaled = balanced(call, result), reference = scaled.after(Library::lapack);
    assert_near(result.abnrm[0] / reference.abnrm[0], 1, tolerance<T>);
    if (std::toupper(call.jobvl) == 'V' || std::toupper(call.jobvr) == 'V')
        expect_schur_form(result, scaled);
    const int sense = std::toupper(call.sense);
    for (int j = 0; j < n; ++j) {
        const auto ours = static_cast<std::size_t>(j);
        const auto theirs = static_cast<std::size_t>(nearest(reference, result.value(j)));
        if (sense == 'E' || sense == 'B')
            assert_near(result.rconde[ours] / reference.rconde[theirs], 1, 0.01);
        // RCONDV is an estimate, which depends on the order of the Schur form.
        if (sense == 'V' || sense == 'B')
            assert_near(std::log2(result.rcondv[ours] / reference.rcondv[theirs]), 0, 2);
    }
}

template <class T>
void drivers(T) {
    for (const Toeplitz matrix : {Toeplitz{1}, Toeplitz{-1}})
        for (const std::string routine : {"geev", "geevx"})
            for_each_job(Call<T>(routine, n, matrix), "bS", [&](const Call<T> &call) {
                const Call<T> ours = call.after(Library::drop_in),
                              theirs = call.after(Library::lapack);
                assert_int_equal(ours.info, 0);
                assert_true(ours.work[0] == theirs.work[0]);
                assert_at_most(100 * tolerance<T>, value_error(theirs, matrix));
                assert_at_most(value_error(ours, matrix), tolerance<T>);
                expect_vectors(call, ours, true);
                expect_vectors(call, ours, false);
                if (routine == "geevx")
                    expect_expert_outputs(call, ours);
            });
}

// The Clement matrix, whose right eigenvectors survive the way back from its exact balancing.
template <class T>
void linked_gebal(T) {
    constexpr int order = sizeof(typename Call<T>::Real) == 8 ? 150 : 80;
    Call<T> call("gebal", order, [](int i, int j) {
        return Wide(j == i + 1 ? j : i == j + 1 ? order - i : 0);
    });
    for (const char job : {'B', 's'}) {
        call.balanc = job;
        const Call<T> result = call.after(Library::drop_in);
        assert_true(result.info == 0 && result.ilo == 1 && result.ihi == order);
        for (int j = 0; j < order; ++j)
            for (int i = 0; i < order; ++i)
                assert_true(result.entry(i, j) * result.factor(i) ==
                            call.entry(i, j) * result.factor(j));
        const auto [least, most] =
            std::minmax_element(result.scale.begin(), result.scale.end() - 1);
        assert_at_most(order / 3.0, std::log2(*most / *least));
    }
}

// First, so that the threads also race to find LAPACK and to load the module.
TEST(threads_get_the_same_result) {
    const Call<double> call("geev", n, Toeplitz{});
    std::vector<Call<double>> results(4, call);
    std::vector<std::thread> threads;
    for (Call<double> &result : results)
        threads.emplace_back([&result] { result.run(Library::drop_in); });
    for (std::thread &thread : threads)
        thread.join();
    for (const Call<double> &result : results) {
        assert_at_most(value_error(result, Toeplitz{}), tolerance<double>);
        expect_same_bits(result, results[0]);
    }
}

TEST_FAMILY(gain) {
    add_precisions("drivers", [](auto x) { drivers(x); });
    add_precisions("linked_gebal", [](auto x) { linked_gebal(x); });
}

} // namespace
} // namespace cbalance::testing
