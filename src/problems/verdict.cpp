#include "problems/verdict.hpp"

#include "optimize/objective.hpp"

#include <bit>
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

void note(Verdict &verdict, Vertex v, double residual, double log_volume, double x) {
    const double rounding = epsilon / 2 * (2 + std::abs(log_volume) + std::abs(x));
    verdict.worst = residual > verdict.residual ? v : verdict.worst;
    verdict.residual = std::max(verdict.residual, residual);
    verdict.bound = std::max(verdict.bound, residual + rounding);
    verdict.rounding = std::max(verdict.rounding, rounding);
}

// The verdict on vertices whose volume is well inside the range of double.
class Tally {
  public:
    Tally(ConstVector demand, ConstVector x, Measure measure)
        : demand_(demand), x_(x), measure_(measure) {}

    // False, and not counted, if the volume is not.
    bool add(Vertex v, double out, double in) {
        const double wanted = std::abs(demand_[v]), volume = std::max(out + in, wanted);
        if (!(volume > 1e-120 && volume < 1e120))
            return false;
        const double gradient = std::abs(out - in - demand_[v]);
        const auto exponent =
            static_cast<double>((std::bit_cast<std::int64_t>(volume) >> 52) - 1023);
        note(verdict_, v,
             std::min(gradient / (measure_ == Measure::of_demand ? wanted : volume), 1e308),
             std::numbers::ln2 * exponent, x_[v]);
        verdict_.imbalance += gradient;
        squares_ += gradient * gradient;
        total_ += out;
        return true;
    }

    [[nodiscard]] Verdict verdict() const {
        Verdict result = verdict_;
        result.squared_gradient.add(std::log(squares_));
        result.total_flow.add(std::log(total_));
        return result;
    }

  private:
    ConstVector demand_, x_;
    Measure measure_;
    Verdict verdict_;
    double squares_ = 0, total_ = 0;
};

class Judge {
  public:
    Judge(Context &context, const Graph &graph, ConstVector demand, ConstVector x,
          const Blocks &blocks, Measure measure)
        : graph_(graph), edges_(graph.edges()), demand_(demand), x_(x), blocks_(blocks),
          measure_(measure), out_(context.scratch, x.size()), in_(context.scratch, x.size()),
          net_(context.scratch, x.size()), flow_(context.scratch, edges_.slots()) {}

    Verdict operator()(Range range) const {
        sum_flows(range);
        Tally plain(demand_, x_, measure_);
        Verdict extreme;
        for (Vertex v = range.begin; v < range.end; ++v)
            if (counts(v) && !plain.add(v, out_[v], in_[v]))
                extreme = combine(extreme, by_logarithms(v));
        return combine(plain.verdict(), extreme);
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

    [[nodiscard]] Verdict by_logarithms(Vertex v) const {
        VertexFlows sums;
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k) {
            const double log_weight = graph_.log_weight[k];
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
        note(verdict, v, error * std::exp(std::min(excess, 709.0)), log_volume, x_[v]);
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
};

} // namespace

Verdict judge(Context &context, const Graph &graph, ConstVector demand, ConstVector x,
              const Blocks &blocks, Measure measure) {
    const Judge judge(context, graph, demand, x, blocks, measure);
    return context.team.reduce(graph.edges().loop(), std::cref(judge), combine);
}

Verdict judge_sums(const Team &team, const PlainSums &sums, ConstVector demand, ConstVector x,
                   Measure measure) {
    const Offset first_in = x.size() - sums.in.size();
    const auto part = [&](Range range) {
        Tally tally(demand, x, measure);
        for (Vertex v = range.begin; v < range.end; ++v)
            if (!sums.idle[v] && !tally.add(v, v < sums.out.size() ? sums.out[v] : 0,
                                            v < first_in ? 0 : sums.in[v - first_in]))
                return Verdict{infinity, infinity, 0, infinity, v, {}, {}};
        return tally.verdict();
    };
    return team.reduce({static_cast<Vertex>(x.size())}, part, combine);
}

} // namespace cbalance
