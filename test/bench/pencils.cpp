// bench_pencils [SEEDS [FIRST [GUARD]]]: the survey of xggbal against no scaling and against xGGBAL.
// It prints the tables of wins and losses, and each loss of ours on the standard error.
// bench_pencils time ORDER: the processor time of dggbal, and of DGGEV with both sets of vectors.
// bench_pencils vectors ORDER: the residuals alone, which need no truth and so allow large orders.
#include "eigen/errors.hpp"
#include "eigen/exact.hpp"
#include "eigen/ggbal_survey.hpp"

#include <cinttypes>
#include <cstdio>
#include <ctime>

using namespace cbalance::testing;

namespace {

struct Measure {
    const char *name;
    double PencilErrors::*error;
};
constexpr std::array measures{
    Measure{"chordal", &PencilErrors::chordal}, Measure{"relative", &PencilErrors::relative},
    Measure{"right", &PencilErrors::right}, Measure{"left", &PencilErrors::left}};

struct Contest {
    const char *name;
    PencilErrors PencilComparison::*first, PencilComparison::*second;
};
constexpr std::array contests{
    Contest{"xggbal against no scaling", &PencilComparison::ours, &PencilComparison::unscaled},
    Contest{"xggbal against xGGBAL", &PencilComparison::ours, &PencilComparison::lapack},
    Contest{"xGGBAL against no scaling", &PencilComparison::lapack, &PencilComparison::unscaled}};

using Comparisons = std::vector<PencilComparison>;

void print_row(const std::string &name, const Comparisons &comparisons, const Contest &contest) {
    std::printf("| %-24s | %4zu |", name.c_str(), comparisons.size());
    for (const Measure &measure : measures) {
        int wins = 0, losses = 0;
        for (const PencilComparison &c : comparisons) {
            const double first = c.*contest.first.*measure.error,
                         second = c.*contest.second.*measure.error;
            wins += c.worse(second, first);
            losses += c.worse(first, second);
        }
        std::printf(" %4d / %-4d |", wins, losses);
    }
    std::printf("\n");
}

Comparisons survey(const Handle &h, const std::string &family, uint64_t first, uint64_t count) {
    Comparisons comparisons;
    for (uint64_t seed = first; seed < first + count; ++seed) {
        const Pencil pencil = seeded_pencil(family, seed);
        const std::optional<PencilComparison> c = compare_balancings(h, pencil);
        if (!c)
            continue;
        comparisons.push_back(*c);
        for (const auto &[name, error] : measures)
            if (c->worse(c->ours.*error, std::min(c->unscaled.*error, c->lapack.*error)))
                std::fprintf(
                    stderr, "%s %" PRIu64 " %c n=%zu %s: ours %.1e unscaled %.1e xGGBAL %.1e\n",
                    family.c_str(), seed, static_cast<char>(pencil.a.precision), pencil.a.rows,
                    name, c->ours.*error, c->unscaled.*error, c->lapack.*error);
    }
    return comparisons;
}

void print_times(size_t n) {
    const auto seconds = [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
    for (const std::string &family : pencil_families()) {
        const Pencil pencil = seeded_pencil(family, 1, Precision::d, n);
        const Handle h{{"threads", 1}};
        const double start = seconds();
        const BalancedPencil balanced = our_ggbal(h, 'B', pencil);
        const double middle = seconds();
        lapack_ggev(balanced.pencil);
        std::printf("%-24s dggbal %.3f s, DGGEV %.3f s, %g sweeps, %g Newton steps %s\n",
                    family.c_str(), middle - start, seconds() - middle, h.get("sweeps"),
                    h.get("newton_steps"), h.message().c_str());
    }
}

void print_residuals(size_t n) {
    constexpr uint64_t seeds = 10;
    std::printf("of %" PRIu64
                " pencils, those whose residuals are worse than unscaled; the worst residual\n",
                seeds);
    for (const std::string &family : pencil_families()) {
        std::printf("%-24s", family.c_str());
        for (const bool ours : {true, false}) {
            int losses = 0;
            double worst = 0;
            for (uint64_t seed = 0; seed < seeds; ++seed) {
                const Pencil pencil = seeded_pencil(family, seed, Precision::d, n);
                const PencilErrors errors = pencil_errors(
                    pencil, ours ? our_ggbal(nullptr, 'B', pencil) : lapack_ggbal('B', pencil), {});
                const double residual = std::max(errors.right, errors.left);
                // Unscaled residuals are below the floor.
                losses += residual > 10 * error_floor(pencil.a);
                worst = std::max(worst, residual);
            }
            std::printf("  %s %2d, %.0e", ours ? "xggbal" : "xGGBAL", losses, worst);
        }
        std::printf("\n");
    }
}

} // namespace

int main(int argc, char **argv) try {
    if (argc == 3 && std::string(argv[1]) == "time") {
        print_times(std::stoul(argv[2]));
        return 0;
    }
    if (argc == 3 && std::string(argv[1]) == "vectors") {
        print_residuals(std::stoul(argv[2]));
        return 0;
    }
    if (!have_exact_arithmetic())
        throw std::runtime_error("the survey needs PARI");
    const uint64_t count = argc > 1 ? std::stoul(argv[1]) : 100,
                   first = argc > 2 ? std::stoul(argv[2]) : 1000;
    const Handle h{{"guard", argc > 3 ? std::stoi(argv[3]) : 1}};
    std::vector<std::pair<std::string, Comparisons>> rows;
    Comparisons all;
    for (const std::string &family : pencil_families()) {
        rows.emplace_back(family, survey(h, family, first, count));
        all.insert(all.end(), rows.back().second.begin(), rows.back().second.end());
    }
    rows.emplace_back("all", all);
    for (const Contest &contest : contests) {
        std::printf(
            "\n%s: better / worse in chordal error, relative error, right and left residual\n",
            contest.name);
        for (const auto &[name, comparisons] : rows)
            print_row(name, comparisons, contest);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "bench_pencils: %s\n", error.what());
    return 1;
}
