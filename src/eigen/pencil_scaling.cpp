#include "eigen/pencil_scaling.hpp"

#include "problems/scale.hpp"

#include <numbers>

namespace cbalance {
namespace {

// In the logarithm of a square, a factor of 2 is this much.
constexpr double bit = 2 * std::numbers::ln2;

double log_of_sum(double x, double y) {
    const double high = std::max(x, y), low = std::min(x, y);
    return low == -infinity ? high : high + std::log1p(std::exp(low - high));
}

// The matrix |A|^2 + w |B|^2, in logarithms. With pattern_only, all nonzeros of A and B count as 1.
struct Blend {
    LogPencil pencil;
    double log_weight = 0;
    bool pattern_only = false;

    [[nodiscard]] Vertex size() const { return pencil.a.rows; }
    [[nodiscard]] double read(double log) const {
        return pattern_only && log > -infinity ? 0 : log;
    }
    [[nodiscard]] double of_a(Vertex i, Vertex j) const { return read(pencil.a(i, j)); }
    [[nodiscard]] double of_b(Vertex i, Vertex j) const {
        return read(pencil.b(i, j)) + log_weight;
    }
    [[nodiscard]] double at(Vertex i, Vertex j) const { return log_of_sum(of_a(i, j), of_b(i, j)); }

    template <class Visit>
    void for_each_nonzero(Visit visit) const {
        for (Vertex j = 0; j < size(); ++j)
            for (Vertex i = 0; i < size(); ++i)
                if (pencil.a(i, j) > -infinity || pencil.b(i, j) > -infinity)
                    visit(i, j);
    }
};

// The factors that make a blend doubly stochastic, and its irreducible blocks in topological order.
class Stochastic {
  public:
    Stochastic(Context &context, Vertex n)
        : logx(context.scratch, n, 0), logy(context.scratch, n, 0), context_(context) {}

    // Returns false if the pattern is singular. A rough solve is a few plain sweeps from factors of 1.
    bool solve(const Blend &blend, bool rough = false) {
        Options options = context_.options;
        options.tol = 0.1 / blend.size();
        options.norm = 1;
        options.method = rough ? Method::sweeps : Method::automatic;
        options.max_steps = rough ? 16 : 0;
        options.symmetric = options.skip_empty = options.signed_sums = false;
        options.warm_start = options.measure_input = false;
        Arena &scratch = context_.scratch;
        Statistics statistics;
        Message message;
        PatternCache cache(false);
        Context inner{options, statistics,       message,      scratch,
                      scratch, context_.monitor, context_.team};
        Entries entries = build_entries(
            scratch, blend.size(), blend.size(), Rows::Form::logarithm, [&](auto emit) {
                blend.for_each_nonzero([&](Vertex i, Vertex j) { emit(i, j, blend.at(i, j)); });
            });
        Findings findings;
        const Status status =
            scale({inner, cache, &findings, 0}, std::move(entries), false, {}, logx, logy);
        context_.monitor = inner.monitor;
        context_.monitor.throw_if_stopped();
        context_.statistics.sweeps += statistics.sweeps;
        context_.statistics.newton_steps += statistics.newton_steps;
        context_.statistics.blocks = statistics.blocks;
        blocks = std::move(findings.blocks);
        return status != Status::infeasible;
    }

    // The part of the scaled blend's sum that comes from B. It grows with the weight.
    [[nodiscard]] double share_of_b(const Blend &blend) const {
        double sum = 0;
        blend.for_each_nonzero(
            [&](Vertex i, Vertex j) { sum += std::exp(blend.of_b(i, j) + logx[i] + logy[j]); });
        return sum / blend.size();
    }

    // The logarithm of the condition numbers of the two diagonal scalings, multiplied.
    [[nodiscard]] double span() const { return extent_of(logx).width() + extent_of(logy).width(); }

    Buffer<double> logx, logy;
    Findings::Sides blocks;

