#include "problems/direct.hpp"

#include "optimize/conjugate_sweeps.hpp"
#include "problems/single_block.hpp"

namespace cbalance {
namespace {

bool totals_agree(ConstVector demand, double slack) {
    const double largest = extent_of(demand).magnitude();
    CompensatedSum net;
    double gross = 0;
    for (const double value : largest > 0 ? demand : ConstVector()) {
        net.add(value);
        gross += std::abs(value);
    }
    return std::abs(net.value()) <= slack * gross / 2 && largest < 0x1p400;
}

class Direct {
  public:
    Direct(Context &context, Problem &problem)
        : context_(context), problem_(problem), rows_(problem.matrix.lines()),
          first_col_(std::max(problem.rows, 0)), passes_(context, rows_),
          idle_(context.scratch, problem.x.size()) {}

    std::optional<DirectResult> solve(ConstVector start) {
        if (!totals_agree(problem_.demand, demand_slack(context_.options.tol)) ||
            extent_of(problem_.x).magnitude() > plain_reach || !find_idle())
            return std::nullopt;
        DirectResult result;
        // A wrong guess of symmetry leaves the columns to be mended.
        const bool guess =
            problem_.shape == Shape::bipartite && looks_symmetric(rows_, problem_.demand);
        for (const Shape shape : {guess ? Shape::symmetric : problem_.shape, problem_.shape}) {
            if (!sweep(shape))
                return std::nullopt;
            const Buffer<double> factor = factors_of(problem_.x);
            result.verdict = judge_at(problem_.x, factor);
            if (result.verdict.bound <= context_.options.tol) {
                if (!prove_single_block(context_, problem_, factor, idle_, result.verdict,
                                        result.structure.blocks))
                    return std::nullopt;
                if (!start.empty())
                    result.of_start = judge_start(start);
                return result;
            }
            if (shape != Shape::symmetric)
                break;
        }
        return std::nullopt;
    }

  private:
    [[nodiscard]] bool sends(Vertex i) const {
        for (Offset k = rows_.first(i); k < rows_.last(i); ++k)
            if (rows_.value[k] != 0 && rows_.index[k] - rows_.base != i)
                return true;
        return false;
    }

    // Marks the vertices through which nothing can flow. False if they have edges.
    bool find_idle() {
        bool any = false, touched = false;
        for (Vertex v = 0; v < idle_.size(); ++v)
            any |= idle_[v] =
                problem_.demand[v] == 0 && (problem_.shape != Shape::square || !sends(v));
        if (any)
            problem_.for_each_entry(
                [&](Vertex tail, Vertex head, double) { touched |= idle_[tail] || idle_[head]; });
        return !touched;
    }

    bool sweep(Shape shape) {
        const Vector x = problem_.x;
        const double goal = std::max(0.8 * context_.options.tol, 64 * epsilon);
        if (!conjugate_sweeps(context_, {passes_, shape, problem_.demand, x}, goal,
                              context_.statistics.sweeps))
            return false;
        // Only differences of x matter, and they are most accurate near 0.
        Extent extent;
        for (Vertex v = 0; v < x.size(); ++v)
            if (!idle_[v])
                extent.add(x[v]);
        for (Vertex v = 0; v < x.size(); ++v)
            x[v] = idle_[v] ? 0 : x[v] - extent.middle();
        problem_.settle();
        return extent.width() < 2 * plain_reach;
    }

    // exp(x) of the rows, and then exp(-x) of the columns.
    [[nodiscard]] Buffer<double> factors_of(ConstVector x) const {
        Buffer<double> factor(context_.scratch, Offset{rows_.count} + rows_.cols);
        factor.slice(0, rows_.count).copy_from(x.slice(0, rows_.count));
        for (Offset j = 0; j < rows_.cols; ++j)
            factor[rows_.count + j] = -x[first_col_ + j];
        kernels().exp(factor.data(), factor.size());
        return factor;
    }

    [[nodiscard]] Verdict judge_at(ConstVector x, Vector factor) const {
        const Buffer<double> out(context_.scratch, rows_.count), in(context_.scratch, rows_.cols);
        const Vector col_factor = factor.slice(rows_.count, factor.size());
        const bool triangle = problem_.shape == Shape::triangle;
        const Pass::Kind kind = triangle                          ? Pass::Kind::triangle
                                : problem_.shape == Shape::square ? Pass::Kind::off_diagonal
                                                                  : Pass::Kind::whole;
        passes_.run({kind, factor.data(), out.data(), col_factor.data(), in.data()});
        for (Vertex i = 0; i < rows_.count; ++i)
            out[i] = factor[i] * (out[i] + (triangle ? in[i] : 0));
        for (Vertex j = 0; j < rows_.cols; ++j)
            in[j] = triangle ? out[j] : col_factor[j] * in[j];
        return judge_sums(context_.team, {out, in, idle_}, problem_.demand, x, problem_.measure);
    }

    // A pass over a triangle needs equal factors on both sides.
    [[nodiscard]] Verdict judge_start(ConstVector start) const {
        Verdict verdict = judge_at(start, factors_of(start));
        for (Vertex v = 0; problem_.shape == Shape::triangle && v < first_col_; ++v)
            verdict.bound = start[v] == -start[first_col_ + v] ? verdict.bound : infinity;
        return verdict;
    }

    Context &context_;
    Problem &problem_;
    Rows rows_;
    Vertex first_col_;
    RowPasses passes_;
    Buffer<bool> idle_;
};

} // namespace

std::optional<DirectResult> solve_directly(Context &context, Problem &problem, ConstVector start) {
    return Direct(context, problem).solve(start);
}

} // namespace cbalance
