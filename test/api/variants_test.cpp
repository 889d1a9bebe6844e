// The same answer, however the matrix is stored and however many threads work on it.
#include "common/expect.hpp"
#include "common/generators.hpp"
#include "typed.hpp"

#include <cfloat>
#include <utility>

using namespace cbalance::testing;

namespace {

// Whole entries that float holds exactly, times 3 and 4 too, so that sums of parts are exact.
Matrix with_whole_values(Matrix a) {
    Random random(1);
    for (double &value : a.values)
        value = std::ldexp(static_cast<double>(1 + random.below(1000)),
                           static_cast<int>(random.below(12)));
    return a;
}

Matrix times(Matrix a, double factor) {
    for (double &value : a.values)
        value *= factor;
    return a;
}

// With several blocks, and entries between them.
Matrix reducible_matrix() {
    std::vector<Entry> entries = entries_of(block_diagonal(grid_2d(12, 1, 1), grid_3d(4, 1, 2)));
    entries.insert(entries.end(), {{3, 150, 1}, {7, 200, 1}});
    return with_whole_values(from_entries(208, 208, entries));
}

void solves_as_double_does(const Variant &variant) {
    const Matrix a = reducible_matrix();
    const Matrix moduli = times(a, variant.complex ? 5 : 1);
    const Handle h;
    const Balancing balanced = variant.balance(h, variant.adapt(a));
    expect_balanced(h, moduli, balanced);
    const Scaling scaled = variant.scale(h, variant.adapt(a));
    expect_scaled(h, moduli, {}, scaled);
    if (!variant.complex)
        assert_true(balanced == balance(nullptr, a) && scaled == scale(nullptr, a));
    assert_true(variant.balance(h, with_base_one(variant.adapt(a))) == balanced);
    assert_true(variant.scale(h, with_base_one(variant.adapt(a))) == scaled);
}

void takes_the_whole_range(const Variant &variant) {
    const double huge = variant.single ? FLT_MAX : DBL_MAX;
    const double tiny = variant.single ? FLT_TRUE_MIN : DBL_TRUE_MIN;
    Matrix a = from_dense({{0, huge}, {tiny, 0}});
    if (variant.complex) // the modulus of the first is out of range
        a.values = {huge, -huge, tiny, tiny};
    const Balancing result = variant.balance(Handle{{"norm", 2}}, a);
    assert_int_equal(result.status, CBALANCE_OK);
    assert_near(result.logd[0] - result.logd[1], (std::log(huge) - std::log(tiny)) / 2, 1e-8);
}

void refuses_what_is_not_finite(const Variant &variant) {
    for (const double bad : {std::nan(""), HUGE_VAL}) {
        Matrix a = variant.adapt(from_dense({{1, 2}, {3, 4}}));
        a.values.back() = bad; // an imaginary part, if there are any
        assert_int_equal(variant.balance(nullptr, a).status, -5);
        assert_int_equal(variant.scale(nullptr, a).status, -6);
    }
}

// Duplicates add as signed or complex numbers, before the modulus is taken.
void sums_duplicates(const Variant &variant) {
    const Matrix a = reducible_matrix();
    std::vector<Entry> parts = {{150, 3, 7}, {150, 3, -7}, {200, 7, 0}};
    for (const auto &[row, col, value] : entries_of(a))
        parts.insert(parts.end(), {{row, col, 2 * value}, {row, col, -value}});
    const Matrix split = variant.adapt(shuffled(from_entries(208, 208, parts), 2));
    const Handle h{{"norm", 2}};
    assert_true(variant.balance(h, split) == variant.balance(h, variant.adapt(a)));
    assert_true(variant.scale(h, split) == variant.scale(h, variant.adapt(a)));
    assert_int_equal(h.get("vanishing"), 2);
}

// One sum overflows, one passes through overflow and back, and one is subnormal.
void sums_duplicates_of_any_size(const Variant &variant) {
    const double huge = variant.single ? FLT_MAX : DBL_MAX;
    const double tiny = variant.single ? FLT_TRUE_MIN : DBL_TRUE_MIN;
    for (const auto &[added, removed] : {std::pair{3, 0}, {4, 3}}) {
        std::vector<Entry> parts(5, {1, 0, tiny});
        parts.insert(parts.end(), static_cast<size_t>(added), {0, 1, huge});
        parts.insert(parts.end(), static_cast<size_t>(removed), {0, 1, -huge});
        Matrix a = from_entries(2, 2, parts);
        if (variant.complex) {
            for (const double part : std::exchange(a.values, {}))
                a.values.insert(a.values.end(), {part, -part});
        }
        const Balancing result = variant.balance(Handle{{"tol", 1e-11}}, a);
        assert_int_equal(result.status, CBALANCE_OK);
        assert_near(result.logd[0] - result.logd[1],
                    (std::log(huge) - std::log(tiny) + std::log((added - removed) / 5.0)) / 2,
                    1e-10);
    }
}

TEST_FAMILY(precisions_and_widths) {
    for (const Variant &v : variants()) {
        add_test(v.name + "_solves_as_double_does", [=] { solves_as_double_does(v); });
        add_test(v.name + "_takes_the_whole_range", [=] { takes_the_whole_range(v); });
        add_test(v.name + "_refuses_what_is_not_finite", [=] { refuses_what_is_not_finite(v); });
        add_test(v.name + "_sums_duplicates", [=] { sums_duplicates(v); });
        add_test(v.name + "_sums_duplicates_of_any_size", [=] { sums_duplicates_of_any_size(v); });
    }
}

// The compressed columns of a.
Matrix by_columns(const Matrix &a) {
    Matrix columns = transpose(a);
    columns.rows = a.rows;
    columns.cols = a.cols;
    return columns;
}

TEST(order_and_layout_do_not_matter) {
    std::vector<NamedMatrix> matrices = hard_matrices();
    matrices.push_back({"reducible", reducible_matrix()});
    const Handle csc{{"layout", "csc"}};
    for (const auto &[name, a] : matrices) {
        note_case(name);
        const Balancing balanced = balance_checked(Handle(), a);
        const Scaling scaled = scale_checked(Handle(), a);
        assert_true(balance(nullptr, shuffled(a, 1)) == balanced);
        assert_true(scale(nullptr, shuffled(a, 1)) == scaled);
        assert_true(balance(csc, with_base_one(by_columns(a))) == balanced);
        assert_true(scale(csc, with_base_one(by_columns(a))) == scaled);
    }
}

TEST(a_rectangular_matrix_by_columns) {
    const Handle csr, csc{{"layout", "csc"}};
    const PlantedScaling planted = plant_scaling(random_sparse(30, 70, 12, 1, 1), 3, 2);
    const Targets targets = {planted.r, planted.c};
    assert_true(scale(csc, by_columns(planted.a), targets) ==
                scale_checked(csr, planted.a, targets));

    const Matrix infeasible = from_dense({{1, 1, 1}, {0, 0, 1}});
    expect_infeasible(csc, infeasible, {}, scale(csc, by_columns(infeasible)));
    scale_checked(csr, infeasible, {{2, 1}, {1, 1, 1}});
    scale(csc, by_columns(infeasible), {{2, 1}, {1, 1, 1}});
    assert_true(csc.list("vanishing_rows") == Indices{0} &&
                csc.list("vanishing_cols") == Indices{2});
}

TEST(the_seed_changes_the_chain_but_not_the_answer) {
    const Matrix a = grid_3d(8, 1, 1);
    const auto with_seed = [&](int seed) {
        return balance_checked({{"seed", seed}, {"solver", "chain"}, {"method", "newton"}}, a).logd;
    };
    assert_true(with_seed(1) == with_seed(1));
    assert_false(with_seed(1) == with_seed(2));
    assert_at_most(difference_up_to_constant(with_seed(1), with_seed(2)), 1e-5);
}

// The matrices have over 3e5 entries, enough for threads to start.
TEST(threads_do_not_matter_to_sweeps) {
    const Matrix a = random_irreducible(16000, 18, 1, 1);
    const Handle one{{"threads", 1}};
    assert_true(balance(Handle{{"threads", 2}}, a) == balance_checked(one, a));
    assert_true(scale(Handle{{"threads", 3}}, a) == scale_checked(one, a));
}

// One step goes through every parallel loop.
TEST(threads_do_not_matter_to_newton) {
    const Matrix a = grid_2d(260, 1, 1);
    Handle h{{"threads", 1}, {"method", "newton"}, {"solver", "chain"}, {"max_steps", 1}};
    const Balancing balanced = balance(h, a);
    const Scaling scaled = scale(h, a);
    assert_true(h.get("newton_steps") == 1 && h.get("linear_iterations") > 1);
    h.set({"threads", 3});
    assert_true(balance(h, a) == balanced);
    assert_true(scale(h, a) == scaled);
}

} // namespace
