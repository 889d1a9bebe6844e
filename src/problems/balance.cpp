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
};

class Balancing final : public Problem {
  public:
    Balancing(Context &context, Entries entries, ConstVector logd, double vanishing_share)
        : p_(context.options.norm), share_(vanishing_share) {
        matrix = std::move(entries);
        sum_diagonal();
        demand = Buffer<double>(context.scratch, logd.size(), 0);
        x = Buffer<double>(context.scratch, logd.size(), 0);
        if (context.options.warm_start)
            for (Vertex v = 0; v < x.size(); ++v)
                x[v] = starting_value(logd[v], -p_);
    }

    // The vanishing entries sum to at most their share of the rest, and so do their p-th powers.
    void allow(const Blocks &blocks, Offset vanishing, Span<const Vertex> /*vanishing_at*/,
               Vector log_allowance) const override {
        EntrySums rest = diagonal_;
        for_each_edge(graph.edges(), [&](Vertex tail, Vertex head, Offset slot) {
            if (blocks.of_vertex[tail] == blocks.of_vertex[head])
                rest.add(graph.log_weight[slot] + (x[tail] - x[head]), p_);
        });
        if (rest.powers.mantissa == 0)
            rest.add(extent_of(graph.log_weight).high, p_);
        const double share = std::log(0.9 * share_) - std::log(static_cast<double>(vanishing));
        const double by_powers = share + rest.powers.log();
        log_allowance.fill(p_ == 1 ? by_powers
                                   : std::min(by_powers, p_ * (share + rest.plain.log())));
    }

    void settle() override {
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
            if (k >= 0 && matrix.logs)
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
