// Each bad argument, given to each routine that takes it, in every precision and index width.
#include "common/expect.hpp"
#include "common/generators.hpp"
#include "routines.hpp"

#include <algorithm>
#include <set>

using namespace cbalance::testing;

namespace {

// Entry 17 is in row 6 and column 5.
Matrix good_matrix() {
    return tridiagonal_toeplitz(9, 1, 2, 3);
}

struct Fault {
    std::string argument;
    std::string words; // what the message must say besides the argument's position and name
    std::function<void(Arguments &)> spoil;
    Names families = {}; // all, if empty
    bool warm_start = false;

    bool applies_to(const Routine &routine) const {
        return routine.position(argument) > 0 &&
               (families.empty() || std::ranges::count(families, routine.family) > 0);
    }
};
using Faults = std::vector<Fault>;

Fault entry(const std::string &name, size_t k, double value, const std::string &words,
            const Names &families = {}, bool warm_start = false) {
    return {name, words, [=](Arguments &in) { in.at(name).at(k) = value; }, families, warm_start};
}

void add_bad_scalars(Faults &faults) {
    for (const char *name : {"m", "n", "nrhs"}) {
        faults.push_back(entry(name, 0, -3, "-3 is negative"));
        // xgebal and xggbal fill their factors first, so their n must be true.
        faults.push_back(entry(name, 0, INT32_MAX, "more than the limit",
                               {"balance", "ipm_balance", "scale", "ipm_scale", "gescale", "flow",
                                "sdd_factor", "sdd_solve", "sdd_oracle", "minimize",
                                "apply_balance", "apply_scale", "geev", "csrbal", "csrbak"}));
    }
    for (const char *name : {"lda", "ldb", "ldx", "ldz", "ldv", "ldvl", "ldvr"}) {
        faults.push_back(entry(name, 0, 8, "8 is less than"));
        faults.push_back(entry(name, 0, -9, "-9 is less than"));
    }
    for (const char *name : {"ldb", "ldx", "ldz"})
        faults.push_back(
            entry(name, 0, 0x1p62, "more than any memory holds", {"sdd_solve", "sdd_oracle"}));
    for (const char *name : {"job", "jobvl", "jobvr", "side"}) {
        faults.push_back(entry(name, 0, 'x', "'x' is not one of"));
        faults.push_back(entry(name, 0, 0, "is not one of"));
    }
}

void add_null_arrays(Faults &faults) {
    for (const char *name :
         {"match",    "rowptr",  "colind",  "a",  "r",      "c",        "logd",    "logx",
          "logy",     "b",       "demand",  "x",  "z",      "function", "ilo",     "ihi",
          "scale",    "w",       "wr",      "vl", "vr",     "perm",     "nblocks", "blockptr",
          "exponent", "browptr", "bcolind", "v",  "lscale", "rscale"})
        faults.push_back({name, "is NULL", [=](Arguments &in) { in.at(name).clear(); }});
    faults.push_back({"wi", "is NULL", [](Arguments &in) { in.at("wi").clear(); }, {"geev"}});
}

// Messages count entries from the base of the call.
void add_bad_indices(Faults &faults) {
    const auto zero_in_base_one = [](Arguments &in) {
        for (const char *name : {"rowptr", "colind"})
            for (double &index : in.at(name))
                ++index;
        in.at("colind")[17] = 0;
    };
    faults.insert(faults.end(), {entry("rowptr", 0, 2, "first entry is 2"),
                                 entry("rowptr", 0, -1, "first entry is -1"),
                                 entry("rowptr", 7, 3, "rowptr[7] = 3"),
                                 entry("rowptr", 9, 0, "rowptr[9] = 0"),
                                 entry("colind", 17, -1, "colind[17] = -1"),
                                 entry("colind", 24, 9, "colind[24] = 9"),
                                 {"colind", "colind[18] = 0", zero_in_base_one},
                                 entry("perm", 3, 9, "perm[3] = 9", {"csrbak"}),
                                 entry("perm", 3, -1, "perm[3] = -1", {"csrbak"}),
                                 entry("perm", 3, 8, "perm[3] = 8", {"csrbak"}),
                                 entry("exponent", 3, 0x1p57, "exponent[3]", {"csrbak"}),
                                 entry("exponent", 8, -0x1p63, "exponent[8]", {"csrbak"})});
}

void add_values_that_are_not_finite(Faults &faults, double bad) {
    const std::string is = std::isnan(bad) ? " is NaN" : " is infinite";
    const Names sparse{"balance", "ipm_balance", "scale",         "ipm_scale",  "flow",
                       "csrbal",  "sdd_factor",  "apply_balance", "apply_scale"};
    const Names from_zero{"scale", "ipm_scale", "apply_scale"}, from_one{"gescale"};
    faults.insert(
        faults.end(),
        {entry("a", 17, bad, "a[18], entry (9, 2)," + is, from_one),
         entry("r", 7, bad, "r[8]" + is, from_one), entry("c", 8, bad, "c[9]" + is, from_one),
         entry("a", 17, bad, "a[17], entry (6, 5)," + is, sparse),
         entry("a", 17, bad, "entry (9, 2)" + is, {"gebal", "geev", "ggbal"}),
         entry("b", 17, bad, "entry (9, 2)" + is, {"ggbal"}),
         entry("b", 17, bad, "entry (8, 1)" + is, {"sdd_solve", "sdd_oracle"}),
         entry("v", 17, bad, "entry (9, 2)" + is), entry("r", 7, bad, "r[7]" + is, from_zero),
         entry("c", 8, bad, "c[8]" + is, from_zero), entry("demand", 8, bad, "demand[8]" + is),
         entry("wi", 0, bad, "wi[0]" + is, {"csrbak"}),
         entry("x", 7, bad, "x[7]" + is, {"minimize"}),
         entry("x", 7, bad, "x[7]" + is, {"flow"}, true),
         entry("logd", 7, bad, "logd[7]" + is, {}, true)});
    if (bad != -HUGE_VAL) // the factor of a zero target
        faults.insert(faults.end(), {entry("logx", 7, bad, "logx[7]" + is, from_zero, true),
                                     entry("logx", 7, bad, "logx[8]" + is, from_one, true),
                                     entry("logy", 8, bad, "logy[8]" + is, from_zero, true),
                                     entry("logy", 8, bad, "logy[9]" + is, from_one, true)});
}

void add_values_out_of_range(Faults &faults) {
    const Names from_zero{"scale", "ipm_scale"}, from_one{"gescale"};
    faults.insert(faults.end(), {entry("r", 7, -1e-300, "r[7] = -1e-300 is negative", from_zero),
                                 entry("c", 0, -1, "c[0] = -1 is negative", from_zero),
                                 entry("r", 7, -1e-300, "r[8] = -1e-300 is negative", from_one),
                                 entry("c", 0, -1, "c[1] = -1 is negative", from_one),
                                 entry("a", 17, -1, "entry (6, 5)", {"flow"}),
                                 entry("a", 17, 1, "entry (6, 5)", {"sdd_factor"}),
                                 entry("logd", 7, 1e4, "would overflow", {"apply_balance"}),
                                 entry("logx", 7, 1e4, "would overflow", {"apply_scale"}),
                                 entry("wi", 1, 1, "half of a complex pair", {"csrbak"})});
}

void add_bad_workspaces(Faults &faults) {
    const auto with_work = [](double lwork) {
        return
            [=](Arguments &in) { in.at("work") = Vector(4, unwritten), in.at("lwork") = {lwork}; };
    };
    faults.push_back({"lwork",
                      "4 is less than",
                      with_work(4),
                      {"balance", "ipm_balance", "scale", "ipm_scale", "gescale", "flow"}});
    faults.push_back({"lwork", "0 is less than", with_work(0)});
    faults.push_back({"lwork", "-2 is less than", with_work(-2)});
    for (const double lwork : {-1, 1000000})
        faults.push_back({"work", "is NULL", [=](Arguments &in) { in.at("lwork") = {lwork}; }});
}

Faults all_faults() {
    Faults faults;
    add_bad_scalars(faults);
    add_null_arrays(faults);
    add_bad_indices(faults);
    for (const double bad : {std::nan(""), HUGE_VAL, -HUGE_VAL})
        add_values_that_are_not_finite(faults, bad);
    add_values_out_of_range(faults);
    add_bad_workspaces(faults);
    return faults;
}

// xgebal and xggbal alone write on failure: the balancing that changes nothing.
void expect_untouched(const Reply &reply) {
    const Arguments neutral{{"ilo", {1}},
                            {"ihi", {9}},
                            {"scale", Vector(9, 1)},
                            {"lscale", Vector(9, 1)},
                            {"rscale", Vector(9, 1)}};
    for (const std::string &name : reply.written)
        if (!neutral.contains(name) || reply.arguments.at(name) != neutral.at(name))
            fail_msg("%s was written", name.c_str());
}

void expect_refusal(const Routine &routine, const Fault &fault) {
    Handle h{{"warm_start", fault.warm_start ? 1 : 0}};
    if (routine.position("nrhs") > 0) {
        const Routine &factor = routine_named("dsdd_factor");
        assert_int_equal(factor.call(h, arguments_for(factor, good_matrix())).status, CBALANCE_OK);
    }
    const Arguments good = arguments_for(routine, good_matrix());
    Arguments bad = good;
    fault.spoil(bad);
    const int position = routine.position(fault.argument);
    const Reply reply = routine.call(h, bad);
    assert_int_equal(reply.status, -position);
    assert_contains(h.message(),
                    "argument " + std::to_string(position) + " (" + fault.argument + ")");
    assert_contains(h.message(), fault.words);
    expect_untouched(reply);

    if (!fault.warm_start) {
        const Reply alone = routine.call(nullptr, bad);
        assert_int_equal(alone.status, routine.family.starts_with("sdd") ? -1 : -position);
        expect_untouched(alone);
    }
    assert_int_equal(routine.call(h, good).status, CBALANCE_OK);
    if (!routine.family.starts_with("apply") && routine.family != "csrbak")
        assert_string_equal(cbalance_message(h), "");
}

void refuses_each_argument(const Routine &routine) {
    std::set<std::string> tried{"user"}; // any value is good
    for (const Fault &fault : all_faults()) {
        if (!fault.applies_to(routine))
            continue;
        note_case(fault.argument + ": " + fault.words);
        expect_refusal(routine, fault);
        tried.insert(fault.argument);
    }
    for (const std::string &name : routine.arguments)
        if (!tried.contains(name))
            fail_msg("%s has no fault in the table", name.c_str());
}

TEST_FAMILY(error_exits) {
    for (const Routine &routine : all_routines())
        add_test(routine.name + "_refuses_each_argument", [&] { refuses_each_argument(routine); });
}

TEST(every_other_solver_refuses_soft_margins) {
    const Names taking{"scale", "gescale", "apply_scale", "apply_balance", "csrbak"};
    const Routine &factor = routine_named("dsdd_factor");
    for (const Routine &routine : all_routines())
        for (const char *option : {"row_penalty", "col_penalty"}) {
            note_case(routine.name + ", " + option);
            Handle h;
            assert_int_equal(factor.call(h, arguments_for(factor, good_matrix())).status,
                             CBALANCE_OK);
            h.set({option, 2});
            const Reply reply = routine.call(h, arguments_for(routine, good_matrix()));
            assert_int_equal(reply.status, std::ranges::count(taking, routine.family) > 0 ? 0 : -1);
            if (reply.status == CBALANCE_OK)
                continue;
            assert_contains(h.message(), option);
            expect_untouched(reply);
        }
}

TEST(the_first_bad_argument_is_reported) {
    const Routine &routine = routine_named("dscale");
    Arguments in = arguments_for(routine, good_matrix());
    for (const char *name : {"logy", "logx", "r", "a", "colind", "rowptr", "n", "m"}) {
        note_case(name);
        in.at(name) = std::string(name).starts_with("log") ? Vector() : Vector(25, -1);
        if (std::string(name) == "a")
            in.at(name)[0] = std::nan("");
        assert_int_equal(routine.call(nullptr, in).status, -routine.position(name));
    }
}

TEST(wide_indices_are_not_truncated) {
    constexpr int64_t wraps = int64_t{1} << 32;
    const Indices rowptr = {0, 1, 2};
    const Indices colind = {1, wraps};
    const Vector a = {1, 2};
    Vector logd(2);
    for (const auto &[n, status] : {std::pair<int64_t, int>{2, -4}, {wraps + 2, -2}})
        assert_int_equal(cbalance_dbalance_64(nullptr, n, rowptr.data(), colind.data(), a.data(),
                                              logd.data(), nullptr, 0),
                         status);
}

TEST(ggbal_refuses_one_array_for_both_matrices) {
    Vector a{1, 1e-9, 1e9, 1}, left(2), right(2);
    int32_t low = 0, high = 0;
    assert_int_equal(cbalance_dggbal(nullptr, 'B', 2, a.data(), 2, a.data(), 2, &low, &high,
                                     left.data(), right.data(), nullptr, 0),
                     -6);
    assert_true(a == (Vector{1, 1e-9, 1e9, 1}));
}

TEST(scale_refuses_a_negative_entry_unless_abs_is_set) {
    Matrix a = tridiagonal_toeplitz(9, 1, 2, 3);
    const Scaling positive = scale(nullptr, a);
    a.values[17] *= -1;
    Handle h;
    assert_int_equal(scale(h, a).status, -6);
    assert_contains(h.message(), "(6, 5)");
    assert_contains(h.message(), "abs");
    h.set({"abs", 1});
    assert_true(scale(h, a) == positive);
}

TEST(symmetric_scaling_needs_a_square_matrix_and_equal_targets) {
    const Handle h{{"symmetric", 1}};
    assert_int_equal(scale(h, from_dense({{1, 0, 0}, {1, 1, 0}})).status, -3);
    assert_int_equal(scale(h, from_dense({{1, 0}, {1, 1}}), {{1, 2}, {2, 1}}).status, -8);
}

TEST(order_zero_needs_no_arrays_but_rowptr) {
    for (const int32_t base : {0, 1}) {
        const Handle h;
        assert_int_equal(cbalance_dbalance(h, 0, &base, {}, {}, {}, {}, 0), CBALANCE_OK);
        assert_true(h.get("residual") == 0 && h.get("blocks") == 0);
        assert_int_equal(cbalance_dscale(h, 0, 0, &base, {}, {}, {}, {}, {}, {}, {}, 0), 0);
        assert_int_equal(cbalance_dapply_balance(h, 0, &base, {}, {}, {}, {}), CBALANCE_OK);
        assert_int_equal(cbalance_dapply_scale(h, 0, 0, &base, {}, {}, {}, {}, {}), CBALANCE_OK);
    }
}

TEST(matrices_without_entries) {
    const Handle h;
    const Matrix empty = from_entries(3, 3, {});
    assert_true(balance_checked(h, empty).logd == Vector(3, 0));
    expect_infeasible(h, empty, {}, scale(h, empty));
    assert_true(scale_checked(h, empty, {Vector(3), Vector(3)}).logx == Vector(3, -HUGE_VAL));
    assert_true(scale_checked(h, from_entries(0, 2, {})).logy == Vector(2, -HUGE_VAL));
    assert_int_equal(scale(h, from_entries(2, 0, {})).status, CBALANCE_INFEASIBLE);
}

} // namespace
