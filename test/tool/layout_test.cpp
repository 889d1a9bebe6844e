// What is inferred about a table, and what must not be.
#include "io/read_targets.hpp"

#include "files.hpp"

namespace cbalance::testing {
namespace {

using io::parse_matrix;
using Values = std::vector<double>;

// A part of the first warning, or "" for none.
void expect_warning(const io::Reading &reading, const std::string &part) {
    if (part.empty())
        assert_text(reading.warnings.empty() ? "" : reading.warnings[0], "");
    else
        assert_contains(reading.warnings.empty() ? "(none)" : reading.warnings[0], part);
}

TEST(layouts_of_one_table_agree) {
    const std::pair<const char *, const char *> cases[] = {
        {"# a b c\n 74  32 42\n 14 30  19 \n", ""},
        {"Trips by mode, 2020\na b c\nx 74 32 42\ny 14 30 19\n", ""},
        {"\"a\" \"b b\" \"c\"\n\"1\" 74 32 42\n\"2\" 14 30 19\n", ""},
        {"\"7\",\"3\",\"5\"\n74,32,42\n14,30,19\n", ""},
        {"region,2000,2010,2020\nx,74,32,42\ny,14,30,19\n", ""},
        {"zone,a,b,c\n205,74,32,42\n101,14,30,19\n", "--labels"},
        {",region,a,b,c\n0,x,74,32,42\n1,y,14,30,19\n", ""},
        {",n,n,n\nmode,a,b,c\nregion,,,\nx,74,32,42\ny,14,30,19\n", ""},
        {",a,b,c\nx,74,32,42\ny,14,30,19\nSource: a survey,,,\n", ""},
        {",All,a,b,c\nAll,211,88,62,61\nx,148,74,32,42\ny,63,14,30,19\n", ""},
        {",a,b,c,Row total\nx,74,32,42,149\ny,14,30,19,63\n", ""},
        {",a,b,c\nx,74,32,42\ny,14,30,19\nKopa,88,62,61\n", "--totals keep"},
        {",a,b,Subtotal,c,Total\nx,74,32,106,42,148\ny,14,30,44,19,63\n", ""},
        {"n,to,from\n74,a,x\n32,b,x\n42,c,x\n14,a,y\n30,b,y\n19,c,y\n", ""},
        {",from,to,v\n0,0,0,74\n1,1,2,19\n2,0,1,32\n3,0,2,42\n4,1,0,14\n5,1,1,30\n", ""},
        {"region,mode,0\nx,a,74\nx,b,32\nx,c,42\ny,a,14\ny,b,30\ny,c,19\n", ""},
        {"2001 2002 2003\n11 74 32 42\n21 14 30 19\n", ""},
        {"y,c,19\nx,a,70\nx,b,32\nx,c,42\ny,a,14\ny,b,30\nx,a,4\n", "were summed"},
        {"r,m,count,share\nx,a,74,.1\nx,b,32,.2\nx,c,42,.3\ny,a,14,.4\ny,b,30,.5\ny,c,19,.6\n", ""},
        {"r,m,Freq\nx,a,74\nx,b,32\nx,c,42\ny,a,14\ny,b,30\ny,c,19\nSum,a,88\nSum,b,62\nSum,c,61\n",
         ""},
    };
    for (const auto &[text, warning] : cases) {
        note_case(text);
        const io::Matrix matrix = parse_matrix(text);
        expect_dense(matrix, 2, {74, 32, 42, 14, 30, 19});
        expect_warning(matrix.reading, warning);
    }
}

TEST(true_matrices_keep_all_their_rows) {
    const std::pair<const char *, const char *> cases[] = {
        {",a,b,c\nx,1,2,3\ny,4,1,6\nz,5,3,9\n", ""},
        {",a,b,c\nx,512,377,641\ny,0,0,0\nz,512,377,641\n", ""},
        {",a,b,c\nx,17,29,53\ny,34,58,106\nz,51,87,159\n", ""},
        {"200,-113,-87\n-113,154,-41\n-87,-41,128\n", ""},
        {"74,32,42\n14,30,19\n88,62,61\n", "--totals drop"},
        {"2019,2020,2021\n14,30,19\n8,62,61\n", "--labels cols"},
    };
    for (const auto &[text, warning] : cases) {
        note_case(text);
        const io::Matrix matrix = parse_matrix(text);
        assert_true(matrix.rows == 3 && matrix.cols == 3);
        expect_warning(matrix.reading, warning);
    }
}

TEST(flags_force_either_reading) {
    const std::string grid = "1,1,5\n1,2,6\n2,1,7\n2,2,9\n";
    assert_int_equal(parse_matrix(grid).rows, 4);
    expect_warning(parse_matrix(grid).reading, "--form long");
    expect_warning(parse_matrix(grid, {.form = io::Form::wide}).reading, "");
    expect_dense(parse_matrix(grid, {.form = io::Form::long_form}), 2, {5, 6, 7, 9});
    const std::string cube = "r,c,sex,n\nx,a,f,1\nx,a,m,2\nx,b,f,3\nx,b,m,4\ny,a,f,5\ny,b,m,6\n";
    expect_refused(cube, "three keys");
    expect_dense(parse_matrix(cube, {.columns = {"c", "r", "4"}}), 2, {3, 5, 7, 6});
    const std::string means = ",a,b\nx,10,20\ny,30,70\nAll,20,45\n";
    expect_refused(means, "--totals drop");
    assert_int_equal(parse_matrix(means, {.totals = io::Totals::drop}).rows, 2);
    assert_int_equal(parse_matrix(means, {.totals = io::Totals::keep}).rows, 3);
}

TEST(slips_in_keys_are_doubted) {
    expect_warning(parse_matrix("x,a,1\nX,b,2\ny,a,3\ny,b,4\n").reading, "is nearly");
    expect_warning(parse_matrix("from,to,n\n1,1,5\n1,2,6\n2,1,7\n2,NA,9\n").reading, "text among");
}

TEST(missing_values_are_absent_or_refused) {
    expect_dense(parse_matrix("5,NA,..\n-,7,8\n"), 2, {5, 0, 0, 0, 7, 8});
    expect_warning(parse_matrix("5,NA,..\n-,7,8\n").reading, "3 missing values");
    expect_refused("5,NA\n6,7\n", "--missing absent", {.square = true});
    expect_refused("5,NaN\n6,7\n", "--missing absent", {.require_finite = true});
    expect_dense(
        parse_matrix("5,NaN\n6,7\n", {.require_finite = true, .missing = io::Missing::absent}), 2,
        {5, 0, 6, 7});
}

TEST(one_triangle_is_mirrored_only_with_cause) {
    const std::string lines = "0,0,1\n0,1,2\n1,1,3\n1,2,4\n";
    const Values whole{1, 2, 0, 2, 3, 4, 0, 4, 0};
    expect_dense(parse_matrix("bin1_id,bin2_id,count\n" + lines), 3, whole);
    expect_dense(parse_matrix("i,j,value\n" + lines, {.mirror = io::Mirror::yes}), 3, whole);
    expect_dense(parse_matrix("i,j,value\n" + lines, {.square = true}), 3,
                 {1, 2, 0, 0, 3, 4, 0, 0, 0});
    expect_warning(parse_matrix("i,j,value\n" + lines).reading, "--symmetric");
    expect_dense(parse_matrix("chr2 0 9 chr2 0 9 1\nchr2 0 9 chr2 9 18 2\nchr2 9 18 chr2 9 18 3\n"
                              "chr2 9 18 chr10 0 9 4\n"),
                 3, whole);
}

TEST(targets_find_their_rows) {
    const io::Axis plain{"row", 3, {}}, labelled{"row", 3, {"a", "b", "c"}};
    for (const char *text : {",0\n2,35\n0,11\n1,20\n", "0\n11\n20\n35\n", "66\n11\n20\n35\n",
                             "zone,n\n101,11\n102,20\n205,35\n"})
        assert_true((io::parse_targets(text, plain).values == Values{11, 20, 35}));
    for (const char *text : {"region,0\nc,35\na,11\nb,20\n", "Kopa,66\nc,35\na,11\nb,20\n",
                             ",region,n\n0,c,35\n1,a,11\n2,b,20\n3,All,66\n"})
        assert_true((io::parse_targets(text, labelled).values == Values{11, 20, 35}));
    expect_error([&] { io::parse_targets("zone,n\n102,20\n101,11\n205,35\n", plain); },
                 "out of order");
    expect_error([&] { io::parse_targets("11\nNA\n35\n", plain); }, "target 2 is missing");
}

TEST(rutherford_boeing_fields_may_touch) {
    const std::string head =
        "title\n 3 1 1 1\nRSA 2 2 3 0\n(3I1)           (3I1)           (3F4.1)\n";
    if (!CBALANCE_WITH_RBIO)
        return expect_refused(head, "built without RBio");
    expect_dense(parse_matrix(head + "134\n122\n11.5-2.513.0\n"), 2, {11.5, -2.5, -2.5, 13});
    expect_refused(head + "134\n132\n11.5-2.513.0\n", "damaged");
    expect_refused(head + "134\n122\n", "truncated");
}

} // namespace
} // namespace cbalance::testing
