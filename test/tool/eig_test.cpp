// cbalance eig, checked against closed forms.
#include "eigenvalues.hpp"

#include <algorithm>
#include <iterator>
#include <random>
#include <sstream>

#include "files.hpp"
#include "process.hpp"

namespace cbalance::testing {
namespace {

using Table = std::vector<std::vector<double>>;

Table table_of(const std::string &arguments) {
    const Run run = run_command(arguments);
    assert_text(run.err, "");
    assert_int_equal(run.code, 0);
    Table table;
    std::istringstream lines(run.out);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line);
        if (!line.starts_with("# "))
            table.emplace_back(std::istream_iterator<double>(cells),
                               std::istream_iterator<double>());
    }
    return table;
}

void expect_table(const Table &table, const Table &expected) {
    assert_int_equal(table.size(), expected.size());
    for (std::size_t i = 0; i < table.size(); ++i) {
        assert_int_equal(table[i].size(), expected[i].size());
        for (std::size_t j = 0; j < table[i].size(); ++j)
            assert_near(table[i][j], expected[i][j], 1e-14);
    }
}

TEST(eig_sorts_the_eigenvalues_of_real_and_complex_files) {
    const Scratch scratch;
    put("real.csv", "3,1,1\n0,1,-2\n0,2,1\n");
    expect_table(table_of("eig real.csv"), {{1, -2}, {1, 2}, {3, 0}});
    put("complex.mtx", coordinate("complex general", "2 2 2\n1 2 0 8\n2 1 1 0\n"));
    expect_table(table_of("eig complex.mtx --compare"), {{-2, -2, -2, -2, 0}, {2, 2, 2, 2, 0}});
    put("zero.mtx", coordinate("real general", "1 1 0\n"));
    expect_table(table_of("eig zero.mtx --compare"), {{0, 0, 0, 0, 0}});
}

// Its eigenvalues are 1 - n, 3 - n, ..., n - 1.
std::string clement_matrix(int n) {
    std::ostringstream clement;
    clement << n << ' ' << n << ' ' << 2 * n - 2 << '\n';
    for (int i = 1; i < n; ++i)
        clement << i << ' ' << i + 1 << ' ' << i << '\n'
                << i + 1 << ' ' << i << ' ' << n - i << '\n';
    return coordinate("integer general", clement.str());
}

TEST(eig_is_right_where_lapack_is_not) {
    const Scratch scratch;
    constexpr int n = 200;
    put("a.mtx", clement_matrix(n));
    const Table table = table_of("eig a.mtx --compare");
    assert_int_equal(table.size(), n);
    double exact = 1 - n, largest = 0;
    for (const auto &row : table) {
        assert_at_most(std::hypot(row[0] - exact, row[1]), 1e-12 * n);
        assert_near(std::hypot(row[0] - row[2], row[1] - row[3]), row[4], 0.01 * row[4]);
        largest = std::max(largest, row[4]);
        exact += 2;
    }
    assert_true(largest > 1);
}

double number_after(const std::string &text, const std::string &cue) {
    assert_contains(text, cue);
    return std::stod(text.substr(text.find(cue) + cue.size()));
}

TEST(eig_prints_a_bound_that_holds) {
    const Scratch scratch;
    constexpr int n = 100;
    put("a.mtx", clement_matrix(n));
    const std::string out = run_command("eig a.mtx").out;
    const double bound = number_after(run_command("eig a.mtx --json").out, "\"value_error\": ");
    assert_at_most(bound, 1e-12);
    assert_near(number_after(out, "# error     at most "), bound, 0.05 * bound);
    const double last_digit = std::pow(10, -number_after(out, "to first order: trust "));
    assert_true(bound <= last_digit && last_digit < 10 * bound);
    double exact = 1 - n;
    for (const auto &row : table_of("eig a.mtx")) {
        assert_at_most(std::hypot(row[0] - exact, row[1]), bound * (n - 1));
        exact += 2;
    }
    assert_near(exact, n + 1, 0);
}

// A symmetric matrix is balanced already, so the library needs no bound for itself.
TEST(eig_measures_the_error_unless_told_not_to) {
    const Scratch scratch;
    put("a.csv", "2,1,0\n1,2,1\n0,1,2\n");
    for (const char *options : {"", "--measure-error", "--tol 1e-6"})
        assert_contains(run_command(std::string("eig a.csv ") + options).out, "error     at most ");
    for (const char *options : {"--measure-error 0", "--measure_error=0"})
        assert_contains(run_command(std::string("eig a.csv ") + options).out,
                        "# error     not measured\n");
}

