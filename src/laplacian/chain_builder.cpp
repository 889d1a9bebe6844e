#include "laplacian/chain_builder.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance {
namespace {

// Grids need 2 to 4 entries an edge. Only expanders come near this bound, and the core that is left
// of them by then is well served by its diagonal.
Offset entry_capacity(Offset size, Offset edges, const ChainAccuracy &accuracy) {
    const double all_pairs = static_cast<double>(size) * static_cast<double>(size);
    const Offset bound = (6 * edges + 8 * size) * accuracy.samples;
    return static_cast<double>(bound) < all_pairs ? bound : size * size;
}

} // namespace

void reserve_chain(Chain &chain, Arena &arena, const Adjacency &edges,
                   const ChainAccuracy &accuracy, Offset most_edges) {
    const Offset n = edges.size,
                 capacity = entry_capacity(n, std::max(edges.slots() / 2, most_edges), accuracy);
    chain = {accuracy,          0,
             {arena, n + 1},    {arena, n},
             {arena, n},        {arena, n + 1},
             {arena, capacity}, {arena, capacity}};
}

Offset chain_bytes(Offset size, Offset edges, const ChainAccuracy &accuracy) {
    return 12 * entry_capacity(size, edges, accuracy) + 44 * size +
           SchurComplement::bytes(size, edges, accuracy.samples);
}

ChainBuilder::ChainBuilder(Arena &scratch, const SddMatrix &matrix, std::uint64_t seed,
                           Chain &chain)
    : chain_(chain), complement_(scratch, matrix, chain.accuracy.samples, seed),
      remaining_(scratch, chain.size()), level_of_(scratch, chain.size(), -1),
      work_(scratch, chain.size()),
      allowance_(scratch, chain.accuracy.alpha < infinity ? chain.size() : 0), left_(chain.size()) {
    std::iota(remaining_.begin(), remaining_.end(), 0);
    chain.depth = 0;
    chain.level_start[0] = 0;
    chain.row_start[0] = 0;
}

// From a sample: the threshold only has to let about half of the vertices through.
Vertex ChainBuilder::median_degree() {
    const Vertex count = std::min(left_, 127);
    for (Vertex i = 0; i < count; ++i) {
        const std::uint64_t draw =
            scramble(static_cast<std::uint64_t>(placed_) + 127 * unsigned(i));
        const auto anywhere = static_cast<Vertex>(draw % static_cast<std::uint64_t>(left_));
        work_[i] = complement_.degree(remaining_[count == left_ ? i : anywhere]);
    }
    std::nth_element(work_.begin(), &work_[(count - 1) / 2], work_.begin() + count);
    return work_[(count - 1) / 2];
}

void ChainBuilder::record(Vertex v, const SchurComplement::Row &row) {
    Offset entry = chain_.row_start[placed_];
    if (row.links.size() <= chain_.neighbor.size() - entry) {
        for (const Link &link : row.links) {
            chain_.neighbor[entry] = link.neighbor;
            chain_.share[entry++] = link.weight / row.diagonal;
        }
    }
    chain_.vertex[placed_] = v;
    chain_.pivot[placed_] = row.diagonal;
    chain_.row_start[++placed_] = entry;
}

// New edges join only neighbours of eliminated vertices, which are barred from this level.
void ChainBuilder::eliminate_independent_set(Vertex most_degree, Monitor &monitor) {
    for (const Vertex v : remaining()) {
        if (level_of_[v] == depth_ || complement_.degree(v) > most_degree)
            continue;
        const SchurComplement::Row row = complement_.eliminate(v);
        record(v, row);
        for (const Link &link : row.links)
            level_of_[link.neighbor] = depth_;
        monitor.poll(16 * row.links.size() + 16);
    }
}

// Puts v into F if F stays alpha-strongly diagonally dominant.
void ChainBuilder::admit(Vertex v) {
    const SchurComplement::Row row = complement_.row(v);
    double allowance = row.diagonal / (1 + chain_.accuracy.alpha);
    for (const Link &link : row.links) {
        if (level_of_[link.neighbor] == depth_) {
            allowance -= link.weight;
            if (allowance < 0 || link.weight > allowance_[link.neighbor])
                return;
        }
    }
    for (const Link &link : row.links)
        if (level_of_[link.neighbor] == depth_)
            allowance_[link.neighbor] -= link.weight;
    allowance_[v] = allowance;
    level_of_[v] = depth_;
    record(v, row);
}

// The rows are recorded before any of the set is eliminated, so they are those of M(depth).
void ChainBuilder::eliminate_dominant_set(Vertex most_degree, Monitor &monitor) {
    const Vertex first = placed_, most = std::max(left_ - 1, 1);
    for (const Vertex v : remaining()) {
        if (placed_ - first < most && complement_.degree(v) <= most_degree)
            admit(v);
        monitor.poll(complement_.degree(v) + 16);
    }
    for (const Vertex v : chain_.vertex.slice(first, placed_))
        monitor.poll(16 * complement_.eliminate(v).links.size());
}

void ChainBuilder::add_level(Monitor &monitor) {
    if (chain_.accuracy.alpha == infinity)
        eliminate_independent_set(median_degree(), monitor);
    else
        eliminate_dominant_set(median_degree(), monitor);
    const auto gone = [&](Vertex v) { return complement_.eliminated(v); };
    Vertex *first = remaining_.begin();
    left_ = static_cast<Vertex>(std::remove_if(first, first + left_, gone) - first);
    chain_.level_start[++depth_] = placed_;
}

void ChainBuilder::finish() {
    assert(left_ == 0);
    for (Vertex f = 0; f < chain_.size(); ++f)
        work_[chain_.vertex[f]] = f;
    for (Vertex &neighbor : chain_.neighbor.slice(0, chain_.entries()))
        neighbor = work_[neighbor];
    chain_.depth = depth_;
}

void build_chain(Context &context, const SddMatrix &matrix, Chain &chain) {
    ChainBuilder builder(context.scratch, matrix, static_cast<std::uint64_t>(context.options.seed),
                         chain);
    while (!builder.remaining().empty())
        builder.add_level(context.monitor);
    builder.finish();
    Statistics &statistics = context.statistics;
    ++statistics.chain_builds;
    statistics.chain_depth = std::max<Offset>(statistics.chain_depth, chain.depth);
    statistics.chain_entries = std::max(statistics.chain_entries, chain.entries());
}

} // namespace cbalance
