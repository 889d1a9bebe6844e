#include "optimize/conjugate_sweeps.hpp"

#include "optimize/sweep_budget.hpp"

namespace cbalance {
namespace {

// The memory is dropped while a plain sweep would move some unknown by more than far_move. A step with
// memory moves none by more than longest_move.
constexpr double far_move = 0.7, longest_move = 2;

Secant combine(const Secant &a, const Secant &b) {
    return {std::max(a.furthest, b.furthest), a.total + b.total,
            a.step_change + b.step_change,    a.step_base + b.step_base,
            a.base_change + b.base_change,    a.change_change + b.change_change};
}

// All unknowns move at once, so where they interact the exact move would overshoot.
double damping(Shape shape) {
    return shape == Shape::bipartite ? 1 : shape == Shape::square ? 0.35 : 0.6;
}

// About what Newton's method costs, in sweeps. Long rows make a sweep cheaper, and not a chain.
double price_of_newton(const Rows &rows, Shape shape) {
    const double row = static_cast<double>(rows.entries()) / std::max(rows.count, 1);
    return (shape == Shape::square ? 200 : 400) + 8 * std::min(row, 100.0);
}

// One pass a step. The residuals at the two ends of a step give the minimum along it, and the residual
// there, by interpolation. The next step leaves from that minimum, as Hestenes and Stiefel choose it.
class Iteration {
  public:
    Iteration(Context &context, const SweepProblem &problem)
        : context_(context), problem_(problem), shape_(problem.shape),
          rows_(problem.passes.rows().count),
          size_(problem.passes.rows().cols), blocks_{.count = (size_ - 1) / SweepVectors::block + 1,
                                                     .cost = 4 * SweepVectors::block},
          y_(padded()), spare_(padded()), factor_(padded()), col_sum_(padded()), base_(padded()),
          direction_(padded()), inverse_(padded(shape_ == Shape::square)),
          row_out_(context.scratch, std::max<Offset>(rows_, y_.size()), 0),
          demand_(padded(extent_of(problem.demand).magnitude() > 0 || shape_ != Shape::square)) {
        const Vertex first = shape_ == Shape::square ? 0 : rows_;
        const bool symmetric = shape_ == Shape::symmetric || shape_ == Shape::triangle;
        for (Vertex j = 0; j < size_; ++j)
            y_[j] = symmetric ? (problem.x[j] - problem.x[first + j]) / 2 : -problem.x[first + j];
        if (!demand_.empty())
            demand_.slice(0, size_).copy_from(problem.demand.slice(first, first + size_));
        move({1, 0, 0, 0}, y_);
    }

    bool run(double goal, Offset &count) {
        SweepBudget budget(price_of_newton(problem_.passes.rows(), shape_), goal);
        double record = infinity;
        for (bool kept = false;;) {
            const Secant found = measure();
            const double error = error_of(found.furthest);
            // An iterate that is much worse than an earlier one is not worth returning.
            const bool good = found.total < 8 * record && (kept || rows_are_fitted());
            if (!good && !kept)
                return false;
            kept = true;
            record = std::min(record, found.total);
            const bool more = context_.monitor.allows("sweeps", ++count, error) && error > goal &&
                              found.total < infinity && budget.allows(error, found.total);
            if (!more && good)
                return write_result() && error <= goal;
            if (good)
                std::swap(y_, spare_);
            if (!more || !(move(choose_turn(found), good ? spare_ : y_) < plain_reach))
                break;
        }
        // The last residual may be infinite.
        col_sum_.fill(0);
        move({1, 0, 0, 0}, spare_);
        if (shape_ == Shape::bipartite)
            measure();
        write_result();
        return false;
    }

  private:
    [[nodiscard]] Buffer<double> padded(bool wanted = true) const {
        return {context_.scratch, wanted ? Offset{blocks_.count} * SweepVectors::block : 0, 0};
    }

    [[nodiscard]] SweepVectors vectors() const {
        return {shape_,         demand_.data(),  row_out_.data(), col_sum_.data(),
                factor_.data(), inverse_.data(), base_.data(),    direction_.data()};
    }

