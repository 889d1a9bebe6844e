#include "problems/pattern_cache.hpp"

#include "support/random.hpp"

#include <algorithm>
#include <cstring>

namespace cbalance {
namespace {

// Smaller blocks rebuild their chain faster than it could be looked after.
constexpr Vertex least_kept_block = 32;

// 128 bits stand in for a copy of the pattern.
template <class T>
void mix(std::array<std::uint64_t, 2> &print, Span<const T> values) {
    const auto *bytes = reinterpret_cast<const unsigned char *>(values.data());
    const auto size = static_cast<std::size_t>(values.size()) * sizeof(T);
    const auto add = [&](std::size_t at, std::size_t length) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes + at, length);
        word = scramble(word + 0x9e3779b97f4a7c15U * (at + 1));
        print[0] += word;
        print[1] += print[0] ^ (word >> 17);
    };
    for (std::size_t at = 0; at + 8 <= size; at += 8)
        add(at, 8);
    if (size % 8 != 0)
        add(size - size % 8, size % 8);
    print = {scramble(print[0] + size), scramble(print[1])};
}

} // namespace

const Structure &PatternCache::structure(Context &context, const Graph &graph, ConstVector demand) {
    if (!lasts_)
        return structure_ = analyse(context, graph, demand);
    const double slack = demand_slack(context.options.tol);
    Fingerprint pattern{}, demands{};
    mix<Offset>(pattern, graph.offset);
    mix<Vertex>(pattern, graph.neighbor);
    mix(demands, demand);
    mix<double>(demands, {&slack, extent_of(demand).magnitude() > 0 ? 1 : 0});
    const bool same_pattern = valid_ && pattern == pattern_;
    if (same_pattern && demands == demands_) {
        context.statistics.analysis_reused = 1;
        return structure_;
    }
    valid_ = false;
    if (!same_pattern)
        states_ = {};
    Structure fresh = analyse(context, graph, demand);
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
