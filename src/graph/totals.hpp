// Demands can be met only where the supplies and the needs have the same total.
#pragma once

#include "graph/graph.hpp"
#include "support/ranks.hpp"

#include <algorithm>

namespace cbalance {

// Demands that are out of reach by less than this fraction of themselves are so by rounding alone.
inline double demand_rounding(double tol) {
    return std::clamp(tol / 16, 16 * epsilon, 1e-9);
}

// The largest fraction by which demands may be moved to make them feasible. A little of tol must be
// left for the solver.
inline double demand_slack(double tol) {
    return std::clamp(tol - 256 * epsilon - tol / 1024, demand_rounding(tol), 0.5);
}

// What is left of tol once the demands have moved by that fraction.
inline double tol_left(double tol, double moved) {
    return std::max((tol - moved) / (1 + moved), tol / 2048);
}

// Demands up to that size, multiplied by this, have finite sums.
inline double summing_factor(double largest) {
    return largest > 0x1p960 ? 0x1p-40 : 1;
}

// The sum of the positive demands of a set, and that of the negative ones.
class Totals {
  public:
    void add(double demand) {
        shrink(summing_factor(std::abs(demand)));
        (demand > 0 ? supply_ : need_).add(std::abs(demand) * factor_);
    }
    void add_other_ranks(const Ranks &ranks) {
        shrink(-ranks.max(-factor_));
        for (CompensatedSum *total : {&supply_, &need_})
            restart(*total, ranks.sum(total->value()));
    }

    // The totals meet when each supply falls by this fraction, and each need rises by it.
    [[nodiscard]] double surplus() const {
        const double supply = supply_.value(), need = need_.value();
        return supply == need ? 0 : (supply - need) / (supply + need);
    }

  private:
    static void restart(CompensatedSum &total, double value) { (total = {}).add(value); }
    void shrink(double factor) {
        if (factor >= factor_)
            return;
        factor_ = factor;
        for (CompensatedSum *total : {&supply_, &need_})
            restart(*total, total->value() * factor);
    }

    CompensatedSum supply_, need_;
    double factor_ = 1;
};

// The demand once the surplus of its set is gone.
inline double without_surplus(double demand, double surplus) {
    constexpr double most = std::numeric_limits<double>::max();
    return std::clamp(demand - surplus * std::abs(demand), -most, most);
}

// Makes the totals of all demands equal. Returns the fraction by which each has moved.
inline double remove_surplus(const Ranks &ranks, Vector demand) {
    Totals totals;
    for (const double value : demand)
        if (value != 0)
            totals.add(value);
    totals.add_other_ranks(ranks);
    const double surplus = totals.surplus();
    for (Vertex v = 0; surplus != 0 && v < demand.size(); ++v)
        demand[v] = without_surplus(demand[v], surplus);
    return std::abs(surplus);
}

// The surplus of each set of a partition.
inline Buffer<double> surpluses(Arena &arena, const Blocks &sets, ConstVector demand) {
    Buffer<double> surplus(arena, sets.count);
    const Buffer<Totals> totals(arena, sets.count);
    for (Vertex v = 0; v < demand.size(); ++v)
        if (demand[v] != 0 && sets.of_vertex[v] != Blocks::none)
            totals[sets.of_vertex[v]].add(demand[v]);
    std::ranges::transform(totals, surplus.begin(), &Totals::surplus);
    return surplus;
}

} // namespace cbalance
