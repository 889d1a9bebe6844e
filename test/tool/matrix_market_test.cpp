#include "files.hpp"

namespace cbalance::testing {
namespace {

using io::parse_matrix;

std::string general(const std::string &body) {
    return coordinate("real general", body);
}

std::string array(const std::string &kind, const std::string &body) {
    return "%%MatrixMarket matrix array " + kind + "\n" + body;
}

TEST(spellings_of_one_matrix_agree) {
    const std::string body = "2 3 3\n1 1 0.5\n1 3 1\n2 2 -200\n";
    for (const std::string &text : {
             general(body),
             coordinate("double general", body),
             "%%MATRIXMARKET Matrix COORDINATE Real GENERAL\n" + body,
             "%MatrixMarket matrix coordinate real general\n" + body,
             "\n% MatrixMarket file\n%% MatrixMarket matrix coordinate real general\n" + body,
             general("%\n\n 2\t3\t3 \n% c\n1 1 .5 % c\n\n# c\n1 3 1.\n2 2 -2D2\n% c\n\n"),
             general("2 3 3\n2 2 -2d+02\n+1 3e0 +1\n1.0 1 5E-1"),
             general("2 3 5\n1 3 0.25\n1 1 0.5\n2 2 \u2212200\n1 3 0.75\n2 1 0\n"),
             array("real general", "2 3\n0.5\n0\n0\n-200\n1\n0\n"),
         }) {
        note_case(text);
        expect_dense(parse_matrix(text), 2, {0.5, 0, 1, 0, -200, 0});
    }
}

TEST(symmetries_are_expanded) {
    for (const std::string &text : {coordinate("integer symmetric", "2 2 2\n1 1 4\n2 1 3\n"),
                                    coordinate("real symmetric", "2 2 2\n1 1 4\n1 2 3\n"),
                                    coordinate("real hermitian", "2 2 3\n1 1 4\n1 2 1\n1 2 2\n"),
                                    array("real symmetric", "2 2\n4\n3\n0\n")})
        expect_dense(parse_matrix(text), 2, {4, 3, 3, 0});
    expect_dense(parse_matrix(coordinate("pattern symmetric", "3 3 2\n1 2\n3 2\n")), 3,
                 {0, 1, 0, 1, 0, 1, 0, 1, 0});
    expect_dense(parse_matrix(coordinate("real skew-symmetric", "2 2 1\n2 1 3\n")), 2,
                 {0, -3, 3, 0});
    expect_dense(parse_matrix(array("real skew-symmetric", "3 3\n1\n2\n3\n")), 3,
                 {0, -1, -2, 1, 0, -3, 2, 3, 0});
    expect_dense(parse_matrix(coordinate("complex symmetric", "2 2 1\n2 1 3 4\n")), 2,
                 {0, 0, 3, 4, 3, 4, 0, 0});
    expect_dense(parse_matrix(array("complex hermitian", "2 2\n1 0\n3 4\n2 0\n")), 2,
                 {1, 0, 3, -4, 3, 4, 2, 0});
}

TEST(extreme_values_and_empty_matrices) {
    expect_dense(
        parse_matrix(general("1 3 3\n1 1 5e-324\n1 2 1.7976931348623157e308\n1 3 0.25-100\n")), 1,
        {5e-324, 1.7976931348623157e308, 0.25e-100});
    expect_dense(parse_matrix(general("0 0 0\n")), 0, {});
    expect_dense(parse_matrix(general("2 1 0\n")), 2, {0, 0});
    assert_int_equal(parse_matrix(general("1 1 1\n1 1 0\n")).colind.size(), 1);
}

TEST(values_that_are_not_finite_are_refused_on_request) {
    const std::string text = general("2 2 1\n1 2 NaN\n");
    const io::ReadOptions finite{.require_finite = true};
    assert_true(std::isnan(parse_matrix(text).values.at(0)));
    expect_refused(text, "line 3: entry (1,2) is nan", finite);
    expect_refused(coordinate("complex general", "1 1 1\n1 1 2 -Inf\n"), "is -inf", finite);
    expect_refused(general("1 1 2\n1 1 1e308\n1 1 1e308\n"), "duplicates of entry (1,1)", finite);
}

TEST(logarithms_keep_zero_and_drop_minus_infinity) {
    const io::ReadOptions logs{.log_values = true, .require_finite = true};
    const io::Matrix row = parse_matrix(array("real general", "1 3\n0\n-inf\n2\n"), logs);
    assert_true((row.colind == std::vector<std::int64_t>{0, 2}));
    expect_dense(parse_matrix(general("1 1 2\n1 1 -2000\n1 1 -2000\n"), logs), 1,
                 {-2000 + std::log(2.0)}, 1e-12);
    expect_refused(general("1 1 1\n1 1 inf\n"), "is inf", logs);
    expect_refused(coordinate("pattern general", "1 1 0\n"), "cannot hold logarithms", logs);
}

TEST(faults_name_their_line_and_cause) {
    const std::pair<std::string, std::string> cases[] = {
        {" \n", "the file is empty"},
        {"2 2 1\n1 1 1\n", "line 1: no banner"},
        {"2\t2\t1\n1\t1\t1.5\n", "line 1: no banner"},
        {"% made by hand\n2,2\n", "line 2: no banner"},
        {coordinate("real", ""), "line 1: the banner has nothing where general or"},
        {coordinate("quaternion general", ""), "\"quaternion\" where real or"},
        {array("pattern general", ""), "cannot be a pattern"},
        {general("% only\n"), "line 2: the file ends before its size line"},
        {general("2 2\n1 1 1\n"), "line 2: expected the numbers of rows, columns and entries"},
        {general("-2 2 0\n"), "\"-2\" is not a valid number of rows"},
        {general("2 2 1\n0 1 1\n"), "line 3: row index 0: Matrix Market counts from 1"},
        {general("2 2 1\n1 3 1\n"), "line 3: column index 3 exceeds the 2"},
        {general("2 2 1\n1.5 1 1\n"), "\"1.5\" is not a valid row index"},
        {general("2 2 2\n1 1 1\n"), "line 3: the file ends after 1 of 2 entries"},
        {general("2 2 2\n1 1 1\n2 2"), "found 2 fields: the file may be truncated"},
        {general("2 2 1\n1 1 1\n2 2 1\n"), "line 4: more entries follow the 1"},
        {general("2 2 1\n1 1 1 0 0\n"), "found 5 fields"},
        {general("2 2 1\n1 1 1,5\n"), "takes a decimal point"},
        {general("2 2 1\n1 1 +-1\n"), "\"+-1\" is not a number"},
        {general("2 2 1\n1 1 1e-400\n"), "beyond the range"},
        {general("2 2 1\n1 1 1D400\n"), "beyond the range"},
        {general("2 2 1\n1 1 \x1b" + std::string(99, 'x')), "\" " + std::string(59, 'x') + "...\""},
        {array("real general", "2 2\n1 2\n3 4\n"), "line 3: expected one value a line"},
        {coordinate("real symmetric", "2 3 0\n"), "not square"},
        {coordinate("real symmetric", "2 2 2\n2 1 5\n1 2 5\n"),
         "line 4: entry (1,2) mirrors that of line 3"},
        {coordinate("real skew-symmetric", "2 2 1\n1 1 5\n"), "line 3: entry (1,1) is not 0"},
    };
    for (const auto &[text, part] : cases)
        expect_refused(text, part);
}

TEST(claims_of_the_header_cost_no_memory) {
    const io::ReadOptions small{.max_bytes = 1000000};
    expect_refused(general("2 2 9000000000000000000\n1 1 1\n"), "ends after 1 of", small);
    expect_refused(array("real general", "1000 1000\n1\n"), "after 1 of 1000000", small);
    expect_refused(general("1000000000 1000000000 0\n"), "the limit is 1 MB", small);
    expect_refused(general("9000000000000000000 9000000000000000000 0\n"),
                   "line 2: rows plus columns may number at most 2147483646");
}

} // namespace
} // namespace cbalance::testing
