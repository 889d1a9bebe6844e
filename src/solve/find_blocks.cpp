#include "solve/stages.hpp"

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
    // The least member of the set.
    Vertex root(Vertex v) {
        while (parent_[v] != v)
            v = parent_[v] = parent_[parent_[v]];
        return v;
    }

  private:
    Buffer<Vertex> parent_;
    Offset count_;
};

// Joins the ends of the edges that carry more than least, until only that many sets are left.
void join_heavy_edges(const Network &network, ConstVector factor, double least, Offset sets_left,
                      DisjointSets &sets) {
    const Rows rows = network.rows;
    const Vertex first_col = network.first_col();
    const bool mirrored = network.shape == Shape::triangle;
    const auto visit = [&](Vertex i, Offset k) {
        const Vertex j = rows.column(i, k);
        if (sets.seem_joined(i, first_col + j) && (!mirrored || sets.seem_joined(j, first_col + i)))
            return;
        if (!(rows.weight(k) * factor[rows.count + j] * factor[i] > least))
            return;
        sets.join(i, first_col + j);
        if (mirrored)
            sets.join(j, first_col + i);
    };
    // In a band, the first two entries of each row are enough.
    for (const Offset most : {Offset{2}, rows.entries()})
        for (Vertex i = 0; i < rows.count && sets.count() > sets_left; ++i)
            for (Offset k = rows.first(i), last = std::min(rows.last(i), k + most); k < last; ++k)
                visit(i, k);
}

bool sends(const Rows &rows, Vertex i) {
    for (Offset k = rows.first(i); k < rows.last(i); ++k)
        if (rows.value[k] != rows.absent() && rows.column(i, k) != i)
            return true;
    return false;
}

// Reads the blocks from the flows of a solved problem. An edge between two blocks crosses a cut that
// nothing can flow back over, so it carries no more than the sum of all imbalances. Heavier edges are
// therefore inside a block. False if lighter ones are left between the sets that those join.
bool prove_blocks(Run &run) {
    Arena &scratch = run.context.scratch;
    const Network given = run.problem.network();
    const Buffer<double> factor = run.weights->factors(run.weights->moves_to(run.problem.x));
    // These are sets of their own, so the search can end before they are joined.
    Offset zero_targets = 0, idle = 0;
    for (Vertex v = 0; v < given.size(); ++v) {
        zero_targets += given.zero_target(v) ? 1 : 0;
        idle +=
            given.demand[v] == 0 && (given.shape != Shape::square || !sends(given.rows, v)) ? 1 : 0;
    }
    DisjointSets sets(scratch, given.size());
    join_heavy_edges({run.weights->passes().rows(), given.shape, given.demand}, factor,
                     run.swept.imbalance, idle + 1, sets);
    const Buffer<Vertex> set(scratch, given.size());
    for (Vertex v = 0, count = 0; v < given.size(); ++v)
        set[v] = sets.root(v) == v ? count++ : set[sets.root(v)];
    bool apart = true;
    if (sets.count() > zero_targets + 1)
        given.for_each_live_edge(
            [&](Vertex tail, Vertex head, Offset) { apart &= set[tail] == set[head]; });
    if (apart)
        run.own_structure.blocks = {copy_of(scratch, set), static_cast<Vertex>(sets.count())};
    return apart;
}

bool analyse_pattern(Run &run) {
    if (run.swept.ending != Swept::converged)
        run.weights.reset();
    try {
        run.context.monitor.report("analysis", 0, infinity);
        run.structure = &run.call.cache.structure(run.context, run.problem.network());
        return true;
    } catch (const Interrupted &) {
        run.own_structure.blocks = {{run.context.scratch, run.problem.size(), 0}, 1};
        run.ending = Ending::interrupted;
        return false;
    }
}

} // namespace

void find_blocks(Run &run) {
    // The analysis of a full matrix takes no time.
    const bool provable = run.swept.ending == Swept::converged && !run.problem.matrix.full;
    run.structure_known = (provable && prove_blocks(run)) || analyse_pattern(run);
    run.surplus = run.problem.softness.any()
                      ? Buffer<double>(run.context.scratch, run.blocks().count, 0)
                      : surpluses(run.context.scratch, run.blocks(), run.problem.demand);
    for (const double surplus : run.surplus)
        if (std::abs(surplus) <= demand_slack(run.context.options.tol))
            run.moved = std::max(run.moved, std::abs(surplus));
}

} // namespace cbalance
