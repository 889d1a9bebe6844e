#include "eigen/csrbal.hpp"

#include "eigen/probes.hpp"
#include "eigen/sparse_classical.hpp"
#include "eigen/way_to_exact.hpp"
#include "graph/components.hpp"
#include "support/sums.hpp"

namespace cbalance {
namespace {

Blocks blocks_of(Context &context, const ComplexCsc &a, bool permute) {
    Arena &scratch = context.scratch;
    if (!permute)
        return {{scratch, a.size, 0}, std::min(a.size, 1)};
    const Graph graph = a.graph(context);
    return strong_components(scratch, scratch, graph.edges(), {});
}

// Some shift gains clearly, and none loses more than chance would explain.
bool gains(const Probes::Reading &before, const Probes::Reading &after) {
    Extent change;
    for (std::size_t k = 0; k < Probes::shift_count; ++k)
        change.add(after.sensitivity[k] - before.sensitivity[k]);
    return change.low < -least_gain && change.high <= 1;
}

// The classical balancing often does far better than its condition numbers say, by luck of structure. So
// a scaling that is only less bad is not worth the risk of losing that luck.
bool nearly_as_good(const Probes::Reading &partial, const Probes::Reading &exact) {
    return std::ranges::max(partial.sensitivity) <=
           std::ranges::max(exact.sensitivity) + least_gain;
}

// The share of the way, at most the given one, that the probes show to be worth going.
double probe(Context &context, const ComplexCsc &a, WayToExact &way, double share,
             FunctionRef<bool(ConstExponents)> fits) {
    Resolvent resolvent(context, a);
    if (resolvent.flops() > context.options.guard_flops) {
        context.message.next().append(
            "the guard would need %.2g flops a factorisation, over guard_flops = %.2g, so the "
            "classical balancing was kept",
            resolvent.flops(), context.options.guard_flops);
        return 0;
    }
    const Sides vectors{context.options.vectors, context.options.left_vectors};
    Probes probes(context, a, way.at(1), resolvent);
    const Probes::Reading before = probes.read(way.at(0), vectors);
    const Probes::Reading exact = probes.read(way.at(1), vectors);
    if (!gains(before, exact))
        return 0;
    // A residual of n eps is as good as any solver promises.
    const double allowed = std::max(before.growth, std::log2(a.size)) + 2;
    bool for_vectors = false;
    for (int attempt = 0; attempt < 2 && fits(way.at(share)); ++attempt) {
        const Probes::Reading after = share < 1 ? probes.read(way.at(share), vectors) : exact;
        if (!gains(before, after) || !nearly_as_good(after, exact))
            break;
        const double excess = vectors.right || vectors.left ? after.growth - allowed : 0;
        if (excess <= 0)
            return share;
        for_vectors = true;
        if (excess > least_gain)
            break;
        share -= (excess + 2) / way.width();
    }
    (for_vectors ? explain_worse_vectors : explain_lack_of_range)(context.message);
    return 0;
}

// On entry e holds the classical exponents, and keeps them if the call is interrupted.
void improve(Context &context, const ComplexCsc &a, const PrecisionRange &range, Exponents e) {
    const auto fits = [&](ConstExponents candidate) {
        return a.stays_in_range(candidate, range.lowest, range.highest);
    };
    try {
        WayToExact way(context, a, e);
        double share = way.farthest(fits);
        if (context.options.guard)
            share = share * way.width() > least_gain ? probe(context, a, way, share, fits) : 0;
        e.copy_from(way.at(share));
        context.statistics.exact_share = share;
    } catch (const Interrupted &) {
        // The monitor remembers why, and the caller reports it.
    }
}

} // namespace

// Iterative solvers see the whole matrix, so it is balanced and probed as a whole, not block by block.
SparseBalancing csrbal(Context &context, BalanceJob job, const ComplexCsc &a,
                       const PrecisionRange &range) {
    Arena &scratch = context.scratch;
    const Blocks blocks = blocks_of(context, a, job.permute);
    const BlockMembers members(scratch, blocks);
    context.statistics.blocks = blocks.count;
    SparseBalancing result{
        {scratch, a.size}, {scratch, Offset{blocks.count} + 1}, {scratch, a.size, 0}};
    result.order.copy_from(members.order());
    result.start.copy_from(members.starts());
    if (job.scale && a.entries() > a.size) {
        balance_classically(context, a, range.safe, result.exponent);
        improve(context, a, range, result.exponent);
    }
    return result;
}

} // namespace cbalance