  private:
    Context &context_;
};

// n times the share of B is about the number of eigenvalues below sqrt(w) in modulus. So it runs from
// the lowest power of lambda that the pattern allows in det(A - lambda B) to the highest.
std::optional<Extent> possible_shares(Stochastic &scaling, const LogPencil &pencil) {
    Extent shares;
    for (const double log_weight : {-24.0, 24.0}) {
        const Blend blend{pencil, log_weight, true};
        if (!scaling.solve(blend))
            return {};
        shares.add(scaling.share_of_b(blend));
    }
    return shares;
}

// The QZ iteration perturbs A and B each in proportion to its own norm, so neither may swamp the other
// in the blend. The weight is 1 if that puts the share of B in the middle of those possible, and
// otherwise is found by doubling and bisection. The scaling is left solved for it.
Blend weigh(Stochastic &scaling, const LogPencil &pencil, const Extent &shares) {
    constexpr int most_solves = 24;
    Blend blend{pencil};
    double low = -infinity, high = infinity, step = bit;
    for (int solves = 1;; ++solves) {
        scaling.solve(blend);
        const double excess = scaling.share_of_b(blend) - shares.middle();
        if (shares.width() * blend.size() < 0.5 || std::abs(excess) <= shares.width() / 4)
            return blend;
        (excess > 0 ? high : low) = blend.log_weight;
        if (high - low <= bit || solves == most_solves)
            return blend;
        step *= 2;
        blend.log_weight = high - low < infinity ? (low + high) / 2
                                                 : blend.log_weight - std::copysign(step, excess);
    }
}

// Whether the 2-norms of the rows, and those of the columns, are so alike that scaling promises nothing.
bool is_level(Arena &scratch, const Blend &blend) {
    const Buffer<double> rows(scratch, blend.size(), -infinity),
        cols(scratch, blend.size(), -infinity);
    blend.for_each_nonzero([&](Vertex i, Vertex j) {
        const double entry = blend.at(i, j);
        rows[i] = log_of_sum(rows[i], entry);
        cols[j] = log_of_sum(cols[j], entry);
    });
    return extent_of(rows).width() + extent_of(cols).width() <= 8 * bit;
}

void remove_mean(Vector values) {
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    for (double &value : values)
        value -= mean;
}

// A block keeps its entries if its rows are multiplied by a constant and its columns divided by it. The
// solver uses that to make the entries between blocks vanish, which takes unbounded factors. Here each
// block gets row and column factors of the same mean, and moves from there only as far as it takes to
// keep those entries near the others.
void rejoin_blocks(Arena &scratch, const Blend &blend, Vertex count, const Stochastic &scaling) {
    const Span<const Vertex> of_row = scaling.blocks.rows, of_col = scaling.blocks.cols;
    const auto move = [&](auto shift) {
        for (Vertex i = 0; i < blend.size(); ++i) {
            scaling.logx[i] += shift(of_row[i]);
            scaling.logy[i] -= shift(of_col[i]);
        }
    };
    const Buffer<double> gap(scratch, count, 0), members(scratch, count, 0);
    for (Vertex i = 0; i < blend.size(); ++i) {
        gap[of_row[i]] -= scaling.logx[i], gap[of_col[i]] += scaling.logy[i];
        members[of_row[i]] += 2;
    }
    move([&](Vertex block) { return gap[block] / members[block]; });

    // Block c must rise by excess(b, c) more than an earlier block b.
    const OwnedDense<double> excess(scratch, count, count);
    for (Vertex c = 0; c < count; ++c)
        excess.column(c).fill(-infinity);
    blend.for_each_nonzero([&](Vertex i, Vertex j) {
        double &largest = excess(of_row[i], of_col[j]);
        largest = std::max(largest, blend.at(i, j) + scaling.logx[i] + scaling.logy[j] - bit);
    });
    // Raising later blocks would do, and so would lowering earlier ones. So does the mean of the two.
    const Buffer<double> rise(scratch, count, 0), fall(scratch, count, 0);
    for (Vertex c = 0; c < count; ++c)
        for (Vertex b = 0; b < c; ++b)
            rise[c] = std::max(rise[c], rise[b] + excess(b, c));
    for (Vertex c = count - 1; c >= 0; --c)
        for (Vertex b = 0; b < c; ++b)
            fall[b] = std::max(fall[b], fall[c] + excess(b, c));
    move([&](Vertex block) { return (rise[block] - fall[block]) / 2; });
}

// Along a band, exact factors can grow from row to row without limit, and the errors of the eigenvectors
// grow with them when they are transformed back. Sweeps remove the differences between neighbours first,
// and that drift last.
void avoid_drift(Context &context, const Blend &blend, Stochastic &exact) {
    Stochastic rough(context, blend.size());
    rough.solve(blend, true);
    rejoin_blocks(context.scratch, blend, static_cast<Vertex>(context.statistics.blocks), rough);
    if (exact.span() <= rough.span() + 8 * bit)
        return;
    exact.logx.copy_from(rough.logx);
    exact.logy.copy_from(rough.logy);
    context.message.next().append("the scaling is rough, since the exact one could spoil the "
                                  "eigenvectors; vectors=0 allows it");
}

} // namespace

std::optional<PencilScaling> scale_pencil(Context &context, const LogPencil &pencil) {
    Stochastic scaling(context, pencil.a.rows);
    const std::optional<Extent> shares = possible_shares(scaling, pencil);
    if (!shares) {
        context.message.next().append("the pencil is structurally singular: det(A - lambda B) is 0 "
                                      "for every lambda, so it was not scaled");
        return {};
    }
    const Blend blend = weigh(scaling, pencil, *shares);
    if (context.options.guard && is_level(context.scratch, blend))
        return {};
    rejoin_blocks(context.scratch, blend, static_cast<Vertex>(context.statistics.blocks), scaling);
    if (context.options.guard && (context.options.vectors || context.options.left_vectors))
        avoid_drift(context, blend, scaling);
    for (const Vector side : {Vector(scaling.logx), Vector(scaling.logy)}) {
        remove_mean(side);
        for (double &value : side)
            value /= bit;
    }
    return PencilScaling{std::move(scaling.logx), std::move(scaling.logy)};
}

} // namespace cbalance
