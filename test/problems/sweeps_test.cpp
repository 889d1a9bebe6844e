// Large easy inputs, which accelerated sweeps finish on the caller's arrays, and inputs that only look so.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

// Long enough to be cut into parts.
Matrix scattered(uint64_t seed = 1) {
    return random_irreducible(15000, 10, 1, seed);
}

Matrix with_entries(const Matrix &a, size_t size, const std::vector<Entry> &more) {
    std::vector<Entry> entries = entries_of(a);
    entries.insert(entries.end(), more.begin(), more.end());
    return from_entries(size, size, entries);
}

void assert_swept(const Handle &h, double most) {
    assert_at_most(h.get("sweeps"), most);
    assert_true(h.get("newton_steps") == 0);
}

TEST(easy_inputs_take_few_sweeps) {
    const Matrix a = scattered();
    for (const double norm : {1.0, 2.0, 3.0}) {
        const Handle h{{"norm", norm}};
        balance_checked(h, a);
        assert_swept(h, 40 * norm * norm);
        scale_checked(h, a);
        assert_swept(h, 40 * norm * norm);
    }
}

TEST(memory_beats_plain_sweeps_on_a_grid) {
    const Matrix a = grid_3d(12, 1, 1);
    const Handle plain{{"method", "sweeps"}}, h;
    scale_checked(plain, a);
    scale_checked(h, a);
    assert_swept(h, plain.get("sweeps") / 5);
}

TEST(a_heavy_diagonal_is_not_subtracted) {
    Matrix a = scattered();
    const Balancing light = balance_checked(Handle(), a);
    std::vector<Entry> entries = entries_of(a);
    for (Entry &entry : entries)
        entry.value *= entry.row == entry.col ? 1e30 : 1;
    assert_true(balance(Handle(), from_entries(a.row_count(), a.col_count(), entries)) == light);
}

TEST(storage_does_not_matter_with_zeros_and_signs) {
    for (Matrix a : {scattered(), symmetric_part(scattered())}) {
        for (size_t k = 0; k < a.values.size(); ++k)
            a.values[k] *= k % 97 == 0 ? 0 : k % 3 == 0 ? -1 : 1;
        const Handle h{{"abs", 1}, {"threads", 1}}, other{{"abs", 1}, {"threads", 3}};
        const Handle by_columns{{"abs", 1}, {"layout", "csc"}};
        const Balancing balanced = balance(h, a);
        const Scaling result = scale(h, a);
        assert_true(balanced.status == CBALANCE_OK && result.status == CBALANCE_OK);
        assert_true(balance(other, with_base_one(shuffled(a, 2))) == balanced);
        assert_true(scale(other, with_base_one(shuffled(a, 2))) == result);
        assert_true(balance(by_columns, transpose(a)) == balanced);
        assert_true(scale(by_columns, transpose(a)) == result);
    }
}

// Rows move against columns slowly in a band, unless both have the same factors.
TEST(symmetry_is_used_whether_declared_or_not) {
    const Matrix a = symmetric_part(grid_2d(170, 0.5, 1));
    const Handle whole, declared{{"symmetric", 1}};
    const Scaling result = scale_checked(whole, a);
    assert_swept(whole, 40);
    for (const Matrix &triangle : {lower_triangle(a), transpose(lower_triangle(a))}) {
        const Scaling half = scale(declared, triangle);
        assert_swept(declared, 40);
        assert_at_most(scale_residual(a, {}, half.logx, half.logy), 1e-8);
        assert_at_most(max_difference(half.logx, result.logx), 1e-6);
    }
}

TEST(a_symmetric_start_is_measured_as_it_is_given) {
    const Matrix a = symmetric_part(random_irreducible(2000, 8, 1, 1));
    const Scaling start{0, Random(1).normals(2000, 1), Random(2).normals(2000, 1)};
    const Handle h{{"symmetric", 1}, {"warm_start", 1}, {"measure_input", 1}};
    assert_int_equal(scale(h, lower_triangle(a), {}, start).status, CBALANCE_OK);
    assert_near(h.get("initial_residual") / scale_residual(a, {}, start.logx, start.logy), 1,
                1e-12);
}

