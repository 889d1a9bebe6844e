// The small inputs in scaling/, against scaling/expected.json, whose indices are 1-based.
#include "common/collection.hpp"
#include "common/expect.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

using namespace cbalance::testing;
using nlohmann::json;

namespace {

using Places = std::vector<std::array<int64_t, 2>>;

std::string path_of(const std::string &file) {
    return CBALANCE_CASES "/scaling/" + file;
}

// Each entry is compared relative to the largest.
void expect_matrix(Matrix b, const Vector &values, const json &expected) {
    b.values = values;
    const Vector answer = to_dense(load_matrix(path_of(expected.at("expected_file"))));
    const double largest = *std::max_element(answer.begin(), answer.end());
    assert_at_most(max_difference(to_dense(b), answer), 1e-8 * largest);
}

void test_balancing(const json &expected) {
    const Matrix a = load_matrix(path_of(expected.at("file")));
    const Vector logd = balance_checked(Handle{{"tol", 1e-11}}, a).logd;
    Vector b(a.values.size());
    assert_int_equal(cbalance_dapply_balance(nullptr, a.rows, a.rowptr.data(), a.colind.data(),
                                             a.values.data(), logd.data(), b.data()),
                     CBALANCE_OK);
    expect_matrix(a, b, expected);
}

void expect_vanishing(const Handle &h, const Places &expected) {
    const Indices rows = h.list("vanishing_rows"), cols = h.list("vanishing_cols");
    assert_true(rows.size() == expected.size() && cols.size() == expected.size());
    assert_int_equal(h.get("vanishing"), expected.size());
    Places found(rows.size());
    for (size_t k = 0; k < rows.size(); ++k)
        found[k] = {rows[k] + 1, cols[k] + 1};
    assert_true(std::is_permutation(found.begin(), found.end(), expected.begin()));
}

void expect_solution(const Handle &h, const Matrix &a, const Scaling &result,
                     const json &expected) {
    Vector b(a.values.size());
    assert_int_equal(cbalance_dapply_scale(Handle{{"log_input", h.get("log_input")}}, a.rows,
                                           a.cols, a.rowptr.data(), a.colind.data(),
                                           a.values.data(), result.logx.data(), result.logy.data(),
                                           b.data()),
                     CBALANCE_OK);
    expect_matrix(a, b, expected);
}

// The message names the first entry that is negative or not finite.
void expect_refusal(const Handle &h, const Matrix &stored, const Scaling &result) {
    const std::vector<Entry> entries = entries_of(stored);
    const auto bad = std::find_if(entries.begin(), entries.end(), [](const Entry &entry) {
        return entry.value < 0 || !std::isfinite(entry.value);
    });
    assert_true(bad != entries.end());
    assert_int_equal(result.status, -6);
    assert_contains(h.message(),
                    "(" + std::to_string(bad->row) + ", " + std::to_string(bad->col) + ")");
}

void test_scaling(const json &expected, bool one_triangle) {
    const Matrix a = load_matrix(path_of(expected.at("file")));
    const Matrix stored = one_triangle ? lower_triangle(a) : a;
    const std::string status = expected.at("status");
    Targets targets = {expected.at("r").get<Vector>(), expected.at("c").get<Vector>()};
    Handle h{{"tol", 1e-11},
             {"log_input", expected.at("values_are_logs").get<bool>() ? 1 : 0},
             {"symmetric", one_triangle ? 1 : 0}};
    Scaling result = scale(h, stored, targets);
    if (status == "invalid_input")
        return expect_refusal(h, stored, result);
    if (status == "infeasible") {
        assert_true(h.get("newton_steps") == 0 && h.get("sweeps") == 0);
        return expect_infeasible(h, a, targets, result);
    }
    if (status == "totals_differ") {
        expect_infeasible(h, a, targets, result);
        const int sum_r = expected.at("sum_r"), sum_c = expected.at("sum_c");
        assert_contains(h.message(), std::to_string(sum_r));
        assert_contains(h.message(), std::to_string(sum_c));
        h.set({"rescale_cols", 1});
        result = scale(h, stored, targets);
        for (double &target : targets.c)
            target = target * sum_r / sum_c;
    }
    expect_scaled(h, a, targets, result);
    expect_solution(h, a, result, expected);
    if (status == "limit_only")
        assert_contains(h.message(), "limit");
    if (!one_triangle)
        expect_vanishing(h, expected.value("vanishing_entries", Places()));
}

TEST_FAMILY(scaling_cases) {
    for (const json &expected : json::parse(std::ifstream(path_of("expected.json")))) {
        const std::string name = expected.at("id");
        if (expected.at("problem") == "balance") {
            add_test(name, [=] { test_balancing(expected); });
            continue;
        }
        add_test(name, [=] { test_scaling(expected, false); });
        if (expected.at("symmetric").get<bool>())
            add_test(name + "_from_one_triangle", [=] { test_scaling(expected, true); });
    }
}

} // namespace
