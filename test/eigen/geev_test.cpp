// cbalance_xgeev keeps the contract of LAPACK's xGEEV.
#include "eigen/expect.hpp"

using namespace cbalance::testing;

namespace {

void expect_adjacent_pairs(const Spectrum &w) {
    for (size_t j = 0; j < w.size(); ++j) {
        if (w[j].imag() == 0)
            continue;
        assert_true(w[j].imag() > 0 && j + 1 < w.size() && w[j + 1] == std::conj(w[j]));
        ++j;
    }
}

TEST_PRECISIONS(vectors_are_normalised_and_right) {
    for_each_family(p, {1, 2, 3, 9, 32}, [](const Dense &a) {
        const Eigensystem system = geev(nullptr, 'V', 'V', a);
        expect_eigenvectors(a, system);
        assert_true(system.a == a);
        if (!is_complex(a.precision))
            expect_adjacent_pairs(system.w);
    });
}

void expect_same_eigenvalues_for_all_jobs(const Dense &a) {
    const Eigensystem both = geev(nullptr, 'V', 'V', a), neither = geev(nullptr, 'N', 'n', a);
    const Eigensystem left = geev(nullptr, 'v', 'N', a),
                      right = geev(Handle{{"threads", 3}}, 'N', 'V', a);
    for (const Eigensystem *system : {&neither, &left, &right}) {
        assert_int_equal(system->status, CBALANCE_OK);
        assert_true(same_bits(system->w, both.w));
    }
    assert_at_most(left_residual(a, left.w, left.left), error_floor(a));
    assert_at_most(right_residual(a, right.w, right.right), error_floor(a));
}

TEST_PRECISIONS(eigenvalues_do_not_depend_on_the_jobs) {
    for_each_family(p, {17}, expect_same_eigenvalues_for_all_jobs);
    // Above order 75 LAPACK changes to the multishift QR iteration.
    for (const char *family : {"dense", "reducible", "hatano_nelson"}) {
        note_case(family);
        expect_same_eigenvalues_for_all_jobs(seeded(family, 1, p, 90).a);
    }
}

TEST_PRECISIONS(order_zero) {
    assert_int_equal(geev(nullptr, 'V', 'V', Dense(p, 0, 0)).status, CBALANCE_OK);
}

TEST(unwanted_vectors_may_be_null) {
    std::array<double, 4> a{0, 1, -4, 0};
    std::array<double, 2> wr{1, 1}, wi{};
    assert_int_equal(cbalance_dgeev(nullptr, 'N', 'N', 2, a.data(), 2, wr.data(), wi.data(),
                                    nullptr, 1, nullptr, 1, nullptr, 0),
                     CBALANCE_OK);
    assert_at_most(eigenvalue_error({{wr[0], wi[0]}, {wr[1], wi[1]}}, {{0, 2}, {0, -2}}), 1e-15);
}

// The columns have length 1, so a small inverse shows that they are independent.
void expect_independent_vectors(const Dense &a, double largest_inverse_entry) {
    const Eigensystem system = geev(nullptr, 'V', 'V', a);
    expect_eigenvectors(a, system);
    for (const Dense *v : {&system.left, &system.right})
        for (const Complex entry : lapack::inverse(complex_vectors(*v, system.w)).values)
            assert_at_most(std::abs(entry), largest_inverse_entry);
}

Dense twice(const Dense &a) {
    const size_t n = a.rows;
    return tabulate(a.precision, 2 * n,
                    [&](size_t i, size_t j) { return i / n == j / n ? a(i % n, j % n) : 0.0; });
}

TEST_PRECISIONS(repeated_eigenvalues_have_independent_vectors) {
    Random random(3);
    expect_independent_vectors(Dense(p, 4, 4), 1);
    expect_independent_vectors(identity(p, 4), 1);
    note_case("the identity plus a matrix of ones");
    expect_independent_vectors(
        tabulate(p, 8, [](size_t i, size_t j) { return i == j ? 2.0 : 1.0; }), 1e3);
    note_case("two equal blocks");
    expect_independent_vectors(randomly_permuted(twice(gaussian(p, 6, random)), random), 1e3);
}

// Balancing either block spoils its vectors, and a repair must not find the same one twice.
TEST_PRECISIONS(repaired_vectors_of_a_repeated_eigenvalue_are_independent) {
    const Dense block = square_of(p, from_dense({{0, 0, 0x1p-100}, {1, 0, -1}, {0, 1, -1}}));
    expect_independent_vectors(twice(block), 1e3);
    expect_independent_vectors(twice(rounded(load_case("near_triangular_eps2").a, p)), 1e3);
}

TEST(the_statistics_tell_of_the_repair) {
    Random random(2);
    const Dense hard = hatano_nelson(Precision::d, 120, 2, 3, random);
    const Handle h;
    expect_eigenvectors(hard, geev(h, 'V', 'V', hard));
    assert_true(h.get("repaired") > 0 && h.get("probes") > 0 && h.get("exact_share") > 0);
    assert_true(h.get("vector_residual") > 0);
    assert_at_most(h.get("vector_residual"), error_floor(hard));
    const Dense easy = gaussian(Precision::d, 60, random);
    expect_eigenvectors(easy, geev(h, 'V', 'V', easy));
    assert_true(h.get("repaired") == 0 && h.get("probes") == 0 && h.get("unconverged") == 0);
}

// The callback cancels at its first call, its second and so on, until it is no longer reached.
TEST(a_cancelled_call_leaves_complete_results) {
    Random random(2);
    const Dense a = hatano_nelson(Precision::d, 40, 2, 3, random);
    const Truth truth = computed_truth(a);
    const Handle h;
    for (int allowed = 0;; ++allowed) {
        note_case("after " + std::to_string(allowed) + " calls");
        assert_true(allowed < 1000);
        int remaining = allowed;
        cbalance_set_progress(
            h,
            [](void *count, const char *, int64_t, double) -> int {
                return --*static_cast<int *>(count) < 0;
            },
            &remaining);
        const Eigensystem system = geev(h, 'V', 'V', a);
        if (remaining >= 0) {
            assert_true(allowed > 0);
            return expect_eigenvectors(a, system);
        }
        assert_int_equal(system.status, CBALANCE_CANCELLED);
        assert_contains(h.message(), "cancel");
        assert_at_most(eigenvalue_error(system.w, truth.w), 1e-3);
        expect_unit_columns(complex_vectors(system.left, system.w));
        expect_unit_columns(complex_vectors(system.right, system.w));
    }
}

} // namespace
