#include "laplacian/chain_builder.hpp"

#include <algorithm>

namespace cbalance {
namespace {

// Grids need 2 to 4 entries an edge. Only expanders come near this bound, and the core that is left
// of them by then is well served by its diagonal.
Offset entry_capacity(Offset size, Offset edges, const ChainAccuracy &accuracy) {
    const double all_pairs = static_cast<double>(size) * static_cast<double>(size);
    const Offset bound = (6 * edges + 8 * size) * accuracy.samples;
    return static_cast<double>(bound) < all_pairs ? bound : size * size;
}

Offset part_ends(Offset size) {
    return Partition::is_worthwhile(size) ? Chain::most_shared_levels * Partition::most_parts : 0;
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
    chain.place = Buffer<Vertex>(arena, n);
    chain.part_end = Buffer<Vertex>(arena, part_ends(n));
}

Offset chain_bytes(Offset size, Offset edges, const ChainAccuracy &accuracy) {
    return 12 * entry_capacity(size, edges, accuracy) + 49 * size + 4 * part_ends(size) +
           SchurComplement::bytes(size, edges, accuracy.samples);
}

ChainBuilder::ChainBuilder(Context &context, const SddMatrix &matrix, Chain &chain)
    : context_(context), chain_(chain),
      partition_(chain.accuracy.alpha == infinity && chain.accuracy.samples == 1
                     ? Partition(context.scratch, matrix.edges)
                     : Partition()),
      complement_(context.scratch, context.team, matrix, partition_, chain.accuracy.samples,
                  static_cast<std::uint64_t>(context.options.seed)),
      remaining_(context.scratch, chain.size()), level_of_(context.scratch, chain.size(), -1),
      work_(context.scratch, chain.size()),
      allowance_(context.scratch, chain.accuracy.alpha < infinity ? chain.size() : 0),
      next_{0, 0, chain.neighbor.size()}, edges_(matrix.edges.slots() / 2), left_(chain.size()),
      sharing_(partition_.count() > 1) {
    std::array<Vertex, Partition::most_parts> listed{};
    for (Vertex v = 0; v < left_; ++v)
        remaining_[partition_.first(partition_.of(v)) + listed.data()[partition_.of(v)]++] = v;
    chain.parts = partition_.count();
    chain.shared_depth = 0;
    chain.depth = 0;
    chain.level_start[0] = 0;
    chain.row_start[0] = 0;
}

// From a sample. A level takes from the fifth of the vertices with the least degrees, which makes less fill
// than more would. The oracle's bound grows with the depth, so its levels take from half of them.
Vertex ChainBuilder::degree_threshold() {
    const Vertex count = std::min(left_, 127);
    for (Vertex i = 0; i < count; ++i) {
        const std::uint64_t draw =
            scramble(static_cast<std::uint64_t>(next_.place) + 127 * unsigned(i));
        const auto anywhere = static_cast<Vertex>(draw % static_cast<std::uint64_t>(left_));
        work_[i] = complement_.degree(remaining_[count == left_ ? i : anywhere]);
    }
    const Vertex rank =
        (count - 1) / (chain_.accuracy.samples == 1 && chain_.accuracy.alpha == infinity ? 5 : 2);
    std::nth_element(work_.begin(), &work_[rank], work_.begin() + count);
    return work_[rank];
}

void ChainBuilder::record(Vertex v, const SchurComplement::Row &row, Cursor &cursor) {
    Offset entry = cursor.entry;
    if (row.links.size() <= cursor.entry_limit - entry) {
        for (const Link &link : row.links) {
            chain_.neighbor[entry] = link.neighbor;
            chain_.share[entry++] = link.weight / row.diagonal;
        }
    }
    chain_.vertex[cursor.place] = v;
    chain_.pivot[cursor.place] = row.diagonal;
    chain_.row_start[++cursor.place] = cursor.entry = entry;
}

bool ChainBuilder::is_free(Vertex v, Vertex most_degree) const {
    return level_of_[v] != depth_ && complement_.degree(v) <= most_degree;
}

// New edges join only neighbours of eliminated vertices, which are barred from this level.
// Returns the length of the row.
Offset ChainBuilder::eliminate(Vertex v, int owner, Cursor &cursor) {
    const SchurComplement::Row row = complement_.eliminate(v, owner);
    record(v, row, cursor);
    for (const Link &link : row.links)
        level_of_[link.neighbor] = depth_;
    return row.links.size();
}

void ChainBuilder::eliminate_independent_set(Span<const Vertex> candidates, Vertex most_degree) {
    const Cursor first = next_;
    for (const Vertex v : candidates)
        if (is_free(v, most_degree))
            context_.monitor.poll(16 * eliminate(v, LinkPool::whole, next_) + 16);
    chain_.group_rows({first.place, next_.place}, first.entry);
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
    record(v, row, next_);
}

// The rows are recorded before any of the set is eliminated, so they are those of M(depth).
void ChainBuilder::eliminate_dominant_set(Vertex most_degree) {
    const Vertex first = next_.place, most = std::max(left_ - 1, 1);
    for (const Vertex v : remaining()) {
        if (next_.place - first < most && complement_.degree(v) <= most_degree)
            admit(v);
        context_.monitor.poll(complement_.degree(v) + 16);
    }
    for (const Vertex v : chain_.vertex.slice(first, next_.place))
        context_.monitor.poll(16 * complement_.eliminate(v).links.size());
}

void ChainBuilder::add_level() {
    const Vertex most_degree = degree_threshold();
    if (chain_.accuracy.alpha < infinity)
        eliminate_dominant_set(most_degree);
    else
        eliminate_independent_set(sharing_ ? eliminate_in_parts(most_degree) : remaining(),
                                  most_degree);
    const auto gone = [&](Vertex v) { return complement_.eliminated(v); };
    Vertex *first = remaining_.begin();
    left_ = static_cast<Vertex>(std::remove_if(first, first + left_, gone) - first);
    chain_.level_start[++depth_] = next_.place;
}

void ChainBuilder::finish() {
    assert(left_ == 0);
    for (Vertex f = 0; f < chain_.size(); ++f)
        chain_.place[chain_.vertex[f]] = f;
    context_.team.each({chain_.size(), chain_.row_start.data(), 0, 1}, [&](Range places) {
        for (Vertex &neighbor :
             chain_.neighbor.slice(chain_.row_start[places.begin], chain_.row_start[places.end]))
            neighbor = chain_.place[neighbor];
    });
    chain_.depth = depth_;
}

void build_chain(Context &context, const SddMatrix &matrix, Chain &chain) {
    ChainBuilder builder(context, matrix, chain);
    while (!builder.remaining().empty())
        builder.add_level();
    builder.finish();
    Statistics &statistics = context.statistics;
    ++statistics.chain_builds;
    statistics.chain_depth = std::max<Offset>(statistics.chain_depth, chain.depth);
    statistics.chain_entries = std::max(statistics.chain_entries, chain.entries());
}

} // namespace cbalance