    // From the largest |log(wanted / present)|.
    [[nodiscard]] double error_of(double furthest) const {
        return shape_ == Shape::square && demand_.empty() ? std::tanh(furthest / 2)
                                                          : std::expm1(std::min(furthest, 700.0));
    }

    Secant measure() const {
        using Kind = Pass::Kind;
        Pass pass{Kind::triangle, factor_.data(), row_out_.data(), factor_.data(), col_sum_.data()};
        if (shape_ == Shape::square)
            pass.kind = Kind::off_diagonal, pass.row_in = inverse_.data();
        else if (shape_ == Shape::bipartite)
            pass.kind = Kind::fit, pass.row_in = problem_.demand.data();
        else if (shape_ == Shape::symmetric)
            pass.kind = Kind::rows_only, pass.row_out = col_sum_.data();
        problem_.passes.run(pass);
        return context_.team.reduce(
            blocks_, [&](Range range) { return kernels().secant(vectors(), range); }, combine);
    }

    Turn choose_turn(const Secant &found) {
        const double along = std::min(found.step_base / found.step_change, 4.0);
        const double memory = (along * found.change_change - found.base_change) / found.step_change;
        const bool near = damping(shape_) * found.furthest < far_move;
        if (near && found.step_change > 0 && along > 0 && std::isfinite(memory)) {
            length_ *= along;
            return {along, memory, length_, longest_move};
        }
        length_ = damping(shape_);
        return {1, 0, length_, plain_reach / 4};
    }

    // Sets y and the factors. Returns the largest |y|.
    double move(const Turn &turn, ConstVector from) const {
        return context_.team.max(blocks_, [&](Range range) {
            return kernels().turn_sweep(vectors(), turn, from.data(), range, y_.data());
        });
    }

    // Whether every row with a demand has a factor within the range.
    [[nodiscard]] bool rows_are_fitted() const {
        bool fitted = true;
        for (Vertex i = 0; shape_ == Shape::bipartite && i < rows_; ++i)
            fitted &= problem_.demand[i] == 0 || (row_out_[i] > 1e-250 && row_out_[i] < 1e250);
        return fitted;
    }

    bool write_result() const {
        const Vector x = problem_.x;
        const Vertex first = shape_ == Shape::square ? 0 : rows_;
        for (Vertex j = 0; j < size_; ++j)
            x[first + j] = 0 - y_[j];
        if (shape_ != Shape::bipartite) {
            x.slice(0, first).copy_from(y_.slice(0, first));
            return true;
        }
        for (Vertex i = 0; i < rows_; ++i)
            x[i] = row_out_[i] > 0 && row_out_[i] < infinity ? row_out_[i] : 1;
        kernels().log(x.data(), rows_, 1);
        return rows_are_fitted();
    }

    Context &context_;
    const SweepProblem &problem_;
    Shape shape_;
    Vertex rows_, size_;
    Loop blocks_;
    // spare is the last good y.
    Buffer<double> y_, spare_, factor_, col_sum_, base_, direction_, inverse_, row_out_, demand_;
    double length_ = 1;
};

} // namespace

bool looks_symmetric(const Rows &rows, ConstVector demand) {
    const Vertex n = rows.count;
    bool same = n == rows.cols;
    for (Vertex i = 0; same && i < n; i += n / 32 + 1) {
        for (Offset k = rows.first(i), step = (rows.last(i) - k) / 4 + 1; same && k < rows.last(i);
             k += step) {
            const Vertex j = rows.index[k] - rows.base;
            const Offset mirror = rows.find(j, i);
            same = rows.weight(k) == (mirror >= 0 ? rows.weight(mirror) : 0);
        }
    }
    for (Vertex i = 0; same && i < n; ++i)
        same = demand[i] == -demand[n + i];
    return same;
}

bool conjugate_sweeps(Context &context, const SweepProblem &problem, double goal, Offset &count) {
    return Iteration(context, problem).run(goal, count);
}

Offset conjugate_sweeps_bytes(Offset size, Offset edges) {
    return 72 * (size + SweepVectors::block) + RowPasses::bytes(size, edges);
}

} // namespace cbalance
