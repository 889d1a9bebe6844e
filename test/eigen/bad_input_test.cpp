// Entries that are not finite or lie at the ends of the range, bad arguments, and no memory.
#include "eigen/expect.hpp"
#include "eigen/sparse.hpp"

#include <algorithm>
#include <cstdlib>

using namespace cbalance::testing;

namespace {

bool all_nan(const std::vector<Complex> &values) {
    return std::ranges::all_of(values, [](Complex x) { return std::isnan(x.real()); });
}

void expect_refused(const Dense &a, const std::string &words) {
    const Handle h;
    for (const char job : {'N', 'P', 'S', 'B'}) {
        const Balanced result = gebal(h, job, a);
        assert_int_equal(result.status, -4);
        assert_contains(h.message(), words);
        assert_true(same_bits(result.b.values, a.values));
        assert_true(result.ilo == 1 && result.ihi == static_cast<int>(a.rows));
        assert_true(result.scale == Vector(a.rows, 1));
    }
    const Eigensystem system = geev(h, 'V', 'V', a);
    assert_int_equal(system.status, -5);
    assert_contains(h.message(), words);
    assert_true(same_bits(system.a.values, a.values));
    assert_true(all_nan(system.w) && all_nan(system.left.values) && all_nan(system.right.values));

    const SparseBalanced sparse = csrbal(h, 'B', sparse_of(a), {.base = 1});
    assert_int_equal(sparse.status, -6);
    assert_contains(h.message(), words);
    assert_true(sparse.b.empty() && sparse.exponent == std::vector<int64_t>(a.rows, -1));
}

TEST_PRECISIONS(the_cases_that_are_not_finite) {
    assert_int_equal(case_names(false).size(), 4);
    for (const std::string &name : case_names(false)) {
        note_case(name);
        expect_refused(rounded(load_case(name).a, p), "(");
    }
}

// The order is long enough for a vector loop and its remainder. A triangular matrix needs no scaling,
// and must be searched all the same.
TEST_PRECISIONS(nan_or_inf_anywhere) {
    constexpr size_t n = 19;
    const Dense triangular = tabulate(p, n, [](size_t i, size_t j) { return i <= j ? 1.0 : 0.0; });
    const std::array<double, 3> bad{NAN, INFINITY, -INFINITY};
    for (size_t k = 0; k < n * n; ++k) {
        const std::string place =
            "(" + std::to_string(k % n + 1) + ", " + std::to_string(k / n + 1) + ")";
        note_case(place);
        Dense a = triangular;
        a.values[k] = is_complex(p) && k % 2 ? Complex(1, bad[k % 3]) : bad[k % 3];
        expect_refused(a, place);
    }
}

int highest_exponent(Precision p) {
    return is_single(p) ? 127 : 1023;
}

// Entries of any size, subnormal ones too. About half are zero.
Dense extreme(Precision p, size_t n, Random &random) {
    const int high = highest_exponent(p), low = is_single(p) ? -149 : -1074;
    const bool ends_only = random.below(2) == 0;
    const auto part = [&] {
        const auto offset =
            static_cast<int>(random.below(ends_only ? 60 : static_cast<size_t>(high - low)));
        const int exponent = random.below(2) ? high - offset : low + offset;
        return std::ldexp(3.8 * random.uniform() - 1.9, exponent);
    };
    return rounded(
        tabulate(p, n,
                 [&](size_t, size_t) {
                     return random.below(2) ? 0 : Complex{part(), is_complex(p) ? part() : 0};
                 }),
        p);
}

TEST_PRECISIONS(gebal_neither_overflows_nor_flushes) {
    for (uint64_t seed = 0; seed < 200; ++seed) {
        Random random(seed);
        const Dense a = extreme(p, 2 + seed % 7, random);
        for (const int guard : {0, 1}) {
            note_case("seed " + std::to_string(seed) + ", guard " + std::to_string(guard));
            const Balanced result = gebal(Handle{{"guard", guard}}, seed % 3 ? 'B' : 'S', a);
            assert_int_equal(result.status, CBALANCE_OK);
            expect_similar(a, result);
        }
    }
}

TEST_PRECISIONS(csrbal_does_not_overflow) {
    for (uint64_t seed = 0; seed < 200; ++seed) {
        Random random(seed);
        const Sparse a = sparse_of(extreme(p, 2 + seed % 7, random));
        for (const int guard : {0, 1}) {
            note_case("seed " + std::to_string(seed) + ", guard " + std::to_string(guard));
            const SparseBalanced result = csrbal(Handle{{"guard", guard}}, 'B', a);
            assert_int_equal(result.status, CBALANCE_OK);
            for (const ComplexEntry &entry : result.b)
                assert_true(std::isfinite(entry.value.real()) && std::isfinite(entry.value.imag()));
        }
    }
}

// A factor of 64 below the top keeps the eigenvalues finite. Near the bottom they cannot be stored
// to full precision, so one entry is of ordinary size.
TEST_PRECISIONS(geev_takes_entries_of_any_size) {
    for (uint64_t seed = 0; seed < 200; ++seed) {
        note_case("seed " + std::to_string(seed));
        Random random(seed);
        Dense a = extreme(p, 2 + seed % 7, random);
        for (Complex &x : a.values)
            x /= 64;
        a(0, 0) = 1;
        a = rounded(a, p);
        expect_eigenvectors(a, geev(nullptr, 'V', 'V', a));
    }
}

// The eigenvalues of the cycle are the fourth roots of 1. None of its entries may be lost.
TEST_PRECISIONS(tiny_entries_that_matter_are_kept) {
    const double huge = std::ldexp(1, highest_exponent(p)), tiny = 1 / huge;
    const Dense a = square_of(
        p, from_dense({{0, huge, 0, 0}, {0, 0, tiny, 0}, {0, 0, 0, huge}, {tiny, 0, 0, 0}}));
    const Spectrum roots{1, -1, {0, 1}, {0, -1}};
    const Sparse sparse{p, 4, csrbal(nullptr, 'B', sparse_of(a)).b};
    for (const Eigensystem &system :
         {geev(nullptr, 'N', 'N', a), lapack::solve_balanced('N', 'N', gebal(nullptr, 'B', a)),
          lapack::geev_unbalanced('N', 'N', dense_of(sparse))})
        assert_at_most(eigenvalue_error(system.w, roots), error_floor(a));
}

TEST_PRECISIONS(geev_at_the_ends_of_the_range) {
    for (const int exponent : {highest_exponent(p) - 3, 6 - highest_exponent(p)}) {
        note_case("2^" + std::to_string(exponent));
        const double unit = std::ldexp(1, exponent);
        const Specimen specimen = toeplitz(p, 30, unit, 0, 4 * unit);
        const Eigensystem system = geev(nullptr, 'V', 'V', specimen.a);
        assert_at_most(eigenvalue_error(system.w, specimen.best_truth().w),
                       error_floor(specimen.a));
        expect_eigenvectors(specimen.a, system);
    }
}

TEST(the_sparse_routines_name_their_bad_argument) {
    const Handle h;
    assert_int_equal(csrbal(h, 'X', {Precision::d, 2, {{0, 1, 1}}}).status, -2);
    assert_int_equal(csrbal(h, 'B', {Precision::d, 2, {{0, 2, 1}}}).status, -5);
    Dense v = identity(Precision::d, 2);
    const SparseBalanced good{0, {1, 0}, {}, {0, 3}, {}};
    assert_int_equal(csrbak(h, 'B', good, v), -2);
    assert_int_equal(csrbak(h, 'R', {0, {1, 1}, {}, {0, 3}, {}}, v), -4);
    assert_int_equal(csrbak(h, 'R', {0, {0, 2}, {}, {0, 3}, {}}, v), -4);
    assert_int_equal(csrbak(h, 'R', {0, {1, 0}, {}, {INT64_MIN, INT64_MAX}, {}}, v), -5);
    assert_true(v == identity(Precision::d, 2));
    v(1, 1) = INFINITY;
    assert_int_equal(csrbak(h, 'R', good, v), -7);
    assert_contains(h.message(), "(2, 2)");
}

TEST(csrbak_refuses_half_a_pair) {
    Dense v = identity(Precision::d, 2);
    assert_int_equal(csrbak(nullptr, 'R', {0, {1, 0}, {}, {0, 3}, {}}, v, {0, {0, 1}}), -9);
    assert_true(v == identity(Precision::d, 2));
}

// Fails the first allocation after the handle's, then the second, and so on, until call succeeds.
void expect_no_leaks(const std::function<int(cbalance_handle *)> &call) {
    struct Heap {
        int until_failure = -1, live = 0;
    };
    const auto allocate = [](void *user, size_t bytes) -> void * {
        Heap &heap = *static_cast<Heap *>(user);
        return heap.until_failure-- == 0 ? nullptr : (++heap.live, std::malloc(bytes));
    };
    const auto release = [](void *user, void *memory) {
        static_cast<Heap *>(user)->live -= memory != nullptr;
        std::free(memory);
    };
    for (int k = 0, status = CBALANCE_OUT_OF_MEMORY; status != CBALANCE_OK; ++k) {
        note_case("allocation " + std::to_string(k));
        Heap heap;
        cbalance_handle *h = nullptr;
        assert_int_equal(cbalance_create_with_allocator(&h, allocate, release, &heap), CBALANCE_OK);
        heap.until_failure = k;
        status = call(h);
        cbalance_destroy(h);
        assert_int_equal(heap.live, 0);
        assert_int_equal(status, heap.until_failure < 0 ? CBALANCE_OUT_OF_MEMORY : CBALANCE_OK);
    }
}

TEST(without_memory_nothing_leaks_and_gebal_stays_valid) {
    Random random(2);
    Dense a = hatano_nelson(Precision::d, 16, 4, 8, random);
    a(0, 1) = 0;
    expect_no_leaks([&](cbalance_handle *h) {
        const Balanced result = gebal(h, 'B', a);
        expect_similar(a, result);
        return result.status;
    });
    expect_no_leaks([&](cbalance_handle *h) { return geev(h, 'V', 'V', a).status; });
    expect_no_leaks([&](cbalance_handle *h) { return csrbal(h, 'B', sparse_of(a)).status; });
}

} // namespace
