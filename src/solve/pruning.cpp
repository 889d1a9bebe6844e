#include "solve/pruning.hpp"

namespace cbalance {
namespace {

// Pruning pays if it keeps no more than this share of the entries.
constexpr double most_kept = 0.3;
// The logarithm of a flow may rise by this much before an entry that was left out can matter.
// The deeper the block, the less that costs.
constexpr double least_headroom = 8, most_headroom = 200;
constexpr int most_rounds = 3;

// The level of an entry is the logarithm of its flow over the smaller of its two targets.
class Levels {
  public:
    Levels(Arena &arena, const Network &network)
        : arena_(arena), network_(network), log_target_(arena, network.size()),
          exponent_(network.exponent) {}

    // Takes the targets at x, on which soft ones depend.
    void aim_at(ConstVector x) const {
        for (Vertex v = 0; v < x.size(); ++v)
            log_target_[v] = network_.softness.log_target(network_.demand[v], x[v]);
    }

    // A sweep in the max-norm: the largest flow of each row becomes its target, then that of each column.
    void fit_largest(const Rows &rows, Vector x) const {
        double *col_x = x.data() + rows.count;
        const Buffer<double> col_top(arena_, rows.cols, -infinity);
        for (Vertex i = 0; i < rows.count; ++i) {
            double top = -infinity;
            rows.for_each_in(i, [&](Vertex j, Offset k) {
                top = std::max(top, exponent_ * rows.value[k] - col_x[j]);
            });
            const double own = x[i] = top > -infinity ? meeting(i, top) : x[i];
            rows.for_each_in(i, [&](Vertex j, Offset k) {
                col_top[j] = std::max(col_top[j], exponent_ * rows.value[k] + own);
            });
        }
        for (Vertex j = 0; j < rows.cols; ++j)
            col_x[j] = col_top[j] > -infinity ? meeting(rows.count + j, col_top[j]) : col_x[j];
        aim_at(x);
    }

    // Calls visit(column, k, level) for the entries of row i.
    template <class Visit>
    void for_each_in(const Rows &rows, ConstVector x, Vertex i, Visit visit) const {
        const double *col_x = x.data() + rows.count, *col_target = log_target_.data() + rows.count;
        rows.for_each_in(
            i, [&, t = exponent_, own = x[i], target = log_target_[i]](Vertex j, Offset k) {
                visit(j, k, t * rows.value[k] + (own - col_x[j]) - std::min(target, col_target[j]));
            });
    }

    // False if too many entries are above that level.
    bool select(const Rows &rows, ConstVector x, double least, Entries &kept) const {
        const auto most = static_cast<Offset>(most_kept * static_cast<double>(rows.entries()));
        Entries found{rows.count,
                      rows.cols,
                      false,
                      Rows::Form::logarithm,
                      {arena_, Offset{rows.count} + 1},
                      {arena_, most + rows.cols},
                      {arena_, most + rows.cols}};
        Offset count = found.start[0] = 0;
        for (Vertex i = 0; i < rows.count && count <= most; found.start[++i] = count)
            for_each_in(rows, x, i, [&](Vertex j, Offset k, double level) {
                found.own_index[count] = j;
                found.own_value[count] = rows.value[k];
                count += level > least ? 1 : 0;
            });
        if (count <= most)
            kept = std::move(found);
        return count <= most;
    }

    [[nodiscard]] Offset count_above(const Rows &rows, ConstVector x, double least) const {
        Offset count = 0;
        for (Vertex i = 0; i < rows.count; ++i)
            for_each_in(rows, x, i,
                        [&](Vertex, Offset, double level) { count += level > least ? 1 : 0; });
        return count;
    }

  private:
    // The x at which a flow meets the target of v, given its logarithm at x = 0.
    [[nodiscard]] double meeting(Vertex v, double log_flow) const {
        const double demand = network_.demand[v], move = std::log(std::abs(demand)) - log_flow;
        return network_.softness.soften(demand, demand > 0 ? move : -move);
    }

    Arena &arena_;
    const Network &network_;
    Buffer<double> log_target_;
    double exponent_;
};

} // namespace

std::optional<Ending> solve_pruned(Context &context, const Block &block, double depth,
                                   Effort &effort, Entries &kept) {
    const Rows &all = block.network.rows;
    const Vector x = block.x;
    const Levels levels(context.scratch, block.network);
    // Entries below this level cannot add a tenth of the tolerance to any row or column.
    const double negligible =
        std::log(0.1 * std::max(block.tolerance, epsilon) / std::max(all.count, all.cols));
    const Buffer<double> start = copy_of(context.scratch, x), fitted = copy_of(context.scratch, x);
    levels.fit_largest(all, fitted);
    double headroom = std::clamp(depth / 128, least_headroom, most_headroom);
    for (int round = 0; round < most_rounds; ++round, headroom *= 3) {
        if (!levels.select(all, fitted, negligible - headroom, kept))
            break;
        Block part = block;
        part.network.rows = kept.lines();
        part.swept = Swept::untried;
        SolverState state;
        sweep_block(context, part, state, effort);
        const Ending ending = minimise(context, part, Approach::pruned, state, effort);
        if (ending >= Ending::step_limit)
            return ending;
        levels.aim_at(x);
        // A stall with nothing missing is the problem's own, and its progress is kept.
        if (levels.count_above(all, x, negligible) ==
            levels.count_above(kept.lines(), x, negligible))
            return ending == Ending::converged ? std::optional(ending) : std::nullopt;
        x.copy_from(start);
        levels.aim_at(fitted);
    }
    return std::nullopt;
}

} // namespace cbalance
