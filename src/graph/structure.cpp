#include "graph/structure.hpp"

#include "graph/components.hpp"
#include "graph/max_flow.hpp"
#include "graph/totals.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// A shortfall that stays inside a block leaves the objective without a minimum. In a flow problem, whose
// errors are relative to volumes, Newton's method would follow it far, so next to none may stay.
double ignored_shortfall(double tol, Shape shape) {
    return std::min(demand_rounding(tol), shape == Shape::square ? 64 * epsilon : 1);
}

// Finds the feasible demands that are nearest to the given ones, by the largest relative change. Each
// connected part loses its surplus and is routed. A part in which demands are stranded falls into smaller
// ones, whose surpluses lie further apart, and these are treated alike (Fujishige's decomposition).
// A surplus beyond the slack proves that its connected component has no solution.
class Feasibility {
  public:
    Feasibility(Context &context, const Graph &graph, const Network &network)
        : context_(context), edges_(graph.edges()), demand_(network.demand),
          rows_sign_(network.transposed ? -1 : 1), slack_(demand_slack(context.options.tol)),
          flow_(context, edges_, ignored_shortfall(context.options.tol, network.shape)),
          routed_(context.scratch, edges_.size), label_(context.scratch, edges_.size, 0),
          open_(context.scratch, edges_.size),
          components_(weak_components(context.scratch, edges_, label_, open_)),
          infeasible_(context.scratch, components_.count, false),
          parts_{copy_of(context.scratch, components_.of_vertex), components_.count} {
        set_demands();
        for (Offset open = edges_.size; open > 0; open = split())
            route(open_.slice(0, open));
    }

    Structure structure() {
        const double dust = std::min(demand_rounding(context_.options.tol), 0x1p-44);
        for_each_edge(edges_, [&](Vertex tail, Vertex head, Offset slot) {
            double &carried = flow_.carried[slot];
            if (carried > 0 &&
                carried <= dust * std::min(std::abs(routed_[tail]), std::abs(routed_[head])))
                carried = 0;
        });
        Blocks blocks =
            strong_components(context_.scratch, context_.lasting, edges_, flow_.carried);
        if (!witness_.empty())
            blocks.keep(context_.scratch, [&](Vertex v) { return !is_infeasible(v); });
        return {std::move(blocks), std::move(witness_)};
    }

  private:
    [[nodiscard]] bool is_infeasible(Vertex v) const {
        return infeasible_[components_.of_vertex[v]];
    }

    // A surplus beyond the slack stays, so that the flow finds a small witness for it.
    Buffer<double> set_demands() {
        Buffer<double> surplus = surpluses(context_.scratch, parts_, demand_);
        const double factor = summing_factor(extent_of(demand_).magnitude());
        for (Vertex v = 0; v < edges_.size; ++v) {
            const double own = surplus[parts_.of_vertex[v]];
            routed_[v] = without_surplus(demand_[v], std::abs(own) <= slack_ ? own : 0);
            routed_[v] *= std::abs(routed_[v]) > 0x1p-1000 ? factor : 1;
        }
        return surplus;
    }

    // A part is given up soon after what is stranded in it proves that it has no solution.
    void route(Span<Vertex> vertices) {
        flow_.start(vertices, routed_, parts_);
        for (Offset waves = 2; flow_.route(waves); waves = std::min<Offset>(4 * waves, 64)) {
            for (const int sign : {1, -1}) {
                const Blocks sets{{context_.scratch, edges_.size}, parts_.count};
                for (Vertex v = 0; v < edges_.size; ++v)
                    sets.of_vertex[v] =
                        flow_.stranded[v] == sign ? parts_.of_vertex[v] : Blocks::none;
                const Buffer<double> surplus = surpluses(context_.scratch, sets, demand_);
                flow_.abandon(
                    [&](Vertex v) { return sign * surplus[parts_.of_vertex[v]] > slack_; });
            }
        }
    }

    // Makes the new parts, and lists the vertices that must be routed again. Returns their number.
    Offset split() {
        const Buffer<bool> strands(context_.scratch, parts_.count, false);
        for (Vertex v = 0; v < edges_.size; ++v) {
            strands[parts_.of_vertex[v]] |= flow_.stranded[v] != 0 && !is_infeasible(v);
            label_[v] = 3 * Offset{parts_.of_vertex[v]} + flow_.stranded[v];
        }
        if (std::ranges::find(strands, true) == strands.end())
            return 0;
        const Blocks finer = weak_components(context_.scratch, edges_, label_, open_);
        const bool any_new = finer.count > std::exchange(parts_.count, finer.count);
        parts_.of_vertex.copy_from(finer.of_vertex);
        const Buffer<double> surplus = set_demands();
        find_witness(rows_sign_, surplus);
        find_witness(-rows_sign_, surplus);
        const auto settled = [&](Vertex v) {
            return !any_new || !strands[(label_[v] + 1) / 3] || is_infeasible(v);
        };
        return std::remove_if(open_.begin(), open_.end(), settled) - open_.begin();
    }

