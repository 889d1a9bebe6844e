#include "eigen/guard.hpp"

#include "problems/balance.hpp"

#include <numbers>

namespace cbalance {
namespace {

// The binary logarithms of exact balancing in the 2-norm, less the classical exponents, centred.
// Entries between irreducible blocks are made no larger than the rest, rather than to vanish.
Buffer<double> way_to_exact(Context &context, const ComplexCsc &a, ConstExponents classical) {
    Options options = context.options;
    options.norm = 2;
    options.tol = 1e-7;
    options.warm_start = true;
    options.measure_input = false;
    Statistics statistics;
    Message message;
    PatternCache cache(false);
    Context inner{options,         statistics,      message,     context.scratch,
                  context.scratch, context.monitor, context.team};
    Buffer<double> way(context.scratch, a.size);
    for (Vertex i = 0; i < a.size; ++i)
        way[i] = std::numbers::ln2 * static_cast<double>(classical[i]);
    balance({inner, cache, nullptr, 0}, a.log_squares(context.scratch), way, 1);
    context.statistics.newton_steps =
        std::max(context.statistics.newton_steps, statistics.newton_steps);
    context.monitor = inner.monitor;
    if (context.monitor.cancelled() || context.monitor.timed_out())
        throw Interrupted{};
    for (Vertex i = 0; i < a.size; ++i)
        way[i] = way[i] / std::numbers::ln2 - static_cast<double>(classical[i]);
    const double middle = extent_of(way).middle();
    for (double &bits : way)
        bits -= middle;
    return way;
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

class Guard {
  public:
    Guard(Context &context, const ComplexCsc &a, Conditions &conditions, ConstExponents classical)
        : context_(context), a_(a), conditions_(conditions), classical_(classical),
          way_(way_to_exact(context, a, classical)), width_(extent_of(way_).width()),
          candidate_(context.scratch, a.size) {}

    // The share of the way to go.
    double choose() {
        double share = 1;
        while (share * width_ > 1 && !conditions_.fits(at(share)))
            share *= 0.95;
        if (!context_.options.guard)
            return conditions_.fits(at(share)) ? share : 0;
        return share * width_ > least_gain ? probe(share) : 0;
    }

    ConstExponents at(double share) {
        for (Vertex i = 0; i < a_.size; ++i)
            candidate_[i] = classical_[i] + std::llround(share * way_[i]);
        return candidate_;
    }

  private:
    double probe(double share) {
        Resolvent resolvent(context_, a_, conditions_.dense);
        if (!conditions_.dense && resolvent.flops() > context_.options.guard_flops) {
            context_.message.next().append(
                "the guard would need %.2g flops a factorisation, over guard_flops = %.2g, so the "
                "classical balancing was kept",
                resolvent.flops(), context_.options.guard_flops);
            return 0;
        }
        const Sides vectors = conditions_.protect;
        Probes probes(context_, a_, at(1), resolvent);
        const Probes::Reading before = probes.read(classical_, vectors);
        const Probes::Reading exact = probes.read(at(1), vectors);
        if (!gains(before, exact))
            return 0;
        // A residual of n eps is as good as any solver promises.
        const double allowed = std::max(before.growth, std::log2(a_.size)) + 2;
        bool for_vectors = false;
        for (int attempt = 0; attempt < 2 && conditions_.fits(at(share)); ++attempt) {
            const Probes::Reading after = share < 1 ? probes.read(candidate_, vectors) : exact;
            if (!gains(before, after) || !nearly_as_good(after, exact))
                break;
            const double excess =
                vectors.right || vectors.left
                    ? conditions_.vector_excess(candidate_, after.growth - allowed)
                    : 0;
            if (excess <= 0)
                return share;
            for_vectors = true;
            if (excess > least_gain)
                break;
            share -= (excess + 2) / width_;
        }
        context_.message.next().append(for_vectors
                                           ? "exact balancing would give better eigenvalues but "
                                             "worse eigenvectors; vectors=0 allows it"
                                           : "exact balancing would give better eigenvalues, but "
                                             "needs more range than this precision has");
        return 0;
    }

    Context &context_;
    const ComplexCsc &a_;
    Conditions &conditions_;
    ConstExponents classical_;
    Buffer<double> way_;
    double width_;
    Buffer<Offset> candidate_;
};

} // namespace

void improve_balancing(Context &context, const ComplexCsc &a, Conditions &conditions, Exponents e) {
    try {
        Guard guard(context, a, conditions, e);
        const double share = guard.choose();
        e.copy_from(guard.at(share));
        context.statistics.exact_share = std::max(context.statistics.exact_share, share);
    } catch (const Interrupted &) {
        // The monitor remembers why, and the caller reports it.
    }
}

} // namespace cbalance
