#include "graph/structure.hpp"

#include "graph/components.hpp"
#include "graph/router.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

bool any_positive(ConstVector values) {
    return std::any_of(values.begin(), values.end(), [](double value) { return value > 0; });
}

// Routes the demands, and finds the connected components in which that cannot be done.
class Feasibility {
  public:
    Feasibility(Context &context, const Graph &graph, ConstVector demand)
        : context_(context), graph_(graph), edges_(graph.edges()), demand_(demand),
          slack_(demand_slack(context.options.tol)), router_(context, edges_, demand) {
        match_totals();
        // Most square matrices have their diagonal, which is then a perfect matching.
        if (2 * Offset{graph.tails} == graph.size())
            for (Vertex row = 0; row < graph.tails; ++row)
                router_.route_directly(row, graph.tails + row);
        router_.route();
        place_remainder();
        router_.reverse();
        place_remainder();
    }

    Structure structure() {
        const double dust = std::min(slack_, 0x1p-44);
        for (Vertex v = 0; v < edges_.size; ++v) {
            for (Offset k = edges_.first(v); k < edges_.first_in(v); ++k) {
                double &carried = router_.carried[k];
                if (carried > 0 && carried <= dust * std::min(mass(v), mass(edges_.neighbor[k])))
                    carried = 0;
            }
        }
        Blocks blocks =
            strong_components(context_.scratch, context_.lasting, edges_, router_.carried);
        if (!witness_.empty())
            drop_condemned(blocks);
        return {std::move(blocks), std::move(witness_)};
    }

  private:
    [[nodiscard]] double mass(Vertex v) const { return std::abs(demand_[v]); }

    // Totals that differ by rounding are made equal, so that the difference need not be routed.
    void match_totals() {
        CompensatedSum supply, room;
        for (Vertex v = 0; v < edges_.size; ++v) {
            supply.add(router_.excess[v]);
            room.add(router_.room[v]);
        }
        const double ratio = supply.value() / room.value();
        if (std::abs(ratio - 1) <= slack_)
            for (double &value : router_.room)
                value *= ratio;
    }

    // Excess that is left is forgiven up to the slack, or taken in by the slack of others.
    void place_remainder() {
        for (Vertex v = 0; v < edges_.size; ++v) {
            const bool forgiven = router_.excess[v] <= slack_ * mass(v);
            if (forgiven || (!root_.empty() && condemned_[root_[v]]))
                router_.excess[v] = 0;
        }
        if (!any_positive(router_.excess))
            return;
        router_.route();
        condemn(slack_);
        if (!any_positive(router_.excess))
            return;
        for (Vertex v = 0; v < edges_.size; ++v)
            router_.room[v] += router_.supply(v) < 0 ? slack_ * mass(v) : 0;
        router_.route();
        condemn(0);
        for (Vertex v = 0; v < edges_.size; ++v)
            if (router_.supply(v) < 0)
                router_.room[v] = std::max(router_.room[v] - slack_ * mass(v), 0.0);
    }

    // Gives up the components whose excess is more than this fraction of the demand that it reaches.
    void condemn(double fraction) {
        if (!any_positive(router_.excess))
            return;
        Arena &scratch = context_.scratch;
        if (root_.empty()) {
            root_ = weak_components(scratch, graph_);
            condemned_ = Buffer<bool>(scratch, edges_.size, false);
            reached_ = Buffer<bool>(scratch, edges_.size);
            surplus_ = Buffer<double>(scratch, edges_.size);
        }
        router_.mark_reachable(reached_);
        surplus_.fill(0);
        for (Vertex v = 0; v < edges_.size; ++v)
            if (reached_[v])
                surplus_[root_[v]] +=
                    router_.excess[v] + fraction * std::min(router_.supply(v), 0.0);
        const bool first_witness = witness_.empty();
        for (Vertex v = 0; v < edges_.size; ++v) {
            if (!reached_[v] || surplus_[root_[v]] <= 0)
                continue;
            if (witness_.empty())
                witness_ = Buffer<bool>(context_.lasting, edges_.size, false);
            witness_[v] = witness_[v] || first_witness;
            condemned_[root_[v]] = true;
            router_.excess[v] = 0;
        }
    }

    void drop_condemned(Blocks &blocks) const {
        const Buffer<Vertex> number(context_.scratch, blocks.count, Blocks::none);
        for (Vertex v = 0; v < edges_.size; ++v)
            if (!condemned_[root_[v]])
                number[blocks.of_vertex[v]] = 0;
        blocks.count = 0;
        for (Vertex &block : number)
            block = block == Blocks::none ? block : blocks.count++;
        for (Vertex &block : blocks.of_vertex)
            block = number[block];
    }

    Context &context_;
    const Graph &graph_;
    Adjacency edges_;
    ConstVector demand_;
    double slack_;
    Router router_;
    Buffer<Vertex> root_;
    Buffer<bool> condemned_, reached_, witness_;
    Buffer<double> surplus_;
};

} // namespace

Structure analyse(Context &context, const Graph &graph, ConstVector demand) {
    const double largest = extent_of(demand).magnitude();
    if (largest == 0)
        return {strong_components(context.scratch, context.lasting, graph.edges(), {}), {}};
    // Demands near overflow are scaled down, so that their sums are finite.
    const Buffer<double> scaled = copy_of(context.scratch, demand);
    if (largest > 0x1p960)
        for (double &value : scaled)
            value = std::abs(value) > 0x1p-1000 ? value * 0x1p-40 : value;
    return Feasibility(context, graph, scaled).structure();
}

} // namespace cbalance