    // The parts whose surplus has that sign and is beyond the slack. No edge leaves them, or enters them,
    // unless rounding has misled an earlier split. The first to be found are the witness.
    void find_witness(int sign, Vector surplus) {
        const Span<const Vertex> part = parts_.of_vertex;
        for_each_edge(edges_, [&](Vertex tail, Vertex head, Offset) {
            double &own = surplus[part[sign > 0 ? tail : head]];
            own = part[tail] != part[head] && sign * own > 0 ? 0 : own;
        });
        const bool first = witness_.empty();
        for (Vertex v = 0; v < edges_.size; ++v) {
            if (!(sign * surplus[part[v]] > slack_))
                continue;
            if (witness_.empty())
                witness_ = Buffer<bool>(context_.lasting, edges_.size, false);
            witness_[v] = witness_[v] || first;
            infeasible_[components_.of_vertex[v]] = true;
        }
    }

    Context &context_;
    Adjacency edges_;
    ConstVector demand_;
    int rows_sign_; // of the demands of the caller's rows, among which a witness is sought first
    double slack_;
    MaxFlow flow_;
    Buffer<double> routed_;
    Buffer<Offset> label_; // of a vertex: three times its part, plus what is stranded there
    Buffer<Vertex> open_;  // breadth first
    Blocks components_;
    Buffer<bool> infeasible_, witness_;
    Blocks parts_;
};

// A soft side takes whatever the other one sends, so the blocks are the connected components. Only a hard
// vertex without edges has no solution.
Structure soft_structure(Context &context, const Graph &graph, const Network &network) {
    const Adjacency edges = graph.edges();
    const Buffer<Offset> label(context.scratch, edges.size, 0);
    const Buffer<Vertex> order(context.scratch, edges.size);
    const Blocks parts = weak_components(context.scratch, edges, label, order);
    Structure structure{{copy_of(context.lasting, parts.of_vertex), parts.count}, {}};
    const auto cut_off = [&](Vertex v) {
        return edges.first(v) == edges.last(v) && !network.zero_target(v) &&
               network.softness.at(network.demand[v]) == 0;
    };
    for (Vertex v = 0; v < edges.size; ++v) {
        if (!cut_off(v))
            continue;
        if (structure.witness.empty())
            structure.witness = Buffer<bool>(context.lasting, edges.size, false);
        structure.witness[v] = true;
    }
    structure.blocks.keep(context.scratch, [&](Vertex v) { return !cut_off(v); });
    return structure;
}

bool totals_can_meet(Context &context, const Network &network) {
    if (const Extent demands = extent_of(network.demand); network.softness.any())
        return demands.low < 0 && demands.high > 0;
    return remove_surplus(alone, copy_of(context.scratch, network.demand)) <=
           demand_slack(context.options.tol);
}

Structure blocks_and_witness(Context &context, const Network &network) {
    if (network.shape == Shape::square && extent_of(network.demand).magnitude() == 0)
        return {strong_components(context.scratch, context.lasting, network.rows), {}};
    const Graph pattern = network.pattern(context.scratch, context.team);
    return network.softness.any() ? soft_structure(context, pattern, network)
                                  : Feasibility(context, pattern, network).structure();
}

} // namespace

Structure analyse(Context &context, const Network &network) {
    // If every edge is there, all vertices but the zero targets are one block.
    if (network.full && network.rows.entries() > 0 && totals_can_meet(context, network)) {
        Blocks blocks{{context.lasting, network.size()}, 1};
        for (Vertex v = 0; v < network.size(); ++v)
            blocks.of_vertex[v] = network.zero_target(v) ? blocks.count++ : 0;
        return {std::move(blocks), {}};
    }
    Structure structure = blocks_and_witness(context, network);
    const Vertex *block = structure.blocks.of_vertex.data();
    Offset between = 0;
    if (structure.blocks.count > 1)
        network.for_each_live_edge([&](Vertex tail, Vertex head, Offset) {
            between += block[tail] != block[head] ? 1 : 0;
        });
    structure.edges_between = between;
    return structure;
}

} // namespace cbalance
