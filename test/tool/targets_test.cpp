#include "io/read_targets.hpp"

#include "files.hpp"

namespace cbalance::testing {
namespace {

using io::parse_targets;
using Values = std::vector<double>;

const io::Axis plain{"row", 3, {}};
const io::Axis labelled{"row", 3, {"a", "b", "c"}};

TEST(spellings_of_targets_agree) {
    for (const char *text : {
             "1.5\n0\n3\n",
             "total\r\n1.5\r\n0\r\n3",
             "1.5,0,3",
             "1,5;0;3\n",
             "1.5 0  3\n",
             "a,1.5\nb,0\nc,3\n",
             "trips,zone\n1.5,a\n0,b\n3,c\n",
             "zone;trips\na;1,5\nb;0\nc;3\nTotal;4,5\n",
             "a\tb\tc\n1.5\t0\t3\n",
             ",0\na,1.5\nb,0\nc,3\n",
             "%%MatrixMarket matrix array real general\n3 1\n1.5\n0\n3\n",
             "%%MatrixMarket matrix coordinate real general\n1 3 2\n1 3 3\n1 1 1.5\n",
         }) {
        note_case(text);
        for (const io::Axis &axis : {plain, labelled})
            assert_true((parse_targets(text, axis).values == Values{1.5, 0, 3}));
    }
}

TEST(targets_follow_their_labels) {
    const char *const shuffled = "c,3\na,1\nb,2\n";
    assert_true((parse_targets(shuffled, labelled).values == Values{1, 2, 3}));
    assert_true((parse_targets(shuffled, plain).labels == std::vector<std::string>{"c", "a", "b"}));
    assert_true((parse_targets("3;30\n1;10\n2;20\n", plain).values == Values{10, 20, 30}));
}

TEST(two_targets_may_run_either_way) {
    for (const char *text : {"4,5\n", "b,a\n5,4\n", "b,5\na,4\n", "5,b\n4,a\n"})
        assert_true((parse_targets(text, {"row", 2, {"a", "b"}}).values == Values{4, 5}));
}

TEST(a_lone_comma_in_targets_needs_the_option) {
    const char *const text = "1,5\n2,5\n3,5\n";
    expect_error([&] { parse_targets(text, plain); }, "line 1: the comma may follow a label");
    assert_true((parse_targets(text, plain, {.decimal = io::Decimal::comma}).values ==
                 Values{1.5, 2.5, 3.5}));
    assert_true(
        (parse_targets(text, plain, {.decimal = io::Decimal::point}).values == Values{5, 5, 5}));
}

TEST(target_faults_name_their_cause) {
    const std::pair<std::string, std::string> cases[] = {
        {"1\n2\n", "the number of targets is 2, but the number of rows is 3"},
        {"1\n-2\n3\n", "line 2: target 2 is -2"},
        {"1\n2\nnan\n", "line 3: target 3 is nan"},
        {"a,1\nb,\nc,3\n", "line 2: in column 2, \"\" is not a number"},
        {"a,1\nb,2\nd,3\n", "line 3: no row has the label \"d\""},
        {"a,1\nb,2\na,3\n", "line 3: \"a\" has a target already"},
        {"a,1,1\nb,2,2\nc,3,3\n", "found 3 columns"},
        {coordinate("real general", "3 3 0\n"), "one row or one column"},
        {coordinate("real general", "3 1 1\n2 1 -1\n"), "target 2 is -1"},
    };
    for (const auto &one : cases)
        expect_error([&] { parse_targets(one.first, labelled); }, one.second);
    expect_error(
        [] {
            parse_targets("b,1\na,2\na,3\n", {"row", 3, {"a", "a", "b"}});
        },
        "two rows have the label \"a\"");
}

} // namespace
} // namespace cbalance::testing
