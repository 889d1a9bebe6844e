// cbalance_xcsrbal, and cbalance_xcsrbak after it.
#include "common/checks.hpp"
#include "eigen/expect.hpp"
#include "eigen/sparse.hpp"

#include <algorithm>
#include <numeric>

using namespace cbalance::testing;

namespace {

std::vector<size_t> natural_order(size_t n) {
    std::vector<size_t> order(n);
    std::iota(order.begin(), order.end(), 0);
    return order;
}

Dense matrix_of(const Sparse &a, const SparseBalanced &result) {
    return dense_of({a.precision, a.n, result.b});
}

// If there are as many blocks as strong components, and B is block triangular, each is irreducible.
void expect_irreducible_blocks(const Dense &b, const std::vector<size_t> &blockptr) {
    assert_int_equal(blockptr.size() - 1, strong_components(moduli(b)).count);
    assert_true(blockptr.front() == 0 && blockptr.back() == b.rows);
    assert_true(std::ranges::adjacent_find(blockptr, std::greater_equal{}) == blockptr.end());
    const auto block = [&](size_t i) { return std::ranges::upper_bound(blockptr, i); };
    for (const Entry &entry : entries_of(moduli(b)))
        assert_true(block(entry.row) <= block(entry.col));
}

SparseBalanced checked_csrbal(const Handle &h, char job, const Sparse &a, Storage storage = {}) {
    SparseBalanced result = csrbal(h, job, a, storage);
    assert_int_equal(result.status, CBALANCE_OK);
    assert_true(std::ranges::is_permutation(result.perm, natural_order(a.n)));
    assert_int_equal(result.b.size(), a.entries.size());
    assert_true(std::ranges::is_sorted(result.b, {}, [&](const ComplexEntry &e) {
        return storage.by_columns ? std::pair(e.col, e.row) : std::pair(e.row, e.col);
    }));
    const Dense b = matrix_of(a, result);
    assert_true(
        b == rounded(similar(submatrix(dense_of(a), result.perm), result.exponent), a.precision));
    assert_int_equal(moduli(b).values.size(), moduli(dense_of(a)).values.size());
    if (job == 'P' || job == 'B')
        expect_irreducible_blocks(b, result.blockptr);
    else
        assert_true(result.perm == natural_order(a.n) &&
                    result.blockptr == std::vector<size_t>({0, a.n}));
    if (job == 'N' || job == 'P')
        assert_true(result.exponent == std::vector<int64_t>(a.n, 0));
    return result;
}

// LAPACK's unbalanced solve of B, and xcsrbak.
Eigensystem solve(const Sparse &a, const SparseBalanced &balanced, Storage storage = {}) {
    Eigensystem system = lapack::geev_unbalanced('V', 'V', matrix_of(a, balanced));
    assert_int_equal(csrbak(nullptr, 'R', balanced, system.right, system.w, storage), CBALANCE_OK);
    assert_int_equal(csrbak(nullptr, 'l', balanced, system.left, system.w, storage), CBALANCE_OK);
    expect_unit_columns(complex_vectors(system.right, system.w));
    expect_unit_columns(complex_vectors(system.left, system.w));
    return system;
}

Sparse long_toeplitz(Precision p, size_t n) {
    Sparse a{p, n, {}};
    for (size_t i = 0; i + 1 < n; ++i)
        a.entries.insert(a.entries.end(), {{i, i + 1, 4}, {i + 1, i, 0.25}});
    return a;
}

int64_t span_of(const SparseBalanced &result) {
    const auto [low, high] = std::ranges::minmax(result.exponent);
    return high - low;
}

TEST_PRECISIONS(every_job_on_every_family) {
    for_each_family(p, {1, 2, 7, 20}, [](const Dense &a) {
        for (const char job : {'N', 'P', 'S', 'B'})
            checked_csrbal(Handle{}, job, sparse_of(a));
    });
}

TEST_PRECISIONS(storage_does_not_matter) {
    const Sparse a = sparse_of(seeded("reducible", 5, p, 30).a);
    const SparseBalanced plain = checked_csrbal(Handle{}, 'B', a);
    assert_true(plain.blockptr.size() > 2 && span_of(plain) > 0);
    for (size_t bits = 0; bits < 8; ++bits) {
        note_case("storage " + std::to_string(bits));
        const Storage storage{(bits & 1) != 0, bits >> 2, (bits & 2) != 0};
        for (const SparseBalanced &other : {checked_csrbal(Handle{}, 'B', a, storage),
                                            csrbal(Handle{{"threads", 3}}, 'b', a, storage, false)})
            assert_true(other.perm == plain.perm && other.blockptr == plain.blockptr &&
                        other.exponent == plain.exponent);
        assert_true(solve(a, plain, storage).right == solve(a, plain).right);
    }
}

TEST_PRECISIONS(duplicates_are_summed_and_zeros_are_absent) {
    Sparse a = long_toeplitz(p, 20);
    a.n = 22;
    a.entries.insert(a.entries.end(), {{3, 20, 1}, {21, 5, 2}});
    Sparse untidy{p, a.n, {{20, 0, 0}, {0, 21, 8}, {0, 21, -8}}};
    for (const ComplexEntry &e : a.entries)
        untidy.entries.insert(untidy.entries.begin(),
                              {{e.row, e.col, e.value + 16.0}, {e.row, e.col, -16}});
    const SparseBalanced plain = checked_csrbal(Handle{}, 'B', a),
                         other = checked_csrbal(Handle{}, 'B', untidy);
    assert_true(other.perm == plain.perm && other.exponent == plain.exponent);
    assert_int_equal(other.blockptr.size(), 4);
}

TEST_PRECISIONS(empty_matrices) {
    const SparseBalanced none = csrbal(nullptr, 'B', {p, 0, {}});
    assert_true(none.status == CBALANCE_OK && none.blockptr == std::vector<size_t>{0});
    checked_csrbal(Handle{}, 'B', {p, 4, {}});
}

// The exact factors are 4^-i, and make every entry 1.
TEST_PRECISIONS(exponents_have_no_range_limit) {
    constexpr size_t n = 2000;
    const Sparse a = long_toeplitz(p, n);
    for (const int guard : {0, 1}) {
        note_case("guard " + std::to_string(guard));
        const SparseBalanced result = csrbal(Handle{{"guard", guard}}, 'B', a);
        assert_int_equal(result.status, CBALANCE_OK);
        assert_true(span_of(result) >= static_cast<int64_t>(2 * n - 4));
        for (const ComplexEntry &entry : result.b)
            assert_near(std::log2(std::abs(entry.value)), 0, 1);
        Dense v(p, n, 1);
        v.values.assign(n, 1);
        assert_int_equal(csrbak(nullptr, 'R', result, v), CBALANCE_OK);
        expect_unit_columns(v);
        assert_true(v(0, 0).real() > 0.8 && v(n - 1, 0) == 0.0);
    }
}

TEST_PRECISIONS(vectors_come_back_on_both_sides) {
    Random random(4);
    Dense dense = gaussian(p, 12, random);
    for (size_t k = 0; k < 36; ++k)
        dense(6 + k % 6, k / 6) = 0;
    dense = randomly_permuted(similar(dense, {0, 3, -2, 1, 4, 0, -1, 2, 0, 3, -3, 1}), random);
    const Sparse a = sparse_of(dense);
    const SparseBalanced balanced = checked_csrbal(Handle{}, 'B', a);
    const Eigensystem system = solve(a, balanced);
    assert_true(span_of(balanced) > 0 && balanced.perm != natural_order(12));
    assert_true(std::ranges::any_of(system.w, [](Complex w) { return w.imag() != 0; }));
    assert_at_most(right_residual(dense, system.w, system.right), error_floor(dense));
    assert_at_most(left_residual(dense, system.w, system.left), error_floor(dense));
}

TEST(toeplitz_gets_its_digits_back) {
    const Specimen specimen = load_case("toeplitz_100");
    const Sparse a = sparse_of(specimen.a);
    const Eigensystem system = solve(a, checked_csrbal(Handle{}, 'B', a));
    assert_at_most(eigenvalue_error(system.w, specimen.best_truth().w), 1e-12);
    assert_at_most(right_residual(specimen.a, system.w, system.right), error_floor(specimen.a));
}

TEST(vectors_chooses_what_is_protected) {
    Random random(2);
    const Dense dense = hatano_nelson(Precision::d, 120, 2, 3, random);
    const Sparse a = sparse_of(dense);
    const Eigensystem with = solve(a, checked_csrbal(Handle{}, 'B', a));
    assert_at_most(right_residual(dense, with.w, with.right), error_floor(dense));
    const Eigensystem without = solve(a, checked_csrbal(Handle{{"vectors", 0}}, 'B', a));
    assert_at_most(eigenvalue_error(without.w, computed_truth(dense).w), 1e-12);
}

// Factors that are rounded to powers of 2 leave a row and its column within a factor of 4.
TEST(without_the_guard_the_balancing_is_exact) {
    const Sparse a = sparse_of(load_case("hessenberg_gauss_100").a);
    const Handle guarded, unguarded{{"guard", 0}};
    const SparseBalanced careful = checked_csrbal(guarded, 'B', a),
                         exact = checked_csrbal(unguarded, 'B', a);
    assert_true(guarded.get("exact_share") == 0 && unguarded.get("exact_share") == 1);
    assert_true(unguarded.get("probes") == 0 && span_of(exact) > span_of(careful));
    const Matrix b = moduli(matrix_of(a, exact));
    assert_at_most(check_balance(b, Vector(a.n), {2}).residual, 15.0 / 17);
}

TEST(over_its_budget_the_guard_keeps_the_classical_result) {
    const Sparse a = long_toeplitz(Precision::d, 100);
    Handle h{{"guard_flops", 10}};
    const SparseBalanced classical = checked_csrbal(h, 'B', a);
    assert_contains(h.message(), "guard_flops");
    assert_true(h.get("exact_share") == 0 && h.get("probes") == 0);
    assert_true(matrix_of(a, classical) ==
                lapack::gebal('S', submatrix(dense_of(a), classical.perm)).b);
    h.set({"guard_flops", 1e6});
    assert_true(span_of(checked_csrbal(h, 'B', a)) > span_of(classical));
    assert_true(h.message().empty() && h.get("exact_share") == 1);
}

// A pair is normalised as one vector, and a zero of the largest factor must not flush the rest.
TEST(csrbak_treats_pairs_and_huge_exponents) {
    const SparseBalanced balanced{0, {2, 0, 1}, {}, {1000000, -5000, -5002}, {}};
    Dense v(Precision::d, 3, 3);
    v.values = {0, 3, 0, 0, 0, 16, 1e-300, 1e300, 1};
    Dense apart = v;
    assert_int_equal(csrbak(nullptr, 'R', balanced, v, {{0, 1}, {0, -1}, 0}), CBALANCE_OK);
    assert_int_equal(csrbak(nullptr, 'R', balanced, apart), CBALANCE_OK);
    const Vector paired{0.6, 0, 0, 0, 0.8, 0, 0, 0, 1}, single{1, 0, 0, 0, 1, 0, 0, 0, 1};
    for (size_t k = 0; k < 9; ++k) {
        assert_near(v.values[k], paired[k], 1e-15);
        assert_near(apart.values[k], single[k], 1e-15);
    }
}

} // namespace
