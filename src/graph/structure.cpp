#include "graph/structure.hpp"

#include "graph/components.hpp"
#include "graph/max_flow.hpp"
#include "graph/totals.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// Finds the feasible demands that are nearest to the given ones, by the largest relative change. Each
// connected part loses its surplus and is routed. A part in which demands are stranded falls into smaller
// ones, whose surpluses lie further apart, and these are treated alike (Fujishige's decomposition).
// A surplus beyond the slack proves that its connected component has no solution.
class Feasibility {
  public:
    Feasibility(Context &context, const Graph &graph, ConstVector demand)
        : context_(context), edges_(graph.edges()), demand_(demand),
          slack_(demand_slack(context.options.tol)),
          rounding_(demand_rounding(context.options.tol)), flow_(context, edges_, rounding_),
          routed_(context.scratch, edges_.size), label_(context.scratch, edges_.size, 0),
          order_(context.scratch, edges_.size), open_(context.scratch, edges_.size, true),
          components_(weak_components(context.scratch, edges_, label_, order_)),
          condemned_(context.scratch, components_.count, false),
          part_(copy_of(context.scratch, components_.of_vertex)), parts_(components_.count) {
        set_demands(components_);
        for (Offset open = edges_.size; open > 0; open = split())
            route(order_.slice(0, open));
    }

    Structure structure() {
        for_each_edge(edges_, [&](Vertex tail, Vertex head, Offset slot) {
            double &carried = flow_.carried[slot];
            if (carried > 0 &&
                carried <= rounding_ * std::min(std::abs(routed_[tail]), std::abs(routed_[head])))
                carried = 0;
        });
        Blocks blocks =
            strong_components(context_.scratch, context_.lasting, edges_, flow_.carried);
        if (!witness_.empty())
            drop_condemned(blocks);
        return {std::move(blocks), std::move(witness_)};
    }

  private:
    [[nodiscard]] bool is_condemned(Vertex v) const { return condemned_[components_.of_vertex[v]]; }

    // A surplus beyond the slack stays, so that the flow finds a small set to blame for it. Demands near
    // overflow are scaled down, so that their sums are finite.
    Buffer<double> set_demands(const Blocks &parts) {
        Buffer<double> surplus = surpluses(context_.scratch, parts, demand_);
        const bool huge = extent_of(demand_).magnitude() > 0x1p960;
        for (Vertex v = 0; v < edges_.size; ++v) {
            const double own = surplus[parts.of_vertex[v]];
            routed_[v] = without_surplus(demand_[v], std::abs(own) <= slack_ ? own : 0);
            routed_[v] *= huge && std::abs(routed_[v]) > 0x1p-1000 ? 0x1p-40 : 1;
        }
        return surplus;
    }

    // A part is given up as soon as what is stranded in it proves that it has no solution.
    void route(Span<Vertex> queue) {
        flow_.start(queue, routed_, part_);
        while (!(queue = flow_.route(queue)).empty()) {
            for (const int sign : {1, -1}) {
                const Blocks sets{{context_.scratch, edges_.size}, parts_};
                for (Vertex v = 0; v < edges_.size; ++v)
                    sets.of_vertex[v] = flow_.stranded[v] == sign ? part_[v] : Blocks::none;
                const Buffer<double> surplus = surpluses(context_.scratch, sets, demand_);
                const auto hopeless = [&](Vertex v) { return sign * surplus[part_[v]] > slack_; };
                queue = queue.slice(0, std::remove_if(queue.begin(), queue.end(), hopeless) -
                                           queue.begin());
            }
        }
    }

    // Makes the new parts, and puts the vertices that must be routed again first in order_. Returns
    // their number.
    Offset split() {
        const Buffer<bool> strands(context_.scratch, parts_, false);
        for (Vertex v = 0; v < edges_.size; ++v) {
            strands[part_[v]] |= open_[v] && flow_.stranded[v] != 0;
            label_[v] = 3 * Offset{part_[v]} + flow_.stranded[v];
        }
        if (std::ranges::find(strands, true) == strands.end())
            return 0;
        const Blocks parts = weak_components(context_.scratch, edges_, label_, order_);
        const Buffer<double> surplus = set_demands(parts);
        for (const int sign : {1, -1})
            condemn([&](Vertex v) {
                return flow_.stranded[v] == sign && sign * surplus[parts.of_vertex[v]] > slack_;
            });
        for (Vertex v = 0; v < edges_.size; ++v)
            open_[v] = strands[part_[v]] && !is_condemned(v) && parts.count > parts_;
        part_.copy_from(parts.of_vertex);
        parts_ = parts.count;
        return std::remove_if(order_.begin(), order_.end(), [&](Vertex v) { return !open_[v]; }) -
               order_.begin();
    }

    // The first vertices to be found guilty are the witness.
    void condemn(FunctionRef<bool(Vertex)> guilty) {
        const bool first = witness_.empty();
        for (Vertex v = 0; v < edges_.size; ++v) {
            if (!guilty(v))
                continue;
            if (witness_.empty())
                witness_ = Buffer<bool>(context_.lasting, edges_.size, false);
            witness_[v] = witness_[v] || first;
            condemned_[components_.of_vertex[v]] = true;
        }
    }

    void drop_condemned(Blocks &blocks) const {
        const Buffer<Vertex> number(context_.scratch, blocks.count, Blocks::none);
        for (Vertex v = 0; v < edges_.size; ++v)
            if (!is_condemned(v))
                number[blocks.of_vertex[v]] = 0;
        blocks.count = 0;
        for (Vertex &block : number)
            block = block == Blocks::none ? block : blocks.count++;
        for (Vertex &block : blocks.of_vertex)
            block = number[block];
    }

    Context &context_;
    Adjacency edges_;
    ConstVector demand_;
    double slack_, rounding_;
    MaxFlow flow_;
    Buffer<double> routed_;
    Buffer<Offset> label_;
    Buffer<Vertex> order_;
    Buffer<bool> open_; // whether the vertex was routed in the last round
    Blocks components_;
    Buffer<bool> condemned_, witness_;
    Buffer<Vertex> part_;
    Vertex parts_;
};

Structure blocks_and_witness(Context &context, const Network &network) {
    if (network.shape == Shape::square && extent_of(network.demand).magnitude() == 0)
        return {strong_components(context.scratch, context.lasting, network.rows), {}};
    const Graph pattern = network.pattern(context.scratch, context.team);
    return Feasibility(context, pattern, network.demand).structure();
}

} // namespace

Structure analyse(Context &context, const Network &network) {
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