// H J H, for the Jordan block J with eigenvalue 1 and the reflection H = I - (2 / n) ones. No entry
// is rounded.
TEST(eig_says_when_no_scaling_helps) {
    const Scratch scratch;
    constexpr int n = 32;
    const auto reflection = [](int i, int j) { return (i == j ? 1 : 0) - 2.0 / n; };
    std::ostringstream table;
    table.precision(17);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j) {
            double entry = i == j ? 1 : 0;
            for (int k = 0; k + 1 < n; ++k)
                entry += reflection(i, k) * reflection(k + 1, j);
            table << entry << (j + 1 < n ? ',' : '\n');
        }
    put("a.csv", table.str());
    const Run run = run_command("eig a.csv");
    assert_int_equal(run.code, 0);
    assert_contains(run.out, "no diagonal similarity");
    assert_contains(run.out, "trust no digits");
}

// The eigenvalue 2e308 overflows.
TEST(eig_tells_an_infinite_bound_from_none) {
    const Scratch scratch;
    put("a.csv", "1e308,1e308\n1e308,1e308\n");
    assert_contains(run_command("eig a.csv").out, "unbounded, to first order: trust no digits");
    assert_contains(run_command("eig a.csv --json").out,
                    "\"value_error\": 1.7976931348623157e+308");
}

TEST(eig_refuses_what_it_cannot_do) {
    const Scratch scratch;
    put("wide.csv", "1,2,3\n4,5,6\n");
    put("large.mtx", coordinate("real general", "10001 10001 1\n1 1 1\n"));
    expect_failure("eig wide.csv", 65, "eig needs a square matrix");
    expect_failure("eig large.mtx", 65, "orders up to 10000, but this matrix has order 10001");
    expect_failure("eig - --compare", 65, "entry (2,1) is inf", "printf '1,2\\ninf,4\\n' | ");
    expect_failure("eig wide.csv --output b", 64, "--output does not apply to eig");
    expect_failure("eig wide.csv --log-input", 64, "--log-input does not apply to eig");
    expect_failure("balance wide.csv --compare", 64, "--compare does not apply to balance");
}

// A cycle is irreducible, so the progress line appears well before the eigenvalues are known.
TEST(eig_cancelled_prints_no_eigenvalues) {
    const Scratch scratch;
    constexpr int n = 1000;
    std::ostringstream cycle;
    cycle << n << ' ' << n << ' ' << n << '\n';
    for (int i = 1; i <= n; ++i)
        cycle << i << ' ' << i % n + 1 << ' ' << i << '\n';
    put("a.mtx", coordinate("integer general", cycle.str()));
    const Run run = interrupt_on_terminal("eig a.mtx --json", ", step ");
    assert_int_equal(run.code, 3);
    assert_contains(run.out, "\"status\": 3");
    assert_contains(run.out, "\"eigenvalues\": []");
}

double largest_distance(const tool::Eigenvalues &a, const tool::Eigenvalues &b) {
    double largest = 0;
    for (std::size_t j = 0; j < a.size(); ++j)
        largest = std::max(largest, std::abs(a[j] - b[j]));
    return largest;
}

TEST(no_pairing_is_closer_than_that_of_partners) {
    const auto before = [](auto a, auto b) {
        return std::pair(a.real(), a.imag()) < std::pair(b.real(), b.imag());
    };
    for (unsigned seed = 0; seed < 200; ++seed) {
        note_case("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        tool::Eigenvalues own(6), others(6);
        for (auto *points : {&own, &others})
            for (auto &z : *points)
                z = {static_cast<double>(random() % 8), static_cast<double>(random() % 4)};
        const tool::Eigenvalues chosen = tool::partners(own, others);
        assert_true(std::ranges::is_permutation(chosen, others));
        std::ranges::sort(others, before);
        do
            assert_at_most(largest_distance(own, chosen), largest_distance(own, others));
        while (std::ranges::next_permutation(others, before).found);
    }
}

TEST(partners_ends_on_values_that_are_not_finite) {
    assert_true(tool::partners({1, 2, 3}, {1, NAN, HUGE_VAL})[0] == 1.0);
}

} // namespace
} // namespace cbalance::testing
