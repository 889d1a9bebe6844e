#include "eigen/search.hpp"

#include "eigen/mutate.hpp"

namespace cbalance::testing {
namespace {

constexpr size_t starts = 6, patience = 40, most_trials = 400;

// A result that is LAPACK's own counts for nothing, which draws the search to where we differ.
Comparison worst_on(const Dense &a) {
    Comparison worst{"", "", 0, 1, 0};
    for (const Comparison &c : compare_with_lapack(a, true))
        if (c.promised() && c.ours != c.lapack && (c.lost() || c.ratio() > worst.ratio()) &&
            !worst.lost())
            worst = c;
    return worst;
}

} // namespace

Climb climb(uint64_t seed, size_t largest_order) {
    Random random(seed);
    // Half of the climbs stay at small orders, where a trial is cheap.
    const size_t largest =
        random.below(2) == 0 ? largest_order : std::min<size_t>(largest_order, 10);
    Climb best{{}, {"", "", 0, 1, 0}};
    for (size_t last_rise = 0;
         best.trials < std::min(last_rise + patience, most_trials) && !best.worst.lost();) {
        Dense a = best.trials < starts ? random_specimen(largest, random)
                                       : mutated(best.a, largest, random);
        if (a == best.a)
            continue;
        ++best.trials;
        Comparison worst = worst_on(a);
        if (worst.ratio() > 1.05 * best.worst.ratio())
            last_rise = best.trials;
        if (worst.lost() || worst.ratio() >= best.worst.ratio())
            best = {std::move(a), std::move(worst), best.trials};
    }
    return best;
}

} // namespace cbalance::testing
