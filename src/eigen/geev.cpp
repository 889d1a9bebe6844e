#include "eigen/geev.hpp"

#include "eigen/classical.hpp"
#include "eigen/guard.hpp"
#include "eigen/repair.hpp"
#include "eigen/vectors.hpp"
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

// The eigenvalues must not depend on which vectors are wanted, so the guard looks at them alone.
template <class T>
void balance_block(Context &context, Dense<const T> block, double largest, Exponents e) {
    const ExponentBounds bounds{{context.scratch, block.rows, -most_classical_exponent},
                                {context.scratch, block.rows, most_classical_exponent}};
    if (balance_classically(context, block, largest, bounds, e) && context.options.guard)
        return;
    Conditions conditions;
    conditions.dense = true;
    improve_balancing(context, compress(context.scratch, block), conditions, e);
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

// a is block upper triangular, with blocks at start.
template <class T>
void solve_ordered(Context &context, Dense<const T> a, double largest, Span<const Vertex> start,
                   const Spectrum<T> &spectrum) {
    const Buffer<Offset> e(context.scratch, a.rows, 0);
    lapack::Active active{0, 1};
    for (Vertex b = 0; b + 1 < start.size(); ++b) {
        if (start[b + 1] - start[b] > 1) {
            balance_block(context, a.block(start[b], start[b + 1]), largest,
                          e.slice(start[b], start[b + 1]));
            active = {active.end > 1 ? active.begin : start[b], start[b + 1]};
        }
    }
    if (start.size() > 2)
        tame_couplings(a, start, e);
    context.statistics.unconverged = solve_scaled(context.scratch, a, e, active, spectrum);
    if (context.statistics.unconverged == 0 && spectrum.left.cols + spectrum.right.cols > 0)
        check_and_repair(context, a, spectrum);
}

} // namespace

template <class T>
void geev(Context &context, Dense<const T> a, double largest, const Spectrum<T> &spectrum) {
    Arena &scratch = context.scratch;
    const Vertex n = a.rows;
    const Blocks blocks = irreducible_blocks(scratch, a);
    const BlockMembers members(scratch, blocks);
    const Span<const Vertex> order = members.order();
    context.statistics.blocks = blocks.count;
    const bool moved = !std::ranges::is_sorted(order);
    const OwnedDense<T> ordered(scratch, moved ? n : 0, moved ? n : 0);
    for (Vertex j = 0; j < ordered.cols; ++j)
        for (Vertex i = 0; i < n; ++i)
            ordered(i, j) = a(order[i], order[j]);
    solve_ordered(context, moved ? ordered.view() : a, largest, members.starts(), spectrum);
    for (const Dense<T> &v : {spectrum.left, spectrum.right}) {
        if (v.cols == 0 || context.statistics.unconverged > 0)
            continue;
        permute_rows(scratch, order, v);
        for_each_vector<T>(spectrum.values, [&](Vertex j, Vertex width) {
            make_largest_real(v.columns(j, j + width));
        });
    }
}

#define INSTANTIATE(T) template void geev(Context &, Dense<const T>, double, const Spectrum<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
