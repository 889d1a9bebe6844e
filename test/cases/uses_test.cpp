// The scalings in uses/, against uses/expected.json, whose indices are 1-based.
#include "common/collection.hpp"
#include "common/expect.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

using namespace cbalance::testing;
using nlohmann::json;

namespace {

json use(const char *name) {
    return json::parse(std::ifstream(CBALANCE_CASES "/uses/expected.json")).at(name);
}

Matrix matrix_of(const json &expected, const char *key) {
    return load_matrix(CBALANCE_CASES "/uses/" + expected.at(key).get<std::string>());
}

Targets targets_of(const json &expected) {
    return {to_dense(matrix_of(expected, "rows")), to_dense(matrix_of(expected, "cols"))};
}

TEST(costs_in_raw_units) {
    const json expected = use("raw_cost");
    Matrix logs = matrix_of(expected, "cost");
    const Vector cost = to_dense(logs);
    std::vector<Entry> entries;
    for (size_t k = 0; k < cost.size(); ++k)
        entries.push_back({k / logs.col_count(), k % logs.col_count(),
                           -cost[k] / expected.at("reg").get<double>()});
    logs = from_entries(logs.row_count(), logs.col_count(), entries);
    const Targets targets = targets_of(expected);
    const Handle h{{"log_input", 1}, {"tol", expected.at("tol").get<double>()}};
    const Scaling result = scale_checked(h, logs, targets);
    assert_at_most(h.get("newton_steps"), 60);

    Vector plan;
    double total = 0;
    for (const auto &[row, col, value] : entries) {
        plan.push_back(std::exp(value + result.logx[row] + result.logy[col]));
        total += plan.back() * cost[plan.size() - 1];
    }
    assert_near(total / expected.at("transport_cost").get<double>(), 1, 1e-4);
    const double largest = *std::max_element(targets.c.begin(), targets.c.end());
    for (const json &entry : expected.at("plan_entries")) {
        const size_t k =
            (entry[0].get<size_t>() - 1) * logs.col_count() + entry[1].get<size_t>() - 1;
        assert_near(plan[k], entry[2].get<double>(), 1e-3 * largest);
    }
}

TEST(margins_normalised_in_single_precision) {
    const json expected = use("float32_margins");
    const Matrix a = matrix_of(expected, "matrix");
    const Targets targets = targets_of(expected);
    const Handle h{{"tol", expected.at("tol").get<double>()}}, strict;
    const Scaling result = scale_checked(h, a, targets);
    for (const auto &[row, col, value] : entries_of(scaled(a, result.logx, result.logy)))
        assert_near(value / expected.at("plan")[row][col].get<double>(), 1, 1e-4);
    expect_infeasible(strict, a, targets, scale(strict, a, targets));
}

TEST(unbalanced_transport) {
    const json expected = use("unbalanced");
    const Matrix cost = matrix_of(expected, "cost");
    const Vector costs = to_dense(cost);
    const Targets targets = targets_of(expected);
    const double reg = expected.at("reg");
    const Handle h{{"row_penalty", expected.at("reg_m")[0].get<double>() / reg},
                   {"col_penalty", expected.at("reg_m")[1].get<double>() / reg}};
    for (const bool weighted : {false, true}) {
        std::vector<Entry> entries;
        for (size_t k = 0; k < costs.size(); ++k) {
            const size_t i = k / cost.col_count(), j = k % cost.col_count();
            entries.push_back(
                {i, j, (weighted ? targets.r[i] * targets.c[j] : 1) * std::exp(-costs[k] / reg)});
        }
        const Matrix kernel = from_entries(cost.row_count(), cost.col_count(), entries);
        const Scaling result = scale_checked(h, kernel, targets);
        const json &plan = expected.at(weighted ? "kl" : "entropy").at("plan");
        for (const auto &[row, col, value] : entries_of(scaled(kernel, result.logx, result.logy)))
            assert_near(value / plan[row][col].get<double>(), 1, 1e-7);
    }
}

TEST(ruiz_equilibration_of_a_rectangle) {
    const json expected = use("max_norm");
    const Scaling result = equilibrate(Handle{{"tol", 1e-13}}, matrix_of(expected, "matrix"));
    assert_int_equal(result.status, CBALANCE_OK);
    assert_at_most(max_difference(result.logx, expected.at("ruiz_logx").get<Vector>()), 1e-11);
    assert_at_most(max_difference(result.logy, expected.at("ruiz_logy").get<Vector>()), 1e-11);
}

TEST(a_matching_with_an_empty_diagonal) {
    const json expected = use("matching");
    const Matrix a = matrix_of(expected, "matrix");
    const Matched result = match(nullptr, a);
    assert_at_most(matching_residual(a, result.match, result.logx, result.logy), 1e-10);
    for (size_t i = 0; i < a.row_count(); ++i)
        assert_int_equal(result.match[i] + 1, expected.at("column_of_row")[i].get<int>());
}

TEST(an_input_output_table_with_negative_cells) {
    const json expected = use("gras");
    const Matrix a = matrix_of(expected, "matrix");
    const Scaling result = scale(Handle{{"signed", 1}}, a, targets_of(expected));
    assert_int_equal(result.status, CBALANCE_OK);
    for (const auto &[row, col, value] : entries_of(a)) {
        const double factor = std::exp(result.logx[row] + result.logy[col]);
        assert_near(value > 0 ? value * factor : value / factor,
                    expected.at("table")[row][col].get<double>(), 1e-7 * 140);
    }
}

} // namespace
