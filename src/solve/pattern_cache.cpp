#include "solve/pattern_cache.hpp"

#include "graph/totals.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <bit>

namespace cbalance {
namespace {

// Smaller blocks rebuild their chain faster than it could be looked after.
constexpr Vertex least_kept_block = 32;

// 128 bits stand in for a copy of what was mixed into them.
void mix(std::array<std::uint64_t, 2> &print, std::uint64_t word) {
    word = scramble(word + 0x9e3779b97f4a7c15U);
    print[0] += word;
    print[1] += print[0] ^ (word >> 17);
}

} // namespace

const Structure &PatternCache::structure(Context &context, const Network &network) {
    if (!lasts_)
        return structure_ = analyse(context, network);
    const auto pair = [](Vertex a, Vertex b) {
        return static_cast<std::uint64_t>(a) << 32U | static_cast<std::uint64_t>(b);
    };
    Fingerprint pattern{}, demands{};
    mix(pattern, pair(network.size(), network.first_col()));
    mix(pattern, network.full ? 1 : 0);
    if (!network.full)
        network.for_each_edge(
            [&](Vertex tail, Vertex head, Offset) { mix(pattern, pair(tail, head)); });
    if (extent_of(network.demand).magnitude() > 0) {
        mix(demands, std::bit_cast<std::uint64_t>(context.options.tol));
        mix(demands, network.transposed ? 1 : 0);
        mix(demands, pair(network.softness.rows > 0 ? 1 : 0, network.softness.cols > 0 ? 1 : 0));
        for (const double demand : network.demand)
            mix(demands, std::bit_cast<std::uint64_t>(demand));
    }
    const bool same_pattern = valid_ && pattern == pattern_;
    if (same_pattern && demands == demands_) {
        context.statistics.analysis_reused = 1;
        return structure_;
    }
    valid_ = false;
    if (!same_pattern)
        states_ = {};
    Structure fresh = analyse(context, network);
    const bool same_blocks =
        same_pattern && std::ranges::equal(fresh.blocks.of_vertex, structure_.blocks.of_vertex);
    structure_ = std::move(fresh);
    if (!same_blocks)
        assign_states(context);
    pattern_ = pattern;
    demands_ = demands;
    valid_ = true;
    return structure_;
}

void PatternCache::assign_states(Context &context) {
    const Blocks &blocks = structure_.blocks;
    const Buffer<Vertex> sizes(context.scratch, blocks.count, 0);
    for (const Vertex block : blocks.of_vertex)
        if (block != Blocks::none)
            ++sizes[block];
    Vertex kept = 0;
    for (Vertex block = 0; block < blocks.count; ++block)
        if (sizes[block] >= least_kept_block || blocks.count == 1)
            sizes[kept++] = block;
    kept_blocks_ = copy_of(context.lasting, sizes.slice(0, kept));
    states_ = Buffer<SolverState>(context.lasting, kept);
}

SolverState *PatternCache::state(Vertex block) {
    const Vertex *found = std::ranges::lower_bound(kept_blocks_, block);
    const bool kept = found != kept_blocks_.end() && *found == block;
    return kept ? &states_[found - kept_blocks_.begin()] : nullptr;
}

} // namespace cbalance
