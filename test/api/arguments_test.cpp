// Each bad argument, given to each routine that takes it, in both index widths.
#include "common/expect.hpp"
#include "common/generators.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

using namespace cbalance::testing;

namespace {

// A good call on a tridiagonal matrix. Entry 17 is in row 6 and column 5.
struct Arguments {
    Matrix matrix = tridiagonal_toeplitz(9, 1, 2, 3);
    int32_t m = 9;
    int32_t n = 9;
    Vector r = Vector(9, 1), c = Vector(9, 1);
    Vector x = Vector(9, 0.5), y = Vector(9, 0.25); // x is logd or logx
    Vector b = Vector(25, -1);
    Vector work = Vector(4, -1);
    int64_t lwork = 0;
    std::string null; // the argument that is passed as NULL
};

using Names = std::vector<std::string>;

struct Routine {
    std::string name;
    Names arguments;
};

std::vector<Routine> routines() {
    return {{"balance", {"h", "n", "rowptr", "colind", "a", "logd", "work", "lwork"}},
            {"scale",
             {"h", "m", "n", "rowptr", "colind", "a", "r", "c", "logx", "logy", "work", "lwork"}},
            {"apply_balance", {"h", "n", "rowptr", "colind", "a", "logd", "b"}},
            {"apply_scale", {"h", "m", "n", "rowptr", "colind", "a", "logx", "logy", "b"}}};
}

template <class Index, auto balance, auto scale, auto apply_balance, auto apply_scale>
int call(const std::string &routine, cbalance_handle *h, Arguments &in) {
    const auto pass = [&](const char *name, auto &array) {
        return in.null == name ? nullptr : array.data();
    };
    const std::vector<Index> starts(in.matrix.rowptr.begin(), in.matrix.rowptr.end());
    const std::vector<Index> columns(in.matrix.colind.begin(), in.matrix.colind.end());
    const Index *rowptr = pass("rowptr", starts);
    const Index *colind = pass("colind", columns);
    const double *a = pass("a", in.matrix.values);
    double *work = in.lwork == 0 ? nullptr : pass("work", in.work);
    if (routine == "balance")
        return balance(h, in.n, rowptr, colind, a, pass("logd", in.x), work, in.lwork);
    if (routine == "scale")
        return scale(h, in.m, in.n, rowptr, colind, a, pass("r", in.r), pass("c", in.c),
                     pass("logx", in.x), pass("logy", in.y), work, in.lwork);
    if (routine == "apply_balance")
        return apply_balance(h, in.n, rowptr, colind, a, pass("logd", in.x), pass("b", in.b));
    return apply_scale(h, in.m, in.n, rowptr, colind, a, pass("logx", in.x), pass("logy", in.y),
                       pass("b", in.b));
}

constexpr auto call_32 = call<int32_t, cbalance_dbalance, cbalance_dscale, cbalance_dapply_balance,
                              cbalance_dapply_scale>;
constexpr auto call_64 = call<int64_t, cbalance_dbalance_64, cbalance_dscale_64,
                              cbalance_dapply_balance_64, cbalance_dapply_scale_64>;

bool same_bits(const Vector &x, const Vector &y) {
    return std::memcmp(x.data(), y.data(), x.size() * sizeof(double)) == 0;
}

void expect_untouched(const Arguments &after, const Arguments &before) {
    assert_true(same_bits(after.matrix.values, before.matrix.values));
    for (const auto array :
         {&Arguments::r, &Arguments::c, &Arguments::x, &Arguments::y, &Arguments::b})
        assert_true(same_bits(after.*array, before.*array));
}

struct Fault {
    std::string argument;
    std::string entry; // what the message must show besides the argument's name
    std::function<void(Arguments &)> spoil;
    bool warm_start = false;
};

void expect_refusal(const Routine &routine, const Fault &fault, int status) {
    Arguments bad;
    fault.spoil(bad);
    for (const auto call_routine : {call_32, call_64}) {
        const Handle h{{"warm_start", fault.warm_start ? 1 : 0}};
        Arguments given = bad;
        assert_int_equal(call_routine(routine.name, h, given), status);
        assert_contains(h.message(), fault.argument);
        assert_contains(h.message(), fault.entry);
        if (!fault.warm_start)
            assert_int_equal(call_routine(routine.name, nullptr, given), status);
        expect_untouched(given, bad);

        Arguments good;
        assert_int_equal(call_routine(routine.name, h, good), CBALANCE_OK);
        if (!routine.name.starts_with("apply"))
            assert_string_equal(cbalance_message(h), "");
    }
}

void add_fault(const std::string &title, const Fault &fault) {
    for (const Routine &routine : routines()) {
        const Names &names = routine.arguments;
        const auto place = std::find(names.begin(), names.end(), fault.argument);
        const int status = -1 - static_cast<int>(place - names.begin());
        if (place != names.end())
            add_test(routine.name + "_refuses_" + fault.argument + "_" + title,
                     [=] { expect_refusal(routine, fault, status); });
    }
}

TEST_FAMILY(bad_sizes) {
    constexpr int32_t too_many = std::numeric_limits<int32_t>::max();
    add_fault("negative", {"m", "-3", [](Arguments &in) { in.m = -3; }});
    add_fault("negative", {"n", "-3", [](Arguments &in) { in.n = -3; }});
    add_fault("too_large", {"n", "", [](Arguments &in) { in.n = too_many; }});
}

TEST_FAMILY(null_arrays) {
    for (const char *name : {"rowptr", "colind", "a", "r", "c", "logd", "logx", "logy", "b"})
        add_fault("null", {name, "NULL", [=](Arguments &in) { in.null = name; }});
}

// Messages count entries from the base of the call.
TEST_FAMILY(bad_patterns) {
    add_fault("base_2", {"rowptr", "first entry", [](Arguments &in) { in.matrix.rowptr[0] = 2; }});
    add_fault("negative",
              {"rowptr", "first entry", [](Arguments &in) { in.matrix.rowptr[0] = -1; }});
    add_fault("decreasing", {"rowptr", "[7]", [](Arguments &in) { in.matrix.rowptr[7] = 3; }});
    add_fault("short_end", {"rowptr", "[9]", [](Arguments &in) { in.matrix.rowptr[9] = 0; }});
    add_fault("negative", {"colind", "[17]", [](Arguments &in) { in.matrix.colind[17] = -1; }});
    add_fault("past_end", {"colind", "[24]", [](Arguments &in) { in.matrix.colind[24] = 9; }});
    add_fault("zero_in_base_1", {"colind", "[18]", [](Arguments &in) {
                                     in.matrix = with_base_one(in.matrix);
                                     in.matrix.colind[17] = 0;
                                 }});
}

TEST_FAMILY(values_that_are_not_finite) {
    for (const double bad : {std::nan(""), HUGE_VAL, -HUGE_VAL}) {
        const std::string title = std::to_string(bad);
        add_fault(title, {"a", "[17]", [=](Arguments &in) { in.matrix.values[17] = bad; }});
        add_fault(title, {"r", "[7]", [=](Arguments &in) { in.r[7] = bad; }});
        add_fault(title, {"c", "[8]", [=](Arguments &in) { in.c[8] = bad; }});
        add_fault(title, {"logd", "[7]", [=](Arguments &in) { in.x[7] = bad; }, true});
        if (bad == -HUGE_VAL) // the factor of a zero target
            continue;
        add_fault(title, {"logx", "[7]", [=](Arguments &in) { in.x[7] = bad; }, true});
        add_fault(title, {"logy", "[8]", [=](Arguments &in) { in.y[8] = bad; }, true});
    }
}

TEST_FAMILY(negative_targets) {
    add_fault("negative", {"r", "[7]", [](Arguments &in) { in.r[7] = -1e-300; }});
    add_fault("negative", {"c", "[0]", [](Arguments &in) { in.c[0] = -1; }});
}

TEST_FAMILY(bad_workspaces) {
    add_fault("short", {"lwork", "4", [](Arguments &in) { in.lwork = 4; }});
    add_fault("negative", {"lwork", "-2", [](Arguments &in) { in.lwork = -2; }});
    for (const int64_t lwork : {-1, 1000000})
        add_fault("null_" + std::to_string(lwork), {"work", "NULL", [=](Arguments &in) {
                                                        in.null = "work";
                                                        in.lwork = lwork;
                                                    }});
}

TEST(the_first_bad_argument_is_reported) {
    Arguments in;
    in.r[0] = -1;
    in.matrix.values[0] = std::nan("");
    assert_int_equal(call_32("scale", nullptr, in), -6);
    in.matrix.colind[20] = 99;
    assert_int_equal(call_32("scale", nullptr, in), -5);
    in.matrix.rowptr[8] = 0;
    assert_int_equal(call_32("scale", nullptr, in), -4);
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
