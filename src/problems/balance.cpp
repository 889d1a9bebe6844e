#include "problems/balance.hpp"

#include "optimize/objective.hpp"

#include <cmath>

namespace cbalance {
namespace {

// The sum of some entries, and the sum of their p-th powers.
struct EntrySums {
    LogSum plain, powers;

    void add(double log_power, double p) {
        powers.add(log_power);
        if (p != 1)
            plain.add(log_power / p);
    }

    // The same for many, with vector exponentials. The logarithms are overwritten.
    void add_all(Vector log_powers, double p) {
        const double top = extent_of(log_powers).high;
        for (double &value : log_powers)
            value = (value - top) / p;
        kernels().exp(log_powers.data(), log_powers.size());
        double roots = 0, whole = 0;
        for (const double root : log_powers)
            roots += root, whole += p == 1 ? root : p == 2 ? root * root : std::pow(root, p);
        powers.add(LogSum{top, whole});
        plain.add(LogSum{top / p, roots});
    }
};

class Balancing final : public Problem {
  public:
    Balancing(Context &context, Entries entries, ConstVector logd, double vanishing_share)
        : Problem(context.scratch, std::move(entries), Shape::square, Measure::inside_blocks),
          p_(context.options.norm), share_(vanishing_share) {
        sum_diagonal();
        if (context.options.warm_start)
            for (Vertex v = 0; v < x.size(); ++v)
                x[v] = starting_value(logd[v], -p_);
    }

    // The vanishing entries sum to at most their share of the rest, and so do their p-th powers.
    void vanishing_bounds(const Vanishing &vanishing, Vector log_bound) const override {
        const Span<const Vertex> block = vanishing.structure.blocks.of_vertex;
        EntrySums rest = diagonal_;
        double largest = -infinity;
        std::array<double, 256> tile;
        Offset count = 0;
        network().for_each_edge([&](Vertex tail, Vertex head, Offset k) {
            largest = std::max(largest, matrix.value[k]);
            tile.data()[count] = matrix.value[k] + (x[tail] - x[head]);
            count += block[tail] == block[head] ? 1 : 0;
            if (count == std::ssize(tile))
                rest.add_all({tile.data(), std::exchange(count, 0)}, p_);
        });
        rest.add_all({tile.data(), count}, p_);
        if (rest.powers.mantissa == 0)
            rest.add(largest, p_);
        const auto between = static_cast<double>(vanishing.structure.edges_between);
        const double share = std::log(0.9 * share_) - std::log(between);
        const double by_powers = share + rest.powers.log();
        log_bound.fill(p_ == 1 ? by_powers : std::min(by_powers, p_ * (share + rest.plain.log())));
    }

    void round_to_factors() override {
        for (Vertex v = 0; v < x.size(); ++v)
            x[v] = -p_ * log_factor(v);
    }

    [[nodiscard]] double paper_error(const Verdict &verdict) const override {
        LogSum total = verdict.total_flow;
        total.add(diagonal_.powers);
        return total.mantissa > 0 ? std::exp(verdict.squared_gradient.log() / 2 - total.log()) : 0;
    }

    [[nodiscard]] double log_kappa() const override { return extent_of(x).width() / p_; }
    [[nodiscard]] double log_factor(Vertex v) const { return 0 - x[v] / p_; }

  private:
    void sum_diagonal() {
        const Rows lines = matrix.lines();
        double powers = 0, roots = 0;
        for (Vertex v = 0; v < lines.count; ++v) {
            const Offset k = lines.find(v, v);
            if (k >= 0 && lines.logs())
                diagonal_.add(lines.value[k], p_);
            else if (k >= 0)
                powers += lines.weight(k), roots += std::abs(lines.value[k]);
        }
        diagonal_.powers.add(std::log(powers));
        diagonal_.plain.add(std::log(roots));
    }

    double p_, share_;
    EntrySums diagonal_;
};

} // namespace

Status balance(const Call &call, Entries matrix, Vector logd, double vanishing_share) {
    Balancing problem(call.context, std::move(matrix), logd, vanishing_share);
    const Status status = solve(call, problem);
    for (Vertex v = 0; v < logd.size(); ++v)
        logd[v] = problem.log_factor(v);
    return status;
}

} // namespace cbalance
