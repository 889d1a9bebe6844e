// Options, statistics, lists and messages.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>

using namespace cbalance::testing;

namespace {

using Names = std::vector<std::string>;

Names all_names(const char *(*name_at)(int)) {
    Names names;
    while (const char *name = name_at(static_cast<int>(names.size())))
        names.emplace_back(name);
    assert_null(name_at(-1));
    return names;
}

std::string word_of(const Handle &h, const char *option) {
    const char *word = nullptr;
    assert_int_equal(cbalance_get_string(h, option, &word), CBALANCE_OK);
    return word;
}

TEST(version_matches_the_header) {
    const std::string expected = std::to_string(CBALANCE_VERSION_MAJOR) + "." +
                                 std::to_string(CBALANCE_VERSION_MINOR) + "." +
                                 std::to_string(CBALANCE_VERSION_PATCH);
    assert_string_equal(cbalance_version(), expected.c_str());
}

TEST(each_status_has_its_own_words) {
    for (int status = -1; status <= CBALANCE_OUT_OF_MEMORY; ++status) {
        assert_string_not_equal(cbalance_status_string(status), "");
        for (int other = -1; other < status; ++other)
            assert_string_not_equal(cbalance_status_string(status), cbalance_status_string(other));
    }
    assert_string_not_equal(cbalance_status_string(99), cbalance_status_string(CBALANCE_OK));
}

TEST(defaults) {
    const Handle h;
    assert_true(h.get("tol") == 1e-8 && h.get("norm") == 1);
    for (const char *name : {"abs", "log_input", "symmetric", "skip_empty", "warm_start",
                             "rescale_cols", "threads", "max_steps", "max_seconds"})
        assert_true(h.get(name) == 0);
    assert_true(word_of(h, "method") == "auto" && word_of(h, "solver") == "auto");
    assert_true(word_of(h, "layout") == "csr");
    assert_string_equal(cbalance_message(h), "");
}

TEST(null_stands_for_the_default_options) {
    const Handle h;
    for (const std::string &name : all_names(cbalance_option_name)) {
        double value = -1;
        assert_int_equal(cbalance_get(nullptr, name.c_str(), &value), CBALANCE_OK);
        assert_true(value == h.get(name.c_str()));
    }
    const Matrix a = grid_2d(12, 4, 1);
    assert_true(balance(nullptr, a) == balance_checked(h, a));
    assert_true(scale(nullptr, a) == scale_checked(h, a));
}

TEST(a_null_handle_is_refused_where_one_is_needed) {
    int64_t count = 7;
    cbalance_destroy(nullptr);
    assert_non_null(cbalance_message(nullptr));
    assert_int_equal(cbalance_create(nullptr), -1);
    assert_int_equal(cbalance_set(nullptr, "tol", 1e-3), -1);
    assert_int_equal(cbalance_set_string(nullptr, "tol", "1e-3"), -1);
    assert_int_equal(cbalance_set_progress(nullptr, nullptr, nullptr), -1);
    assert_int_equal(cbalance_get_indices(nullptr, "row_blocks", nullptr, 0, &count), -1);
    assert_int_equal(count, 7);
}

TEST(creation_that_fails_leaves_null) {
    const auto allocate = [](void *, size_t) -> void * { return nullptr; };
    const auto release = [](void *, void *) { fail_msg("nothing was allocated"); };
    const auto expect_null = [](cbalance_allocate_fn get, cbalance_release_fn put, int status) {
        const Handle stale;
        cbalance_handle *h = stale;
        assert_int_equal(cbalance_create_with_allocator(nullptr, get, put, nullptr), -1);
        assert_int_equal(cbalance_create_with_allocator(&h, get, put, nullptr), status);
        assert_null(h);
    };
    expect_null(nullptr, release, -2);
    expect_null(allocate, nullptr, -3);
    expect_null(allocate, release, CBALANCE_OUT_OF_MEMORY);
}

TEST(the_handles_functions_name_their_bad_argument) {
    const Handle h;
    balance_checked(h, from_dense({{1, 1}, {1, 1}}));
    double value = 7;
    int64_t count = 7, index = 7;
    const char *word = nullptr;
    const auto expect = [&](int status, int position, const char *words) {
        note_case(words);
        assert_int_equal(status, -position);
        assert_contains(h.message(), "argument " + std::to_string(position));
        assert_contains(h.message(), words);
        assert_true(value == 7 && count == 7 && index == 7 && word == nullptr);
    };
    expect(cbalance_set(h, nullptr, 1), 2, "is NULL");
    expect(cbalance_set(h, "tolerance", 1e-3), 2, "'tolerance'");
    expect(cbalance_set_string(h, nullptr, "1"), 2, "is NULL");
    expect(cbalance_set_string(h, "to", "1e-3"), 2, "'to'");
    expect(cbalance_set_string(h, "tol", nullptr), 3, "(value): is NULL");
    expect(cbalance_get(h, nullptr, &value), 2, "is NULL");
    expect(cbalance_get(h, "", &value), 2, "''");
    expect(cbalance_get(h, "tol", nullptr), 3, "(value): is NULL");
    expect(cbalance_get_string(h, nullptr, &word), 2, "is NULL");
    expect(cbalance_get_string(h, "tol", &word), 2, "tol");
    expect(cbalance_get_string(h, "method", nullptr), 3, "(value): is NULL");
    expect(cbalance_get_indices(h, nullptr, &index, 1, &count), 2, "(list): is NULL");
    expect(cbalance_get_indices(h, "witness", &index, 1, &count), 2, "'witness'");
    expect(cbalance_get_indices(h, "row_blocks", nullptr, 1, &count), 3, "(indices): is NULL");
    expect(cbalance_get_indices(h, "row_blocks", &index, -1, &count), 4, "-1 is negative");
    expect(cbalance_get_indices(h, "row_blocks", &index, 1, nullptr), 5, "(count): is NULL");
    assert_null(cbalance_describe(nullptr));
    assert_null(cbalance_describe("tolerance"));
}

TEST(every_name_is_unique_described_and_readable) {
    Handle h;
    Names names = all_names(cbalance_statistic_name);
    for (const std::string &name : names)
        assert_int_equal(cbalance_set(h, name.c_str(), 1), -2);
    for (const std::string &name : all_names(cbalance_option_name)) {
        h.set({name.c_str(), h.get(name.c_str())});
        names.push_back(name);
    }
    for (const std::string &name : names) {
        assert_int_equal(std::count(names.begin(), names.end(), name), 1);
        assert_string_not_equal(cbalance_describe(name.c_str()), "");
    }
    for (const char *name : {"residual", "paper_error", "newton_steps", "sweeps", "blocks", "seed",
                             "linear_iterations", "chain_builds", "chain_depth", "vanishing",
                             "log_kappa", "deficit", "analysis_reused"})
        assert_int_equal(std::count(names.begin(), names.end(), name), 1);
}

TEST(bad_values_leave_the_option_as_it_was) {
    const Handle h;
    std::vector<Option> bad = {
        {"tol", -1e-8},     {"norm", 0.5},       {"norm", HUGE_VAL}, {"abs", 2},
        {"abs", 0.5},       {"threads", -1},     {"threads", 1.5},   {"threads", 1e300},
        {"max_steps", -1},  {"max_seconds", -1}, {"layout", 2},      {"method", 0.5},
        {"method", "fast"}, {"layout", "CSR "},  {"tol", ""},        {"tol", "1e-3x"},
        {"tol", "0,001"},   {"tol", "nan"},      {"norm", "two"}};
    for (int index = 0; cbalance_option_name(index); ++index)
        bad.emplace_back(cbalance_option_name(index), std::nan(""));
    for (const auto &[name, number, word] : bad) {
        note_case(std::string(name) + "=" + (word ? word : std::to_string(number)));
        const double before = h.get(name);
        assert_int_equal(word ? cbalance_set_string(h, name, word) : cbalance_set(h, name, number),
                         -3);
        assert_contains(h.message(), name);
        assert_true(h.get(name) == before);
    }
}

TEST(options_are_set_by_word_or_number) {
    Handle h{{"tol", "2.5e-4"}, {"norm", "1.5"}, {"abs", "1"}, {"layout", "csc"}};
    assert_true(h.get("tol") == 2.5e-4 && h.get("norm") == 1.5 && h.get("abs") == 1);
    assert_true(h.get("layout") == 1 && word_of(h, "layout") == "csc");
    h.set({"layout", 0});
    assert_true(word_of(h, "layout") == "csr");
    assert_true(Handle().get("tol") == 1e-8);
}

TEST(statistics_describe_the_last_call) {
    const Handle h;
    const Matrix a = tridiagonal_toeplitz(400, 1, 0, 4);
    balance_checked(h, a);
    assert_string_equal(cbalance_message(h), "");
    assert_true(h.get("newton_steps") + h.get("sweeps") >= 1);
    assert_near(h.get("log_kappa"), 399 * std::log(2), 1e-2);
    assert_at_most(h.get("paper_error"), 2 * default_tol);

    balance_checked(h, from_dense({{1, 0}, {0, 1}}));
    for (const char *name : {"residual", "paper_error", "newton_steps", "linear_iterations",
                             "chain_builds", "log_kappa", "deficit"})
        assert_true(h.get(name) == 0);
}

// The paper's error of a balancing is ||r - c||_2 over the sum of the entries.
TEST(residual_and_paper_error_are_those_of_the_factors) {
    const Handle h{{"tol", 1e-2}, {"method", "sweeps"}};
    const Matrix a = weighted_cycle(30, 2, 1);
    const Vector logd = balance_checked(h, a).logd;
    Vector inverse = logd;
    for (double &value : inverse)
        value = -value;
    const Matrix b = scaled(a, inverse, logd);
    const Vector rows = row_sums(b), cols = row_sums(transpose(b));
    double squares = 0, total = 0;
    for (size_t i = 0; i < rows.size(); ++i) {
        squares += (rows[i] - cols[i]) * (rows[i] - cols[i]);
        total += rows[i];
    }
    assert_near(h.get("residual"), check_balance(a, logd).residual, 1e-12);
    assert_near(h.get("paper_error"), std::sqrt(squares) / total, 1e-12);

    const Matrix grid = grid_2d(6, 2, 1);
    const Scaling result = scale_checked(h, grid);
    assert_near(h.get("residual"), scale_residual(grid, {}, result.logx, result.logy), 1e-12);
}

TEST(the_input_is_measured_on_request) {
    const Handle h{{"measure_input", 1}};
    const Matrix a = from_dense({{1, 4}, {1, 1}});
    assert_true(balance_checked(h, a) == balance(nullptr, a));
    assert_near(h.get("initial_residual"), 3.0 / 5, 1e-14);
    assert_true(scale_checked(h, a) == scale(nullptr, a));
    assert_near(h.get("initial_residual"), 4, 1e-14);
}

TEST(a_list_is_cut_to_the_capacity) {
    const Handle h;
    balance_checked(h, from_dense({{1, 1, 1}, {0, 1, 1}, {0, 0, 1}}));
    const Indices whole = h.list("vanishing_cols");
    Indices part(4, -7);
    int64_t count = 0;
    assert_int_equal(cbalance_get_indices(h, "vanishing_cols", part.data(), -1, &count), -4);
    assert_int_equal(cbalance_get_indices(h, "vanishing_cols", part.data(), 2, &count), 0);
    assert_int_equal(count, 3);
    assert_true(part == Indices({whole[0], whole[1], -7, -7}));
    assert_int_equal(cbalance_get_indices(h, "vanishing_cols", part.data(), 4, &count), 0);
    assert_true(part == Indices({whole[0], whole[1], whole[2], -7}));
}

constexpr const char *list_names[] = {"witness_rows",  "witness_cols",   "unsolved_rows",
                                      "unsolved_cols", "vanishing_rows", "vanishing_cols",
                                      "row_blocks",    "col_blocks"};

// One part is almost scalable and one infeasible, so that no list is empty.
Matrix matrix_with_every_list() {
    return block_diagonal(from_dense({{1, 1}, {0, 1}}),
                          from_dense({{1, 1, 1}, {1, 0, 0}, {1, 0, 0}}));
}

TEST(lists_come_in_the_base_of_the_call) {
    const Handle zero, one;
    assert_int_equal(scale(zero, matrix_with_every_list()).status, CBALANCE_INFEASIBLE);
    assert_int_equal(scale(one, with_base_one(matrix_with_every_list())).status,
                     CBALANCE_INFEASIBLE);
    for (const char *name : list_names) {
        note_case(name);
        Indices expected = zero.list(name);
        assert_false(expected.empty());
        for (int64_t &index : expected)
            ++index;
        assert_true(one.list(name) == expected);
    }
}

TEST(lists_do_not_outlive_the_next_call) {
    const Handle h;
    for (const char *name : list_names)
        assert_true(h.list(name).empty());
    scale(h, matrix_with_every_list());
    scale_checked(h, from_dense({{1, 2}, {3, 4}}));
    for (const std::string name : list_names)
        assert_true(h.list(name.c_str()) == (name.ends_with("blocks") ? Indices(2) : Indices()));
    assert_string_equal(cbalance_message(h), "");
    assert_true(h.get("deficit") == 0 && h.get("vanishing") == 0);
}

} // namespace
