#include "files.hpp"

namespace cbalance::testing {
namespace {

using io::Decimal;
using io::Labels;
using io::parse_matrix;
using Names = std::vector<std::string>;

TEST(spellings_of_one_table_agree) {
    for (const char *text : {
             "1.5,0,1200\n3,4,5\n",
             "1.5\t\t1200\n3\t4\t5",
             "1,5;0;1200\r\n3;4;5\r\n",
             "1,5\t0\t1.200\n3\t4\t5\n",
             "1.5;0;1'200\n3;4;5\n",
             "1,5;0;1\u202f200,00\n3;4;5\n",
             "\"1.5\", 0 ,\"1,200\"\n=\"3\",4\u00a0,5\n",
             "\"1,5\",0,1200\n3,4,5\n",
             "sep=|\n1.5|0|1200\n3|4|5\n",
             "# a; b\nTrips\n\n1.5,0,1200,\n,,,\n3,4,5,\n\n",
             "Trips,,,,\n,,,,\n,,a,b,c\n,x,1.5,0,1200\n,y,3,4,5\n",
             "a,b,c\n1.5,0,1200\n3,4,5\n",
             "x,1.5,0,1200\ny,3,4,5\n",
             "a\tb\tc\nx\t1.5\t0\t1200\ny\t3\t4\t5\n",
             ",0,1,2\n0,1.5,0,1200\n1,3,4,5\n",
             ",2019,2021,2020\nx,1.5,0,1200\ny,3,4,5\n",
         }) {
        note_case(text);
        expect_dense(parse_matrix(text), 2, {1.5, 0, 1200, 3, 4, 5});
    }
}

TEST(labels_are_kept) {
    const io::Matrix matrix =
        parse_matrix("from,\"a, \"\"b\"\"\",Z\xFCrich\n\"two\nlines\",1,2\n'=x,3,4\n");
    assert_true((matrix.col_labels == Names{"a, \"b\"", "Z\u00fcrich"}));
    assert_true((matrix.row_labels == Names{"two\nlines", "=x"}));
    assert_true((parse_matrix("zone,7,3\n7,1,2\n3,3,4\n").row_labels == Names{"7", "3"}));
}

TEST(an_empty_labelled_row_is_no_title) {
    expect_dense(parse_matrix("x,,\ny,3,4\n"), 2, {0, 0, 3, 4});
}

TEST(a_single_row_or_column_is_a_table_by_its_name) {
    expect_dense(parse_matrix("a\n1\n2\n", {}, "A.CSV.gz"), 2, {1, 2});
    expect_dense(parse_matrix("a,5,2\n"), 1, {5, 2});
    expect_dense(parse_matrix("2,2,1\n1,1,7\n", {}, "a.csv"), 2, {2, 2, 1, 1, 1, 7});
}

TEST(options_settle_what_is_ambiguous) {
    const std::string blanks = ",1,2\n1,,4\n2,5,\n";
    expect_refused(blanks, "line 1: the first row and column may hold labels or entries");
    expect_dense(parse_matrix(blanks, {.labels = Labels::none}), 3, {0, 1, 2, 1, 0, 4, 2, 5, 0});
    expect_dense(parse_matrix(blanks, {.labels = Labels::both}), 2, {0, 4, 5, 0});
    expect_dense(parse_matrix("region,2019,2020\nx,1,2\ny,3,4\n"), 2, {1, 2, 3, 4});
    expect_dense(parse_matrix("year,a,b\n2019,1,2\n2020,3,4\n", {.labels = Labels::cols}), 2,
                 {2019, 1, 2, 2020, 3, 4});

    expect_refused("1.234;2\n", "line 1: the mark in \"1.234\" may start a fraction");
    expect_refused("1,234\t2\n", "--decimal");
    expect_dense(parse_matrix("1.234;2\n", {.decimal = Decimal::point}), 1, {1.234, 2});
    expect_dense(parse_matrix("1.234;2\n", {.decimal = Decimal::comma}), 1, {1234, 2});
    expect_dense(parse_matrix("1,234;2\n"), 1, {1.234, 2});
    expect_dense(parse_matrix("1.234,2\n"), 1, {1.234, 2});
}

TEST(table_faults_name_their_line_and_cause) {
    const std::pair<std::string, std::string> cases[] = {
        {",,\n,,\n", "holds no data"},
        {"1,,3\n,,\n4,5,6\n", "line 2: this blank row may or may not belong"},
        {"1,,\n4,5,\n", "a blank column may or may not belong"},
        {"a,b\n", "labels but no numbers"},
        {"1,2,3\n4,5\n", "line 2: only 2 of the 3 cells that line 1 has"},
        {"1,2,3\n4,5,#N/A\n", "line 2: in column 3, \"#N/A\" is not a number"},
        {"1,2,3O\n4,5,6\n", "line 1: in column 3, \"3O\" is not a number"},
        {"1,2\n\"3,4\n", "line 2: a quote is never closed"},
        {"1,2\n\"3\"x,4\n", "line 2: text follows a closing quote"},
        {"1.5;2\n3;4,5\n", "line 2: \"4,5\" has a decimal comma, but \"1.5\" on line 1"},
        {"1;2\n3;1,23,4\n", "\"1,23,4\" is not a number"},
        {",a,b\nx,1,2\nTotal,1,9\n", "row \"Total\" looks like a sum"},
        {",a,Sum\nx,1,7\n", "column \"Sum\" looks like a sum"},
    };
    for (const auto &[text, part] : cases)
        expect_refused(text, part);
}

} // namespace
} // namespace cbalance::testing
