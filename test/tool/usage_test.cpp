// Runs that end before the solver: help, and every kind of refusal.
#include <cbalance.h>

#include <algorithm>

#include "files.hpp"
#include "process.hpp"

namespace cbalance::testing {
namespace {

TEST(help_lists_every_option_of_the_library) {
    const Scratch scratch;
    const Run help = run_command("--help");
    assert_int_equal(help.code, 0);
    for (int k = 0; cbalance_option_name(k); ++k) {
        std::string name = cbalance_option_name(k);
        std::ranges::replace(name, '_', '-');
        assert_contains(help.out, "\n  --" + name + " ");
    }
    assert_text(run_command("scale -h").out, help.out);
    assert_text(run_command("--version").out, std::string("cbalance ") + cbalance_version() + "\n");
}

TEST(bad_usage_exits_with_64) {
    const Scratch scratch;
    put("a.csv", "1,2\n3,4\n");
    const std::pair<const char *, const char *> cases[] = {
        {"", "no command; the commands are balance, scale"},
        {"shrink a.csv", "unknown command \"shrink\""},
        {"balance", "needs a FILE"},
        {"balance a.csv b.csv", "takes one FILE"},
        {"balance a.csv --tolerance 1", "--tolerance is not an option"},
        {"balance a.csv --tol", "--tol needs a value"},
        {"balance a.csv --output --json", "--output needs a value"},
        {"balance a.csv --tol -1", "--tol -1: "},
        {"balance a.csv --method=magic", "--method magic: "},
        {"balance a.csv --json=1", "takes no value"},
        {"balance a.csv --labels some", "--labels takes both or cols"},
        {"balance a.csv --rows r", "--rows does not apply to balance"},
        {"scale a.csv --rows r", "give both --rows and --cols"},
        {"scale - --rows - --cols c", "only one file can come from standard input"},
        {"balance a.csv --output b --factors ./b", "two outputs go to ./b"},
        {"balance a.csv --output - --factors -", "two outputs go to -"},
    };
    for (const auto &[arguments, part] : cases)
        expect_failure(arguments, 64, part);
}

TEST(an_input_is_never_overwritten) {
    const Scratch scratch;
    put("a.csv", "1,2\n3,4\n");
    std::filesystem::create_symlink("a.csv", "link");
    for (const char *arguments :
         {"balance a.csv --output ./a.csv", "balance a.csv --factors link",
          "balance - --output a.csv < a.csv", "balance a.csv --output - >> a.csv",
          "scale b.csv --rows a.csv --cols c --output a.csv"})
        expect_failure(arguments, 64, "will not be overwritten");
    assert_text(get("a.csv"), "1,2\n3,4\n");
}

TEST(bad_files_have_their_own_exit_codes) {
    const Scratch scratch;
    put("wide.csv", "1,2,3\n4,5,6\n");
    put("a.csv", ",x,y\nx,1,2\ny,0,4\n");
    put("swapped.csv", ",y,x\nx,1,2\ny,3,4\n");
    put("ones.csv", "1,1\n1,1\n");
    put("r", "1 2");
    put("c", "2 1");
    expect_failure("balance -- --absent", 66, "--absent: No such file");
    expect_failure("balance -", 65, "standard input: line 2: in column 1, \"nan\" is not a number",
                   "printf '1,2\\nnan,4\\n' | ");
    expect_failure("balance wide.csv", 65, "needs a square matrix, but this one is 2 x 3");
    expect_failure("balance wide.csv --labels cols --decimal point", 65, "is 1 x 3");
    expect_failure("balance swapped.csv", 65, "row 1 (\"x\") faces column 1 (\"y\")");
    expect_failure("scale a.csv --symmetric", 65,
                   "row 1 (\"x\"), column 2 (\"y\") has size 2 and its mirror image 0");
    expect_failure("scale ones.csv --symmetric --rows r --cols c", 65, "symmetric");
    expect_failure("scale wide.csv --rows r --cols c", 65, "c: the number of targets is 2");
    expect_failure("balance a.csv --output none/b.mtx", 73, "cannot create none/b.mtx");
}

} // namespace
} // namespace cbalance::testing
