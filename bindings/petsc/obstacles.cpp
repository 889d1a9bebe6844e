#include "obstacles.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance::petsc {
namespace {

// For each vertex and ghost, the least number of a vertex that reaches it along the edges, or against them.
// A round takes labels as far as they go within a rank, least first, so that no vertex is visited twice.
std::vector<PetscInt> least_source(const Share &share, std::vector<PetscInt> labels, bool along) {
    const Adjacency edges = share.graph.edges();
    const Span<PetscInt> label = span(labels);
    const auto neighbors = [&](Vertex v, bool outgoing) {
        const Offset first = outgoing ? edges.first(v) : edges.first_in(v);
        return Span<const Vertex>(edges.neighbor + first,
                                  (outgoing ? edges.first_in(v) : edges.last(v)) - first);
    };
    std::vector<Vertex> border, stack;
    std::vector<std::pair<PetscInt, Vertex>> offers;
    const auto flood = [&](Vertex root) {
        for (stack = {root}; !stack.empty();) {
            const Vertex v = stack.back();
            stack.pop_back();
            for (const Vertex u : neighbors(v, along))
                if (u < edges.size && label[u] > label[v])
                    label[u] = label[v], stack.push_back(u);
        }
    };
    const PetscInt first = edges.size > 0 ? label[0] : 0;
    for (Vertex v = 0; v < edges.size; ++v) {
        if (label[v] == first + v)
            flood(v);
        if (const auto sources = neighbors(v, !along);
            !sources.empty() && sources[sources.size() - 1] >= edges.size)
            border.push_back(v);
    }
    do {
        share.halo->share(label);
        offers.clear();
        for (const Vertex v : border)
            for (const Vertex u : neighbors(v, !along))
                if (label[u] < label[v])
                    offers.emplace_back(label[u], v);
        std::ranges::sort(offers);
        for (const auto &[offer, v] : offers)
            if (offer < label[v])
                label[v] = offer, flood(v);
    } while (share.halo->any(!offers.empty()));
    return labels;
}

} // namespace

// The vertices of a strong component agree in both labels. If all edges' ends do, then the least vertex
// of each connected part reaches all of it, and is reached from all of it.
bool is_reducible(const Share &share, Message &message) {
    const std::vector<PetscInt> numbers = share.halo->numbers();
    const std::vector<PetscInt> from = least_source(share, numbers, true),
                                to = least_source(share, numbers, false);
    Fault fault(share.halo->comm);
    for_each_edge(share.graph.edges(), [&](Vertex tail, Vertex head, Offset) {
        if (span(from)[tail] != span(from)[head] || span(to)[tail] != span(to)[head])
            fault.note(PETSC_ERR_NOT_CONVERGED,
                       "A is reducible: entry (%" PetscInt_FMT ", %" PetscInt_FMT
                       ") lies on no cycle, so no exact balancing exists",
                       span(numbers)[tail], span(numbers)[head]);
    });
    const bool found = fault.agree();
    message = fault.message();
    return found;
}

bool proves_infeasible(const Share &share, ConstVector demand, ConstVector x, double slack,
                       Message &message) {
    constexpr std::size_t levels = 256;
    const Halo &halo = *share.halo;
    const Extent extent = halo.merge(extent_of(x));
    const double unit = halo.max(extent_of(demand).magnitude());
    if (!(extent.width() > 0 && extent.width() < infinity))
        return false;
    const auto level = [&](Vertex v) {
        return std::min(static_cast<std::size_t>((x[v] - extent.low) / extent.width() * levels),
                        levels - 1);
    };
    // Summed from the top down, these give the set above each level: the edges that leave it, and its targets.
    std::array<double, 3 * levels> sums{};
    double *leaving = sums.data(), *supply = leaving + levels, *need = supply + levels;
    for_each_edge(share.graph.edges(), [&](Vertex tail, Vertex head, Offset) {
        if (level(tail) > level(head))
            ++leaving[level(tail)], --leaving[level(head)];
    });
    for (Vertex v = 0; v < halo.own; ++v)
        (demand[v] > 0 ? supply : need)[level(v)] += std::abs(demand[v]) / unit;
    halo.add({sums.data(), std::ssize(sums)});
    // What plain sums can lose counts against the proof.
    const double doubt = slack + epsilon * halo.max(static_cast<double>(halo.own) + 4 * levels);
    for (std::size_t k = levels - 1; k > 0; --k) {
        if (leaving[k] == 0 && supply[k] - need[k] > doubt * supply[k]) {
            message.append("no scaling exists: some rows must sum to %.15g, but their entries lie "
                           "in columns with targets of only %.15g",
                           supply[k] * unit, need[k] * unit);
            return true;
        }
        for (double *sum : {leaving, supply, need})
            sum[k - 1] += sum[k];
    }
    return false;
}

} // namespace cbalance::petsc
