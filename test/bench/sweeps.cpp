// Time to a worst-row error of 1e-8: the default method against method=sweeps, on one thread.
// Usage: bench_sweeps [NAME...], for matrices in the folder CBALANCE_MATRICES.
#include "bench/timing.hpp"
#include "common/checks.hpp"
#include "common/collection.hpp"

#include <cstdio>

namespace cbalance::testing {
namespace {

constexpr double cap_seconds = 20;

struct Run {
    double seconds, residual, sweeps;
};

Run run(const Matrix &a, bool balancing, const char *method) {
    Balancing balanced;
    Scaling scaled;
    double sweeps = 0;
    const double seconds = median_seconds([&] {
        const Handle h{
            {"method", method}, {"threads", 1}, {"abs", 1}, {"max_seconds", cap_seconds}};
        if (balancing)
            balanced = balance(h, a);
        else
            scaled = scale(h, a);
        sweeps = h.get("sweeps");
    });
    return {seconds,
            balancing ? check_balance(a, balanced.logd).residual
                      : scale_residual(a, {}, scaled.logx, scaled.logy),
            sweeps};
}

} // namespace
} // namespace cbalance::testing

int main(int argc, char **argv) {
    using namespace cbalance::testing;
    if (!have_collection()) {
        std::fprintf(stderr, "Set CBALANCE_MATRICES to the folder of real matrices.\n");
        return 1;
    }
    std::vector<std::string> names(argv + 1, argv + argc);
    if (names.empty())
        names = {"af23560", "cryg10000"};
    std::printf("| Matrix | Problem | auto, ms | Error | sweeps, ms | Sweeps | Error | Ratio |\n"
                "|---|---|---|---|---|---|---|---|\n");
    for (const std::string &name : names) {
        const Matrix a = collection_matrix(name);
        for (const bool balancing : {true, false}) {
            const Run ours = run(a, balancing, "auto"), theirs = run(a, balancing, "sweeps");
            std::printf("| %s | %s | %.1f | %.0e | %.0f | %.0f | %.0e | %s%.0f |\n", name.c_str(),
                        balancing ? "balance" : "scale", 1e3 * ours.seconds, ours.residual,
                        1e3 * theirs.seconds, theirs.sweeps, theirs.residual,
                        theirs.residual > 1e-8 ? "> " : "", theirs.seconds / ours.seconds);
        }
    }
}
