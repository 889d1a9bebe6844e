#include "solve/verdict.hpp"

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
    a.squared_gradient.add(b.squared_gradient);
    a.total_flow.add(b.total_flow);
    return a;
}

// Takes the outflow and the inflow of one vertex after another.
class Tally {
  public:
    Tally(ConstVector demand, Softness softness, ConstVector x, Measure measure)
        : demand_(demand), softness_(softness), x_(x), measure_(measure) {}

    // False, and not counted, if the sums are so large or small that they need logarithms.
    bool add(Vertex v, double out, double in) {
        const double demand =
            softness_.any() ? std::copysign(std::exp(log_target(v)), demand_[v]) : demand_[v];
        const double wanted = std::abs(demand), volume = std::max(out + in, wanted);
        if (!(volume > 1 / plain_range && volume < plain_range))
            return false;
        const double gradient = std::abs(out - in - demand);
        const auto exponent =
            static_cast<double>((std::bit_cast<std::int64_t>(volume) >> 52) - 1023);
        note(v, std::min(gradient / (measure_ == Measure::of_demand ? wanted : volume), 1e308),
             std::numbers::ln2 * exponent);
        squares_ += gradient * gradient;
        total_ += out;
        return true;
    }

    void add(Vertex v, const VertexFlows &sums) {
        const auto [log_volume, error] = vertex_error(sums, demand_[v], log_target(v));
        if (log_volume == -infinity)
            return;
        const double excess = measure_ == Measure::of_demand ? log_volume - log_target(v) : 0;
        note(v, error * std::exp(std::min(excess, 709.0)), log_volume);
        verdict_.squared_gradient.add(2 * (log_volume + std::log(error)));
        verdict_.total_flow.add(sums.out);
    }

    [[nodiscard]] Verdict verdict() const {
        Verdict result = verdict_;
        result.squared_gradient.add(std::log(squares_));
        result.total_flow.add(std::log(total_));
        return result;
    }

  private:
    [[nodiscard]] double log_target(Vertex v) const {
        return softness_.log_target(demand_[v], x_[v]);
    }

    void note(Vertex v, double residual, double log_volume) {
        const double of_x = std::abs(x_[v]) + std::abs(softness_.relief(demand_[v], x_[v]));
        const double rounding = epsilon / 2 * (2 + std::abs(log_volume) + of_x);
        verdict_.worst = residual > verdict_.residual ? v : verdict_.worst;
        verdict_.residual = std::max(verdict_.residual, residual);
        verdict_.bound = std::max(verdict_.bound, residual + rounding);
        verdict_.rounding = std::max(verdict_.rounding, rounding);
    }

    ConstVector demand_;
    Softness softness_;
    ConstVector x_;
    Measure measure_;
    Verdict verdict_;
    double squares_ = 0, total_ = 0;
};

// The vertices that have a hard demand to meet, or an edge inside their block. A free one has no error.
Buffer<bool> judged_vertices(Arena &arena, const Blocks &blocks, const Network &network) {
    const ConstVector demand = network.demand;
    Buffer<bool> judged(arena, demand.size());
    const Buffer<Vertex> size(arena, blocks.count, 0);
    for (const Vertex block : blocks.of_vertex)
        if (block != Blocks::none && size[block] < 2)
            ++size[block];
    for (Vertex v = 0; v < demand.size(); ++v)
        judged[v] = blocks.of_vertex[v] != Blocks::none && !network.softness.is_free(demand[v]) &&
                    ((demand[v] != 0 && network.softness.at(demand[v]) == 0) ||
                     size[blocks.of_vertex[v]] > 1);
    return judged;
}

// Judges the open vertices that one pass over plain weights can, and closes them.
Verdict by_plain_sums(Context &context, PlainWeights &weights, ConstVector x, const Blocks *inside,
                      Measure measure, Span<bool> open) {
    const Network &network = weights.network();
    const Vertex rows = network.rows.count, first_col = network.first_col();
    const bool triangle = network.shape == Shape::triangle;
    // A pass over a triangle needs equal factors on both sides.
    for (Vertex i = 0; triangle && i < rows; ++i)
        if (x[i] != -x[rows + i])
            return {};
    const Buffer<double> factor = weights.factors(weights.moves_to(x, false, inside));
    const Buffer<double> out(context.scratch, rows), in(context.scratch, network.rows.cols);
    const Pass::Kind kind = triangle                         ? Pass::Kind::triangle
                            : network.shape == Shape::square ? Pass::Kind::off_diagonal
                                                             : Pass::Kind::whole;
    weights.passes().run({kind, factor.data(), out.data(), factor.data() + rows, in.data()});
    for (Vertex i = 0; i < rows; ++i)
        out[i] = factor[i] * (out[i] + (triangle ? in[i] : 0));
    for (Vertex j = 0; j < in.size(); ++j)
        in[j] = triangle ? out[j] : factor[Offset{rows} + j] * in[j];
    const auto part = [&](Range range) {
        Tally tally(network.demand, network.softness, x, measure);
        for (Vertex v = range.begin; v < range.end; ++v)
            open[v] = open[v] &&
                      !tally.add(v, v < rows ? out[v] : 0, v < first_col ? 0 : in[v - first_col]);
        return tally.verdict();
    };
    return context.team.reduce({network.size()}, part, combine);
}

Verdict by_logarithms(Arena &scratch, const Network &network, ConstVector x, const Blocks *inside,
                      Measure measure, Span<const bool> open) {
    if (std::ranges::find(open, true) == open.end())
        return {};
    const Buffer<VertexFlows> sums(scratch, network.size());
    network.for_each_live_edge([&](Vertex tail, Vertex head, Offset k) {
        if ((!open[tail] && !open[head]) ||
            (inside != nullptr && inside->of_vertex[tail] != inside->of_vertex[head]))
            return;
        const double log_flow = network.rows.log_weight(k) + (x[tail] - x[head]);
        sums[tail].out.add(log_flow);
        sums[head].in.add(log_flow);
    });
    Tally tally(network.demand, network.softness, x, measure);
    for (Vertex v = 0; v < network.size(); ++v)
        if (open[v])
            tally.add(v, sums[v]);
    return tally.verdict();
}

} // namespace

Verdict judge(Context &context, PlainWeights &weights, ConstVector x, const Structure &structure,
              Measure measure) {
    const Network &network = weights.network();
    const Blocks *inside = measure == Measure::inside_blocks && structure.edges_between > 0
                               ? &structure.blocks
                               : nullptr;
    const Buffer<bool> open = judged_vertices(context.scratch, structure.blocks, network);
    const Verdict plain = by_plain_sums(context, weights, x, inside, measure, open);
    return combine(plain, by_logarithms(context.scratch, network, x, inside, measure, open));
}

Verdict judge(const Graph &graph, ConstVector demand, Softness softness, ConstVector x,
              Measure measure) {
    const Adjacency edges = graph.edges();
    Tally tally(demand, softness, x, measure);
    for (Vertex v = 0; v < graph.size(); ++v)
        if (edges.first(v) < edges.last(v) ? !softness.is_free(demand[v])
                                           : softness.at(demand[v]) == 0)
            tally.add(v, kernels().vertex_flows(graph.flows(x), v));
    return tally.verdict();
}

} // namespace cbalance
