// The real matrices in the folder that CBALANCE_MATRICES names.
#include "common/collection.hpp"
#include "common/expect.hpp"

using namespace cbalance::testing;

namespace {

constexpr int step_limit = 40;

// The tests of one matrix run in a row, and read it once.
const Matrix &matrix_named(const std::string &name) {
    static std::string loaded;
    static Matrix a;
    if (loaded != name)
        a = collection_matrix(name);
    loaded = name;
    return a;
}

void balances(const std::string &name, int norm) {
    const Handle h{{"norm", norm}};
    balance_checked(h, matrix_named(name));
    assert_at_most(h.get("newton_steps"), step_limit);
}

void scales_or_is_refuted(const std::string &name) {
    const Matrix &a = matrix_named(name);
    const Handle h{{"abs", 1}};
    if (a.rows == a.cols) {
        expect_doubly_stochastic_or_infeasible(h, a);
    } else {
        const Scaling result = scale(h, a);
        (result.status == CBALANCE_OK ? expect_scaled : expect_infeasible)(h, a, {}, result);
    }
    assert_at_most(h.get("newton_steps"), step_limit);
}

void interior_point_solves(const std::string &name) {
    const Matrix &a = matrix_named(name);
    const Handle h{{"abs", 1}};
    ipm_balance_checked(h, a);
    assert_at_most(h.get("newton_steps"), 150);
    ipm_scale_checked(h, a);
    assert_at_most(h.get("newton_steps"), 150);
}

// cooler leaves out the bins that it masks, whose weight is NaN, and the diagonals |i - j| < 2.
void reproduces_cooler(const std::string &name) {
    const Vector weights = collection_column(name + ".weights.tsv.gz", "weight");
    const Matrix &contacts = matrix_named(name);
    assert_int_equal(weights.size(), contacts.rows);
    std::vector<Entry> entries = entries_of(contacts);
    std::erase_if(entries, [&](const Entry &entry) {
        return entry.row < entry.col + 2 || std::isnan(weights[entry.row] + weights[entry.col]);
    });
    const Handle h{{"symmetric", 1}, {"skip_empty", 1}};
    const Scaling result = scale(h, from_entries(weights.size(), weights.size(), entries));
    assert_int_equal(result.status, CBALANCE_OK);

    Vector ours, theirs;
    for (size_t i = 0; i < weights.size(); ++i) {
        assert_true(std::isnan(weights[i]) == (result.logx[i] == -HUGE_VAL));
        if (std::isnan(weights[i]))
            continue;
        ours.push_back(result.logx[i]);
        theirs.push_back(std::log(weights[i]));
    }
    assert_at_most(difference_up_to_constant(ours, theirs), 1e-6);
}

TEST_FAMILY(real_matrices) {
    if (!have_collection()) {
        add_test("real_matrices", [] {
            print_message("CBALANCE_MATRICES is not set: the real matrices are skipped\n");
            skip();
        });
        return;
    }
    for (const CollectionEntry &entry : collection()) {
        const std::string name = entry.name;
        if (entry.rows == entry.cols) {
            add_test(name + "_balances_in_norm_1", [=] { balances(name, 1); });
            add_test(name + "_balances_in_norm_2", [=] { balances(name, 2); });
        }
        add_test(name + "_scales_or_is_refuted", [=] { scales_or_is_refuted(name); });
        if (entry.kind == "eigen" || entry.kind == "badscale")
            add_test(name + "_by_interior_point", [=] { interior_point_solves(name); });
    }
    for (const std::string name : {"hic_yeast_10kb", "hic_mouse_CN_10Mb"})
        add_test(name + "_reproduces_cooler", [=] { reproduces_cooler(name); });
}

} // namespace
