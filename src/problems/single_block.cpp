#include "problems/single_block.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance {
namespace {

class DisjointSets {
  public:
    DisjointSets(Arena &arena, Offset size) : parent_(arena, size), count_(size) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }
    [[nodiscard]] Offset count() const { return count_; }
    // A quick test, which misses some.
    [[nodiscard]] bool seem_joined(Vertex a, Vertex b) const { return parent_[a] == parent_[b]; }

    void join(Vertex a, Vertex b) {
        const Vertex first = root(a), second = root(b);
        parent_[a] = parent_[b] = parent_[first] = parent_[second] = std::min(first, second);
        count_ -= first != second ? 1 : 0;
    }

  private:
    Vertex root(Vertex v) {
        while (parent_[v] != v)
            v = parent_[v] = parent_[parent_[v]];
        return v;
    }

    Buffer<Vertex> parent_;
    Offset count_;
};

} // namespace

// An edge between two blocks crosses a cut that nothing can flow back over, so it carries no more than
// the sum of all imbalances. Heavier edges are therefore inside a block.
bool prove_single_block(Context &context, const Problem &problem, ConstVector factor,
                        Span<const bool> idle, const Verdict &verdict, Blocks &blocks) {
    const Rows rows = problem.matrix.lines();
    const Vertex first_col = std::max(problem.rows, 0);
    const double doubtful = verdict.imbalance + 64 * epsilon * verdict.total_flow.relative_to(0);
    const Offset wanted = 1 + std::count(idle.begin(), idle.end(), true);
    const bool mirrored = problem.shape == Shape::triangle;
    DisjointSets sets(context.scratch, idle.size());
    const auto visit = [&](Vertex i, Offset k) {
        const Vertex j = rows.index[k] - rows.base;
        if (sets.seem_joined(i, first_col + j) && (!mirrored || sets.seem_joined(j, first_col + i)))
            return;
        if (!(rows.weight(k) * factor[rows.count + j] * factor[i] > doubtful))
            return;
        sets.join(i, first_col + j);
        if (mirrored)
            sets.join(j, first_col + i);
    };
    // In a band, the first two entries of each row are enough.
    for (const Offset most : {Offset{2}, rows.entries()})
        for (Vertex i = 0; i < rows.count && sets.count() > wanted; ++i)
            for (Offset k = rows.first(i), last = std::min(rows.last(i), k + most); k < last; ++k)
                visit(i, k);
    if (sets.count() > wanted)
        return false;
    blocks = {{context.lasting, idle.size()}};
    for (Vertex v = 0, shared = Blocks::none; v < idle.size(); ++v) {
        if (!idle[v] && shared == Blocks::none)
            shared = blocks.count++;
        blocks.of_vertex[v] = idle[v] ? blocks.count++ : shared;
    }
    return true;
}

} // namespace cbalance
