// Runs that reach the solver, checked against closed forms.
#include "files.hpp"
#include "process.hpp"

namespace cbalance::testing {
namespace {

constexpr double tolerance = 1e-7;

Run succeed(const std::string &arguments, const std::string &before = "") {
    note_case(arguments);
    Run run = run_command(arguments, before);
    if (run.code != 0)
        fail_msg("exit code %d: %s%s", run.code, run.out.c_str(), run.err.c_str());
    return run;
}

io::Matrix result_of(const std::string &arguments) {
    return io::parse_matrix(succeed(arguments + " --output -").out);
}

double factor(const std::string &table, const std::string &key) {
    assert_contains(table, key);
    return std::stod(table.substr(table.find(key) + key.size()));
}

// Tridiagonal, with 1 below the diagonal and 4 above: sweeps take about n^2 passes over it.
std::string chain(int n) {
    std::string body =
        std::to_string(n) + " " + std::to_string(n) + " " + std::to_string(2 * n - 2) + "\n";
    for (int i = 1; i < n; ++i)
        body += std::to_string(i) + " " + std::to_string(i + 1) + " 4\n" + std::to_string(i + 1) +
                " " + std::to_string(i) + " 1\n";
    return coordinate("real general", body);
}

TEST(equilibrate_makes_the_largest_entries_1) {
    const Scratch scratch;
    put("a.csv", "400,-2,0\n-2,0.01,0\n");
    expect_dense(result_of("equilibrate a.csv"), 2, {1, -1, 0, -1, 1, 0}, tolerance);
    assert_contains(succeed("equilibrate a.csv").out, "column 3 is empty");
    put("s.csv", "16,4\n4,1\n");
    expect_dense(result_of("equilibrate s.csv --symmetric --powers-of-two"), 2, {1, 1, 1, 1}, 0);
    expect_failure("scale a.csv --norm inf", 64, "use cbalance equilibrate");
}

TEST(match_writes_the_matching) {
    const Scratch scratch;
    put("a.csv", "1,0,50\n7,0,2\n1,0,3\n");
    const Run run = succeed("match a.csv --matching m.csv --output b.mtx");
    assert_contains(run.out, "matched   2 of 3 rows");
    assert_contains(run.out, "rank is 2");
    assert_text(get("m.csv"), "row,col\n1,3\n2,1\n");
    assert_contains(succeed("match a.csv --json").out, "\"match\": [3, 1, 0]");
    const io::Matrix b = io::read_matrix("b.mtx");
    assert_near(b.values[1], 1, 1e-12);
    assert_near(b.values[2], 1, 1e-12);
}

TEST(ggbal_scales_both_matrices_by_the_same_powers_of_2) {
    const Scratch scratch;
    put("a.csv", "3e12,5e6\n7e6,9\n");
    put("b.csv", "1e12,2e6\n3e6,1\n");
    succeed("ggbal a.csv --mass b.csv --output x.mtx --mass-output y.mtx");
    const auto values = [](const char *name) { return io::read_matrix(name).values; };
    const auto a = values("a.csv"), b = values("b.csv"), x = values("x.mtx"), y = values("y.mtx");
    for (size_t k = 0; k < 4; ++k) {
        int exponent = 0;
        assert_true(std::frexp(x[k] / a[k], &exponent) == 0.5 && x[k] / a[k] == y[k] / b[k]);
        assert_near(std::log2(x[k] / x[0]), 0, 4);
    }
    expect_failure("ggbal a.csv", 64, "--mass");
    put("c.csv", "1,2\n");
    expect_failure("ggbal a.csv --mass c.csv", 65, "is 1 x 2");
}

TEST(balance_writes_the_matrix_the_factors_and_a_summary) {
    const Scratch scratch;
    put("a.csv", "5,-100\n1,0\n");
    const Run run = succeed("balance a.csv --output b.mtx.gz --factors=f.csv");
    assert_text(run.err, "");
    assert_contains(run.out, "2 x 2, 3 entries");
    assert_contains(run.out, "residual  0.98 -> ");
    assert_contains(run.out, "norm      106 -> 25 ");
    expect_dense(io::read_matrix("b.mtx.gz"), 2, {5, -10, 10, 0}, 10 * tolerance);
    assert_near(factor(get("f.csv"), "logd,1,") - factor(get("f.csv"), "logd,2,"), std::log(10.0),
                tolerance);
    assert_contains(succeed("balance - --norm 2", "cat b.mtx.gz | ").out, "norm      15 -> 15 ");
}

TEST(flow_meets_labelled_demands) {
    const Scratch scratch;
    put("a.csv", ",p,q,r\np,0,2,0\nq,0,0,8\nr,0,0,0\n");
    put("d.csv", "r,-4\np,3\nq,1\n");
    expect_dense(result_of("flow a.csv --demands d.csv"), 3, {0, 3, 0, 0, 0, 4, 0, 0, 0},
                 tolerance);
    put("back.csv", "r,4\np,-4\nq,0\n");
    assert_contains(run_command("flow a.csv --demands back.csv").out, "no flow exists");
    expect_failure("flow a.csv", 64, "needs --demands");
}

TEST(ipm_takes_interior_point_steps) {
    const Scratch scratch;
    put("a.mtx", chain(40));
    assert_contains(succeed("balance a.mtx --ipm").out, "(interior point ");
    put("b.csv", "1,4\n1,1e-4\n");
    expect_dense(result_of("scale b.csv --ipm"), 2,
                 {1 / 201.0, 200 / 201.0, 200 / 201.0, 1 / 201.0}, tolerance);
}

TEST(layout_does_not_transpose_the_file) {
    const Scratch scratch;
    put("a.csv", "1,1,1\n2,2,2\n");
    put("r", "3 6");
    put("c", "1.5 3 4.5");
    expect_dense(result_of("scale a.csv --rows r --cols c --layout csc"), 2, {0.5, 1, 1.5, 1, 2, 3},
                 tolerance);
}

TEST(a_dense_table_is_reported_by_its_own_rows_and_columns) {
    const Scratch scratch;
    put("a.csv", "1,2,3\n4,5,6\n");
    put("r", "2 0");
    put("c", "1 1 0");
    assert_text(succeed("scale a.csv --rows r --cols c --vanishing -").out,
                "row,col\n1,3\n2,1\n2,2\n2,3\n");
    put("empty.csv", "1,2,3\n0,0,0\n");
    const Run run = run_command("scale empty.csv");
    assert_int_equal(run.code, 2);
    assert_contains(run.out, "row 2");
}

TEST(complex_entries_keep_their_phase) {
    const Scratch scratch;
    put("a.mtx", coordinate("complex general", "2 2 2\n1 2 12 16\n2 1 0 5\n"));
    expect_dense(result_of("balance a.mtx"), 2, {0, 0, 6, 8, 0, 10, 0, 0}, 10 * tolerance);
    put("h.mtx", coordinate("complex hermitian", "2 2 1\n2 1 3 4\n"));
    expect_dense(result_of("scale h.mtx --symmetric"), 2, {0, 0, 0.6, -0.8, 0.6, 0.8, 0, 0},
                 tolerance);
    expect_failure("scale h.mtx --output b.csv", 73, "cannot hold complex");
}

TEST(labelled_targets_give_a_labelled_table) {
    const Scratch scratch;
    put("a.csv", ";p;q\nx;0,5;0,5\ny;2;2\n");
    put("r.csv", "y,30\nx,10\n");
    put("c.csv", "q,3\np,1\n");
    assert_int_equal(run_command("scale a.csv --rows r.csv --cols c.csv").code, 2);
    succeed("scale a.csv --rows r.csv --cols - --rescale-cols --output b.csv < c.csv");
    const io::Matrix b = io::read_matrix("b.csv");
    expect_dense(b, 2, {2.5, 7.5, 7.5, 22.5}, 30 * tolerance);
    assert_text(b.row_labels.at(1) + b.col_labels.at(0), "yp");
}

TEST(symmetric_counts_each_entry_once) {
    const Scratch scratch;
    put("a.csv", "8,2\n2,2\n");
    put("r", "3\n3\n");
    expect_dense(result_of("scale a.csv --symmetric --rows r --factors f.csv"), 2, {2, 1, 1, 2},
                 tolerance);
    assert_near(factor(get("f.csv"), "logx,1,"), std::log(0.5), tolerance);
    assert_near(factor(get("f.csv"), "logy,1,"), std::log(0.5), tolerance);
    expect_dense(result_of("balance a.csv --symmetric"), 2, {8, 2, 2, 2}, tolerance);
}

TEST(log_input_counts_a_zero_as_an_entry) {
    const Scratch scratch;
    put("a.csv", "0,-inf\n-inf,-5000\n");
    expect_dense(result_of("scale a.csv --log-input"), 2, {1, 0, 0, 1}, tolerance);
    put("b.csv", "-inf,-2302.585092994046\n-2302.585092994046,-inf\n");
    assert_contains(succeed("scale b.csv --log_input=1 --symmetric").out, "2e-1000 -> 2 ");
}

TEST(switches_take_a_value_or_none) {
    const Scratch scratch;
    put("a.csv", "-3,0\n0,2\n");
    for (const std::string flag : {"--abs", "--abs=1", "--abs 1"})
        expect_dense(result_of("scale " + flag + " a.csv"), 2, {-1, 0, 0, 1}, tolerance);
    expect_failure("scale --abs 0 a.csv", 65, "row 1, column 1 is negative, -3; give --signed");
}

TEST(signed_divides_negative_entries_and_takes_negative_targets) {
    const Scratch scratch;
    put("a.csv", "1,-8\n3,5\n");
    put("r", "-2 8");
    put("c", "5 1");
    expect_dense(result_of("scale a.csv --signed --rows r --cols c"), 2, {2, -4, 3, 5}, 1e-6);
    expect_failure("scale a.csv --rows r --cols c", 65, "--signed");
    put("skew.csv", "4,-1\n1,4\n");
    expect_failure("scale skew.csv --signed --symmetric", 65, "is -1 and its mirror image 1");
    put("s.csv", "1,-2\n-2,7\n");
    put("t", "3 6");
    expect_dense(result_of("scale s.csv --signed --symmetric --rows t"), 2, {4, -1, -1, 7}, 1e-6);
}

TEST(a_penalty_lets_the_totals_differ) {
    const Scratch scratch;
    put("a.csv", "1,1\n1,1\n");
    put("r", "2 2");
    put("c", "1 4");
    const std::string soft = " a.csv --col-penalty 1 --row-penalty inf";
    expect_dense(result_of("scale --rows r --cols c" + soft), 2,
                 {2.0 / 3, 4.0 / 3, 2.0 / 3, 4.0 / 3}, 1e-6);
    expect_failure("balance" + soft, 65, "col_penalty");
}

TEST(a_long_table_is_written_back_line_for_line) {
    const Scratch scratch;
    put("a.csv", "n,to,from,note\n1,p,y,u\n1,q,x,v\n3,q,x,w\n");
    const Run run = succeed("scale a.csv --columns from,to,n --output b.tsv");
    assert_contains(run.out, "read      long table; row labels \"x\" to \"y\"");
    assert_contains(run.out, "left out  column \"note\"");
    assert_contains(get("b.tsv"), "n\tto\tfrom\tnote\n");
    expect_dense(io::read_matrix("b.tsv", {.columns = {"note", "to", "n"}}), 3,
                 {1, 0, 0, 0.25, 0, 0.75}, tolerance);
}

TEST(the_norm_does_not_overflow) {
    const Scratch scratch;
    put("a.mtx", coordinate("complex general", "2 2 2\n1 2 1.2e308 1.6e308\n2 1 2e-308 0\n"));
    assert_contains(succeed("balance a.mtx").out, "norm      2e+308 -> 4 ");
}

TEST(vanishing_entries_are_listed_in_both_triangles) {
    const Scratch scratch;
    put("path.mtx", coordinate("pattern symmetric", "4 4 3\n2 1\n3 2\n4 3\n"));
    for (const std::string flag : {"", "--symmetric"})
        assert_text(succeed("scale path.mtx --vanishing - " + flag).out, "row,col\n2,3\n3,2\n");
}

TEST(matrices_without_entries_work) {
    const Scratch scratch;
    put("none.mtx", coordinate("real general", "0 0 0\n"));
    put("zero.mtx", coordinate("real general", "2 2 0\n"));
    expect_dense(result_of("balance none.mtx"), 0, {});
    expect_dense(result_of("scale none.mtx"), 0, {});
    expect_dense(result_of("balance zero.mtx"), 2, {0, 0, 0, 0});
}

TEST(an_infeasible_block_is_named_and_the_others_are_solved) {
    const Scratch scratch;
    put("a.csv", ",p,q\nx,4,0\ny,0,0\n");
    const Run run = run_command("scale a.csv --output b.mtx");
    assert_int_equal(run.code, 2);
    assert_contains(run.out, "unsolved  row 2 (\"y\"); column 2 (\"q\")\n");
    assert_contains(run.out, "(in the solved parts)");
    expect_dense(io::read_matrix("b.mtx"), 2, {1, 0, 0, 0}, tolerance);

    put("zero.mtx", coordinate("real general", "7 7 0\n"));
    const Run hopeless = run_command("scale zero.mtx --output c.mtx");
    assert_contains(hopeless.out, "unsolved  rows 1, 2, 3, 4, 5 and 2 more");
    assert_contains(hopeless.out, "residual  nothing was solved");
    assert_contains(hopeless.out, "no file was written");
    assert_false(std::filesystem::exists("c.mtx"));
}

TEST(a_limit_gives_exit_code_1_and_the_best_iterate) {
    const Scratch scratch;
    put("a.mtx", chain(200));
    assert_int_equal(run_command("balance a.mtx --method sweeps --max-steps 2 --output b.mtx").code,
                     1);
    assert_int_equal(io::read_matrix("b.mtx").colind.size(), 398);
}

TEST(a_terminal_shows_progress_and_ctrl_c_cancels) {
    const Scratch scratch;
    put("a.mtx", chain(20000));
    const Run run = interrupt_on_terminal(
        "balance a.mtx --method sweeps --max_steps 1e9 --max-seconds 60 --output b.mtx", ", step ");
    assert_int_equal(run.code, 3);
    assert_contains(run.out, "no file was written");
    assert_int_equal(scratch.file_count(), 1);
}

TEST(a_failed_write_leaves_every_file_as_it_was) {
    const Scratch scratch;
    put("a.mtx", chain(5000));
    put("b.mtx", "old");
    expect_failure("balance a.mtx --output b.mtx --vanishing v.csv", 74, "cannot write b.mtx",
                   "ulimit -f 64; ");
    assert_text(get("b.mtx"), "old");
    assert_int_equal(scratch.file_count(), 2);
}

} // namespace
} // namespace cbalance::testing
