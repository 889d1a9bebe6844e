// One pass over the rows, of every kind and form and on every instruction set, against plain loops.
#include "common/double_double.hpp"
#include "graph/row_passes.hpp"
#include "internal/fixtures.hpp"

#include "common/unit.hpp"

#include <numeric>

namespace cbalance::testing {
namespace {

using Kind = Pass::Kind;

// Rows of every length up to 70, with and without gaps, and with and without their diagonal.
Matrix ragged_band(size_t n) {
    Random random(1);
    std::vector<Entry> entries;
    for (size_t row = 0; row < n; ++row)
        for (size_t k = 0, col = row - std::min<size_t>(row, 9); k < row % 71 && col < n;
             ++k, col += 1 + row % 3)
            entries.push_back({row, col, random.log_normal(2)});
    return from_entries(n, n, entries);
}

void check_pass(Matrix a, Rows::Form form, Kind kind) {
    const size_t n = a.row_count();
    Vector given(n), factor(n);
    Random random(2);
    for (size_t i = 0; i < n; ++i)
        given[i] = random.log_normal(1), factor[i] = random.log_normal(1);
    std::vector<Entry> entries = entries_of(a);
    for (Entry &entry : entries)
        entry.value *= form == Rows::Form::root ? entry.value : 1;
    std::vector<DoubleDouble> rows(n), cols(n);
    for (const Entry &e : entries)
        rows[e.row] += kind == Kind::off_diagonal && e.row == e.col ? 0 : e.value * factor[e.col];
    for (size_t i = 0; kind == Kind::fit && i < n; ++i)
        rows[i] = rows[i] > 0 ? given[i] / rows[i] : 0;
    for (const Entry &e : entries)
        if (kind == Kind::whole || kind == Kind::fit || (kind != Kind::rows_only && e.row != e.col))
            cols[e.col] += e.value * (kind == Kind::fit ? rows[e.row] : given[e.row]);

    for (size_t k = 0; form != Rows::Form::weight && k < a.values.size(); k += 3)
        a.values[k] = -a.values[k];
    const std::vector<Offset> start(a.rowptr.begin(), a.rowptr.end());
    a = with_base_one(a);
    Bench bench;
    bench.context.team = Team(2);
    Vector row_out(n, NAN), col_sum(n, kind == Kind::rows_only ? 0 : NAN), kept = factor;
    const RowPasses passes(bench.context, {a.rows, a.cols, 1, start.data(), 1, a.colind.data(),
                                           a.values.data(), form});
    passes.run({kind, given.data(), row_out.data(), factor.data(), col_sum.data()});
    assert_true(factor == kept);
    for (size_t i = 0; i < n; ++i) {
        assert_near(row_out[i], static_cast<double>(rows[i]), 1e-14 * static_cast<double>(rows[i]));
        assert_near(col_sum[i], static_cast<double>(cols[i]), 1e-14 * static_cast<double>(cols[i]));
    }
}

constexpr std::array kinds{Kind::whole, Kind::off_diagonal, Kind::triangle, Kind::rows_only,
                           Kind::fit};

TEST(a_pass_gives_both_products) {
    const Matrix a = ragged_band(500);
    for_each_instruction_set([&] {
        note_case(kernels().name);
        for (const auto form : {Rows::Form::weight, Rows::Form::magnitude, Rows::Form::root})
            for (const Kind kind : kinds)
                check_pass(a, form, kind);
    });
}

TEST(a_pass_in_parts_gives_them_too) {
    for (const Matrix &a : {ragged_band(6000), random_irreducible(20000, 7, 1, 1)})
        for (const Kind kind : kinds)
            check_pass(a, Rows::Form::weight, kind);
}

TEST(the_checks_of_the_input_miss_no_place) {
    for_each_instruction_set([] {
        note_case(kernels().name);
        for (size_t place = 1; place < 70; ++place) {
            std::vector<int32_t> narrow(70);
            std::iota(narrow.begin(), narrow.end(), 0);
            assert_int_equal(count_falls(narrow.data(), 70), 0);
            narrow[place] = narrow[place - 1];
            const std::vector<int64_t> wide(narrow.begin(), narrow.end());
            assert_true(count_falls(narrow.data(), 70) == 1 && count_falls(wide.data(), 70) == 1);
            for (const double value : {-1.0, infinity, std::nan("")}) {
                Vector values(70, 2);
                values[place] = value;
                const ValueRange range = kernels().value_range(values.data(), 70);
                assert_true(value < 0 ? range.finite && range.any_negative : !range.finite);
            }
        }
    });
}

} // namespace
} // namespace cbalance::testing
