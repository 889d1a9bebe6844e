// Hunts for inputs on which the cost jumps. Each family runs at n and 10 n, and at three tolerances. A row
// is flagged for a failure, for time that grows over 20 times, and for a loose tol that is slower.
// Usage: bench_cliffs [n] [PART_OF_A_NAME...]. The exit status is 1 if any row is flagged.
#include "common/instances.hpp"
#include "timing.hpp"

#include <array>
#include <cstdio>
#include <utility>

using namespace cbalance::testing;

namespace {

constexpr std::array tolerances{1e-2, 1e-4, 1e-8};
constexpr double most_growth = 20;
constexpr double noise = 1.25; // between two times of equal work

struct Measured {
    double seconds, steps;
    int status;
    std::string fault;
};

Measured measure(const Instance &instance, double tol, double budget) {
    Measured result{};
    bool checked = false;
    const auto once = [&] {
        Handle h{{"tol", tol}, {"threads", 1}, {"max_seconds", 20}};
        const Solved solved = solve(h, instance);
        if (!std::exchange(checked, true))
            result = {h.get("seconds"), h.get("newton_steps"), solved.status,
                      fault_of(h, instance, solved)};
        result.seconds = std::min(result.seconds, h.get("seconds"));
    };
    median_seconds(once, budget, 5);
    return result;
}

using Row = std::array<std::array<Measured, 2>, tolerances.size()>;

std::string flags_of(const Row &row) {
    std::string flags;
    const auto flag = [&](bool raised, const std::string &text) {
        if (raised && flags.find(text) == std::string::npos)
            flags += (flags.empty() ? "" : "; ") + text;
    };
    const Measured &tight = row.back()[1];
    for (const auto &[small, large] : row) {
        flag(!small.fault.empty() || !large.fault.empty(),
             large.fault.empty() ? small.fault : large.fault);
        flag(small.status == large.status && large.seconds > most_growth * small.seconds, "growth");
        flag(large.status == tight.status && large.seconds > noise * tight.seconds,
             "a loose tol is slower");
    }
    return flags;
}

// A flagged row is measured again, at more leisure.
bool print_row(const Family &family, size_t n) {
    const std::array instances{family.make(n), family.make(10 * n)};
    Row row;
    std::string flags;
    for (const double budget : {0.01, 0.2}) {
        for (size_t k = 0; k < row.size(); ++k)
            row[k] = {measure(instances[0], tolerances[k], budget),
                      measure(instances[1], tolerances[k], budget)};
        if ((flags = flags_of(row)).empty())
            break;
    }
    std::printf("| %s | %d |", family.name.c_str(), row.back()[1].status);
    for (const auto &[small, large] : row)
        std::printf(" %.1f (%.0fx), %.0f |", 1e3 * large.seconds, large.seconds / small.seconds,
                    large.steps);
    std::printf(" %s |\n", flags.c_str());
    std::fflush(stdout);
    return !flags.empty();
}

} // namespace

int main(int argc, char **argv) {
    const size_t n = argc > 1 ? std::stoul(argv[1]) : 1000;
    std::printf("Milliseconds at order %zu (their growth from %zu), Newton steps.\n\n"
                "| Family | Status | tol 1e-2 | 1e-4 | 1e-8 | Flags |\n|---|---|---|---|---|---|\n",
                10 * n, n);
    int rows = 0, flagged = 0;
    for (const Family &family : cliff_families()) {
        const auto names = [&](const char *part) {
            return family.name.find(part) != std::string::npos;
        };
        if (argc <= 2 || std::any_of(argv + 2, argv + argc, names))
            ++rows, flagged += print_row(family, n) ? 1 : 0;
    }
    std::printf("\n%d of %d families are flagged.\n", flagged, rows);
    return flagged > 0 ? 1 : 0;
}
