#include "solve/stages.hpp"

namespace cbalance {
namespace {

// Only differences of x inside a block matter, and they are most accurate near 0. Soft targets depend on
// x itself, so with those only the vertices that are alone get 0.
void centre_blocks(Arena &scratch, const Blocks &blocks, bool soft, Vector x) {
    const Buffer<Extent> extent(scratch, blocks.count);
    const Buffer<Vertex> size(scratch, blocks.count, 0);
    for (Vertex v = 0; v < x.size(); ++v)
        if (const Vertex block = blocks.of_vertex[v]; block != Blocks::none)
            extent[block].add(x[v]), ++size[block];
    for (Vertex v = 0; v < x.size(); ++v) {
        const Vertex block = blocks.of_vertex[v];
        if (block == Blocks::none)
            x[v] = 0;
        else if (!soft || size[block] == 1)
            x[v] -= extent[block].middle();
    }
}

// Raises x on each block by the least amount that brings its incoming edges within their bounds. Edges
// go from earlier blocks to later ones. Returns the highest rise.
double raise_blocks(Arena &scratch, const Network &network, const Blocks &blocks,
                    ConstVector log_bound, Vector x) {
    const BlockMembers members(scratch, blocks);
    const Buffer<double> rise(scratch, blocks.count, 0);
    const Rows rows = network.rows;
    for (const Vertex v : members.order()) {
        const Vertex own = blocks.of_vertex[v];
        // The margin is for the rounding of x, here and when it is centred.
        x[v] += rise[own] * (1 + 8 * epsilon);
        if (v >= rows.count || network.zero_target(v))
            continue;
        rows.for_each_in(v, [&](Vertex j, Offset k) {
            const Vertex head = network.first_col() + j, other = blocks.of_vertex[head];
            if (other != own && !network.zero_target(head))
                rise[other] = std::max(rise[other], rows.value[k] + (x[v] - x[head]) -
                                                        std::min(log_bound[v], log_bound[head]));
        });
    }
    return extent_of(rise).high;
}

} // namespace

void separate_blocks(Run &run) {
    Arena &scratch = run.context.scratch;
    Problem &problem = run.problem;
    const Blocks &blocks = run.blocks();
    centre_blocks(scratch, blocks, problem.softness.any(), problem.x);
    if (run.structure->edges_between == 0)
        return;
    problem.matrix.take_logs(scratch, run.context.team);
    const Network network = problem.network();
    const Buffer<Vertex> at(scratch, network.size(), 0);
    const Buffer<bool> has_edges(scratch, network.size(), false);
    network.for_each_live_edge([&](Vertex tail, Vertex head, Offset) {
        const int between = blocks.of_vertex[tail] != blocks.of_vertex[head] ? 1 : 0;
        at[tail] += between, at[head] += between;
        has_edges[tail] = has_edges[head] = true;
    });
    const Buffer<double> log_bound(scratch, network.size());
    problem.vanishing_bounds({*run.structure, at, run.tol()}, log_bound);
    const double highest = raise_blocks(scratch, network, blocks, log_bound, problem.x);
    for (Vertex v = 0; v < network.size(); ++v)
        if (blocks.of_vertex[v] != Blocks::none && has_edges[v])
            problem.x[v] -= highest / 2;
}

} // namespace cbalance