TEST(one_entry_that_breaks_the_symmetry_is_noticed) {
    Matrix a = symmetric_part(scattered());
    for (size_t k = 12345; k < 12348; ++k)
        a.values[k] *= 3;
    const Handle h;
    scale_checked(h, a);
    assert_swept(h, 60);
}

TEST(empty_lines_are_blocks_of_their_own) {
    const Matrix a = with_entries(scattered(), 15002, {{15001, 15001, 7}});
    const Handle h;
    const Balancing result = balance_checked(h, a);
    assert_swept(h, 40);
    assert_true(h.get("blocks") == 3 && result.logd[15000] == 0 && result.logd[15001] == 0);
}

// The tails of the narrower Gaussian are 1e-56, on either side.
TEST(light_targets_cost_no_more_sweeps) {
    Instance instance = transport_between_gaussians(200, 0.1);
    for (int side = 0; side < 2; ++side) {
        Handle h;
        expect_solved(h, instance);
        assert_swept(h, 8);
        std::swap(instance.targets.r, instance.targets.c);
    }
}

// The progress callback hears of every analysis.
int count_analyses(void *count, const char *phase, int64_t, double) {
    *static_cast<int *>(count) += std::string(phase) == "analysis" ? 1 : 0;
    return 0;
}

TEST(logarithms_zero_targets_and_loose_tolerances_need_no_analysis) {
    const Matrix a = random_irreducible(2000, 20, 1, 1);
    Matrix logs = a, inside = a;
    for (size_t k = 0; k < a.values.size(); ++k) {
        logs.values[k] = std::log(a.values[k]) + 1000;
        inside.values[k] = a.colind[k] % 50 == 0 || k < size_t(a.rowptr[3]) ? 0 : 1;
    }
    int analyses = 0;
    const auto expect_swept = [&](const Handle &h, const Matrix &matrix, const Targets &targets) {
        cbalance_set_progress(h, count_analyses, &analyses);
        scale_checked(h, matrix, targets);
        assert_swept(h, 40);
        assert_int_equal(analyses, 0);
    };
    expect_swept({{"log_input", 1}}, logs, {});
    expect_swept({}, a, {row_sums(inside), row_sums(transpose(inside))});
    expect_swept({{"tol", 1e-2}}, a, {});
    expect_swept({}, block_diagonal(a, a), {});
}

// The sweeps converge as if these entries were not there.
TEST(entries_too_light_to_see_still_decide_the_structure) {
    const Matrix two = block_diagonal(scattered(1), scattered(2));
    const Handle h;
    for (const double light : {1e-20, 5e-324}) {
        const Matrix one_way = with_entries(two, 30000, {{5, 20000, light}});
        balance_checked(h, one_way);
        assert_true(h.get("blocks") == 2 && h.get("vanishing") == 1);
        scale_checked(h, one_way);
        assert_true(h.get("blocks") == 2 && h.get("vanishing") == 1);
        balance_checked(h, with_entries(one_way, 30000, {{20001, 6, light}}));
        assert_true(h.get("blocks") == 1 && h.get("vanishing") == 0);
        balance_checked(h, with_entries(scattered(), 15001, {{5, 15000, light}}));
        assert_true(h.get("blocks") == 2 && h.get("vanishing") == 1);
    }
}

TEST(factors_beyond_the_range_of_sweeps_are_found) {
    const Matrix a = random_irreducible(2000, 8, 1, 1);
    for (const double spread : {20.0, 60.0, 110.0}) {
        const PlantedScaling planted = plant_scaling(a, spread, 2);
        scale_checked(Handle(), planted.a, {planted.r, planted.c});
        balance_checked(Handle(), planted.a);
    }
}

} // namespace
