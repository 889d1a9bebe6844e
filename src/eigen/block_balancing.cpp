#include "eigen/block_balancing.hpp"

#include "eigen/way_to_exact.hpp"
#include "graph/components.hpp"

namespace cbalance {
namespace {

template <class T>
Blocks irreducible_blocks(Arena &scratch, Dense<const T> a) {
    // Only the incoming edges are listed, which is all that the search reads.
    const Buffer<Offset> offset(scratch, 2 * Offset{a.cols} + 1, 0);
    const Buffer<Vertex> tail(scratch, Offset{a.rows} * a.cols);
    Offset count = 0;
    for (Vertex j = 0; j < a.cols; ++j) {
        offset[2 * Offset{j} + 1] = count;
        for (Vertex i = 0; i < a.rows; ++i)
            if (i != j && a(i, j) != T(0))
                tail[count++] = i;
        offset[2 * Offset{j} + 2] = count;
    }
    return strong_components(scratch, scratch, {a.cols, offset.data(), tail.data()}, {});
}

// Whether an entry joins two blocks that LAPACK leaves together. Its rounding errors then mix them.
template <class T>
bool couples_blocks(Dense<const T> a, const Blocks &blocks, Span<const Vertex> active) {
    for (const Vertex j : active)
        for (const Vertex i : active)
            if (blocks.of_vertex[i] != blocks.of_vertex[j] && a(i, j) != T(0))
                return true;
    return false;
}

// Lowers the exponents of each block until the entries above it are no larger than the input's
// largest, nor so far above the blocks themselves that those would underflow beside them.
template <class T>
void tame_couplings(Dense<const T> a, Span<const Vertex> start, Exponents e) {
    const auto top = [&](Vertex j, Vertex first, Vertex last) {
        Offset result = exponent_of(0.0);
        for (Vertex i = first; i < last; ++i)
            result = std::max(result, exponent_of(a(i, j)) + e[j] - e[i]);
        return result;
    };
    Offset in_blocks = exponent_of(0.0);
    for (Vertex b = 0; b + 1 < start.size(); ++b)
        for (Vertex j = start[b]; j < start[b + 1]; ++j)
            in_blocks = std::max(in_blocks, top(j, start[b], start[b + 1]));
    Offset cap = exponent_of(largest_entry(a));
    if (in_blocks > exponent_of(0.0) / 2)
        cap = std::min(cap, in_blocks + std::numeric_limits<RealOf<T>>::max_exponent / 4);
    for (Vertex b = 1; b + 1 < start.size(); ++b) {
        Offset excess = 0;
        for (Vertex j = start[b]; j < start[b + 1]; ++j)
            excess = std::max(excess, top(j, 0, start[b]) - cap);
        for (Offset &exponent : e.slice(start[b], start[b + 1]))
            exponent -= excess;
    }
}

} // namespace

template <class T>
BlockBalancing<T>::BlockBalancing(Context &context, Dense<const T> a,
                                  const ClassicalSolve<T> &classical)
    : blocks_(irreducible_blocks(context.scratch, a)), members_(context.scratch, blocks_),
      ordered(reordered(context.scratch, a, order())), exponent(context.scratch, a.rows) {
    Arena &scratch = context.scratch;
    context.statistics.blocks = blocks_.count;
    const Balancing<T> balancing = classical.balancing();
    const Buffer<Vertex> lapack_order = balancing.order(scratch);
    const Buffer<Offset> by_original = balancing.exponents(scratch);
    permute_rows<Offset>(scratch, lapack_order, as_column<Offset>(by_original));
    for (Vertex i = 0; i < a.rows; ++i)
        exponent[i] = by_original[order()[i]];
    differs = classical.was_rescaled() ||
              (blocks_.count > 1 &&
               couples_blocks(a, blocks_,
                              lapack_order.slice(balancing.active.begin, balancing.active.end)));
    try {
        for (Vertex b = 0; b < blocks_.count; ++b) {
            const Dense<const T> block = ordered.view().block(starts()[b], starts()[b + 1]);
            const Exponents e = exponent.slice(starts()[b], starts()[b + 1]);
            if (block.rows == 1)
                continue;
            WayToExact way(context, compress(scratch, block), e);
            differs = differs || way.width() > least_gain;
            e.copy_from(way.at(1));
        }
    } catch (const Interrupted &) {
        // The monitor remembers why, and the caller reports it.
    }
    if (blocks_.count > 1)
        tame_couplings(ordered.view(), starts(), exponent);
}

#define INSTANTIATE(T) template class BlockBalancing<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
