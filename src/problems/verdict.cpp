#include "problems/verdict.hpp"

#include "optimize/objective.hpp"
#include "optimize/sweeps.hpp"

#include <numbers>

namespace cbalance {
namespace {

Verdict combine(Verdict a, const Verdict &b) {
    a.worst = b.residual > a.residual ? b.worst : a.worst;
    a.residual = std::max(a.residual, b.residual);
    a.bound = std::max(a.bound, b.bound);
    a.rounding = std::max(a.rounding, b.rounding);
    a.imbalance += b.imbalance;
    a.squared_gradient.add(b.squared_gradient);
    a.total_flow.add(b.total_flow);
    return a;
}

class Judge {
  public:
    Judge(Context &context, const Graph &graph, ConstVector demand, ConstVector x,
          const Blocks &blocks, Measure measure)
        : graph_(graph), edges_(graph.edges()), demand_(demand), x_(x), blocks_(blocks),
          measure_(measure), out_(context.scratch, x.size()), in_(context.scratch, x.size()),
          net_(context.scratch, x.size()),
          flow_(context.scratch, graph.plain() ? 0 : edges_.slots()),
          factors_(context.scratch, graph.plain() ? x : ConstVector()) {}

    // Sums in double serve the vertices whose volume is well inside its range; the rest go by logarithms.
    Verdict operator()(Range range) const {
        sum_flows(range);
        Verdict plain, extreme;
        double squares = 0, total = 0;
        for (Vertex v = range.begin; v < range.end; ++v) {
            if (!counts(v))
                continue;
            const double wanted = std::abs(demand_[v]), volume = std::max(out_[v] + in_[v], wanted);
            if (!(volume > 1e-120 && volume < 1e120)) {
                extreme = combine(extreme, by_logarithms(v));
                continue;
            }
            const double gradient = std::abs(out_[v] - in_[v] - demand_[v]);
            note(plain, v,
                 std::min(gradient / (measure_ == Measure::of_demand ? wanted : volume), 1e308),
                 std::numbers::ln2 * std::ilogb(volume));
            plain.imbalance += gradient;
            squares += gradient * gradient;
            total += out_[v];
        }
        plain.squared_gradient.add(std::log(squares));
        plain.total_flow.add(std::log(total));
        return combine(plain, extreme);
    }

  private:
    [[nodiscard]] bool in_block(Vertex v, Offset slot) const {
        return blocks_.of_vertex.empty() ||
               blocks_.of_vertex[edges_.neighbor[slot]] == blocks_.of_vertex[v];
    }

    [[nodiscard]] bool counts(Vertex v) const {
        if (!blocks_.of_vertex.empty() && blocks_.of_vertex[v] == Blocks::none)
            return false;
        Offset k = edges_.first(v);
        while (demand_[v] == 0 && k < edges_.last(v) && !in_block(v, k))
            ++k;
        return demand_[v] != 0 || k < edges_.last(v);
    }

    void sum_flows(Range range) const {
        if (graph_.plain())
            return kernels().sum_flows(edges_, graph_.weight.data(), factors_.view(), range,
                                       out_.data(), in_.data());
        Flows flows = graph_.flows(x_);
        if (measure_ == Measure::inside_blocks && blocks_.count > 1) {
            for (Vertex v = range.begin; v < range.end; ++v)
                for (Offset k = edges_.first(v); k < edges_.last(v); ++k)
                    flow_[k] = in_block(v, k) ? graph_.log_weight[k] : -infinity;
            flows.log_weight = flow_.data();
        }
        kernels().evaluate(flows, demand_.data(), range, flow_.data(), out_.data(), in_.data(),
                           net_.data());
    }

    void note(Verdict &verdict, Vertex v, double residual, double log_volume) const {
        const double rounding = epsilon / 2 * (2 + std::abs(log_volume) + std::abs(x_[v]));
        verdict.worst = residual > verdict.residual ? v : verdict.worst;
        verdict.residual = std::max(verdict.residual, residual);
        verdict.bound = std::max(verdict.bound, residual + rounding);
        verdict.rounding = std::max(verdict.rounding, rounding);
    }

    [[nodiscard]] Verdict by_logarithms(Vertex v) const {
        VertexFlows sums;
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k) {
            const double log_weight =
                graph_.plain() ? std::log(graph_.weight[k]) : graph_.log_weight[k];
            const double drop = x_[v] - x_[edges_.neighbor[k]];
            if (measure_ != Measure::inside_blocks || in_block(v, k))
                k < edges_.first_in(v) ? sums.out.add(log_weight + drop)
                                       : sums.in.add(log_weight - drop);
        }
        const auto [log_volume, error] = vertex_error(sums, demand_[v]);
        Verdict verdict;
        if (log_volume == -infinity)
            return verdict;
        const double excess =
            measure_ == Measure::of_demand ? log_volume - std::log(std::abs(demand_[v])) : 0;
        note(verdict, v, error * std::exp(std::min(excess, 709.0)), log_volume);
        verdict.imbalance = infinity;
        verdict.squared_gradient.add(2 * (log_volume + std::log(error)));
        verdict.total_flow = sums.out;
        return verdict;
    }

    const Graph &graph_;
    Adjacency edges_;
    ConstVector demand_, x_;
    const Blocks &blocks_;
    Measure measure_;
    Buffer<double> out_, in_, net_, flow_;
    Factors factors_;
};

} // namespace

Verdict judge(Context &context, const Graph &graph, ConstVector demand, ConstVector x,
              const Blocks &blocks, Measure measure) {
    const Judge judge(context, graph, demand, x, blocks, measure);
    return context.team.reduce(graph.edges().loop(), std::cref(judge), combine);
}

} // namespace cbalance
