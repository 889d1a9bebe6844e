#include "optimize/hessian.hpp"

namespace cbalance {

Hessian::Hessian(Context &context, const Objective &objective)
    : ranks_(context.ranks), offset_(context.scratch, 2 * Offset{objective.size()} + 1),
      neighbor_(context.scratch, objective.flow.size()), degree_(context.scratch, objective.size()),
      least_(context.scratch, objective.x().size()) {}

SddMatrix Hessian::compress(Objective &objective, double negligible, Vector ground) {
    const Adjacency edges = objective.graph().edges();
    for (Vertex v = 0; v < edges.size; ++v)
        least_[v] =
            negligible * objective.degree[v] / static_cast<double>(edges.last(v) - edges.first(v));
    ranks_.share(least_);
    double *flow = objective.flow.data();
    const Vertex *old = edges.neighbor;
    Offset count = offset_[0] = 0;
    for (Vertex v = 0; v < edges.size; ++v) {
        // Each outgoing flow first takes up the one that comes back. Writing then never passes reading.
        const Offset middle = edges.first_in(v), last = edges.last(v);
        for (Offset out = edges.first(v), in = middle; out < middle && in < last;) {
            const Vertex head = old[out], tail = old[in];
            if (head == tail)
                flow[out] += std::exchange(flow[in], 0);
            out += head <= tail ? 1 : 0;
            in += head >= tail ? 1 : 0;
        }
        const double least = least_[v];
        double kept = 0, dropped = 0;
        for (Offset k = edges.first(v); k < last; ++k) {
            const double weight = flow[k];
            const bool keep = weight > std::min(least, least_[old[k]]);
            neighbor_[count] = old[k];
            flow[count] = weight;
            count += keep ? 1 : 0;
            const double share = weight * static_cast<double>(keep);
            kept += share;
            dropped += weight - share;
        }
        offset_[2 * Offset{v} + 1] = offset_[2 * Offset{v} + 2] = count;
        degree_[v] = kept;
        ground[v] += dropped;
    }
    return {{edges.size, offset_.data(), neighbor_.data(), edges.tails},
            flow,
            degree_.data(),
            ground.data()};
}

} // namespace cbalance
