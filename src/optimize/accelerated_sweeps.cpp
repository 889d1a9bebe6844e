#include "optimize/accelerated_sweeps.hpp"

#include "optimize/soft_targets.hpp"
#include "optimize/sweep_budget.hpp"

#include <optional>

namespace cbalance {
namespace {

// The memory is dropped while a plain sweep would move some unknown by more than far_move. A step with
// memory moves none by more than longest_move.
constexpr double far_move = 0.7, longest_move = 2;

Secant combine(const Secant &a, const Secant &b) {
    return {std::max(a.furthest, b.furthest), a.total + b.total,
            a.imbalance + b.imbalance,        std::min(a.lightest, b.lightest),
            a.step_change + b.step_change,    a.step_base + b.step_base,
            a.base_change + b.base_change,    a.change_change + b.change_change};
}

// All unknowns move at once, so where they interact the exact move would overshoot.
double damping(Shape shape) {
    return shape == Shape::bipartite ? 1 : shape == Shape::square ? 0.35 : 0.6;
}

// One pass a step. The residuals at the two ends of a step give the minimum along it, and the residual
// there, by interpolation. The next step leaves from that minimum, as Hestenes and Stiefel choose it.
class Iteration {
  public:
    // x is relative to the origin of the weights.
    Iteration(Context &context, const SweepTask &task, Shape shape, Vector x)
        : context_(context), task_(task), passes_(task.weights.passes()), x_(x), shape_(shape),
          rows_(passes_.rows().count),
          size_(passes_.rows().cols), blocks_{.count = (size_ - 1) / SweepVectors::block + 1,
                                              .cost = 4 * SweepVectors::block},
          y_(padded()), spare_(padded()), factor_(padded()), col_sum_(padded()), base_(padded()),
          direction_(padded()), inverse_(padded(shape_ == Shape::square)),
          row_out_(context.scratch, std::max<Offset>(rows_, y_.size()), 0),
          demand_(padded(shape_ != Shape::square || extent_of(task.demand).magnitude() > 0)) {
        const Vertex first = shape_ == Shape::square ? 0 : rows_;
        for (Vertex j = 0; j < size_; ++j)
            y_[j] = -x[first + j];
        if (!demand_.empty())
            demand_.slice(0, size_).copy_from(task.demand.slice(first, first + size_));
        for (const double demand : demand_)
            total_demand_ += std::abs(demand);
        if (task.weights.network().softness.any())
            soft_.emplace(context, task.weights, task.goal);
        largest_y_ = move({1, 0, 0, 0}, y_);
    }

    Swept run(Offset &count) {
        SweepBudget budget(passes_.rows(), shape_, !demand_.empty(), task_.goal,
                           task_.before_analysis);
        double record = infinity;
        Swept::Ending ending = Swept::too_slow;
        for (bool kept = false;;) {
            const Secant found = measure();
            const double error = error_of(found.furthest);
            const bool valid = found.total < infinity && found.lightest > 1 / plain_range &&
                               found.imbalance < plain_range;
            // An iterate that is much worse than an earlier one is not worth returning.
            const bool good = valid && found.total < 8 * record && (kept || rows_are_fitted());
            if (!good && !kept) {
                if (!soft_)
                    task_.weights.add_origin(x_, task_.x);
                return {Swept::out_of_range};
            }
            kept = true;
            record = std::min(record, found.total);
            const bool more = context_.monitor.allows("sweeps", ++count, error) && valid &&
                              budget.allows(error, found.total);
            if (!more && good)
                return finish(found, ending);
            if (good)
                std::swap(y_, spare_);
            if (more)
                largest_y_ = move(choose_turn(found), good ? spare_ : y_);
            if (!more || !(largest_y_ < plain_reach)) {
                ending = more || !valid ? Swept::out_of_range : ending;
                break;
            }
        }
        // The last residual may be infinite.
        col_sum_.fill(0);
        move({1, 0, 0, 0}, spare_);
        return finish(measure(), ending);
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

    // A symmetric shape is measured by its rows, unless the columns are asked for.
    Secant measure(bool columns = false) {
        using Kind = Pass::Kind;
        Pass pass{Kind::triangle, factor_.data(), row_out_.data(), factor_.data(), col_sum_.data()};
        if (shape_ == Shape::square)
            pass.kind = Kind::off_diagonal, pass.row_in = inverse_.data();
        else if (shape_ == Shape::bipartite)
            pass.kind = Kind::fit, pass.row_in = task_.demand.data();
        else if (columns)
            pass.kind = Kind::whole;
        else if (shape_ == Shape::symmetric)
            pass.kind = Kind::rows_only, pass.row_out = col_sum_.data();
        if (soft_)
            soft_->pose(pass);
        passes_.run(pass);
        if (soft_)
            total_demand_ = soft_->aim(factor_, col_sum_, demand_);
        return context_.team.reduce(
            blocks_, [&](Range range) { return kernels().secant(vectors(), range); }, combine);
    }

    Turn choose_turn(const Secant &found) {
        const double along = std::min(found.step_base / found.step_change, 4.0);
        const double memory = (along * found.change_change - found.base_change) / found.step_change;
        const bool near = damping(shape_) * found.furthest < far_move;
        // The products weigh each column by its target, and do not see errors that lie in the light ones.
        const bool unseen = shape_ == Shape::bipartite &&
                            found.imbalance / total_demand_ < 1e-3 * found.total / size_;
        if (near && !unseen && found.step_change > 0 && along > 0 && std::isfinite(memory)) {
            length_ *= along;
            return {along, memory, length_, longest_move};
        }
        length_ = damping(shape_);
        // The step of a bipartite shape is exact, and may use all the range that is left.
        const double left = shape_ == Shape::bipartite ? 0.95 * plain_reach - largest_y_ : 0;
        return {1, 0, length_, std::max(plain_reach / 4, left)};
    }

    // Sets y and the factors. Returns the largest |y|.
    double move(const Turn &turn, ConstVector from) const {
        return context_.team.max(blocks_, [&](Range range) {
            return kernels().turn_sweep(vectors(), turn, from.data(), range, y_.data());
        });
    }

    // Whether every row with a demand has a factor, or with soft margins a sum, within the range.
    [[nodiscard]] bool rows_are_fitted() const {
        bool fitted = true;
        for (Vertex i = 0; shape_ == Shape::bipartite && i < rows_; ++i)
            fitted &= task_.demand[i] == 0 || (row_out_[i] > 1e-250 && row_out_[i] < 1e250);
        return fitted;
    }

    void write_x() const {
        const Vertex first = shape_ == Shape::square ? 0 : rows_;
        for (Vertex j = 0; j < size_; ++j)
            x_[first + j] = 0 - y_[j];
        if (shape_ == Shape::bipartite) {
            for (Vertex i = 0; i < rows_; ++i)
                x_[i] = row_out_[i] > 0 && row_out_[i] < infinity ? row_out_[i] : 1;
            kernels().log(x_.data(), rows_, 1);
        } else {
            x_.slice(0, first).copy_from(y_.slice(0, first));
        }
        task_.weights.add_origin(x_, task_.x);
    }

    // found is the measure of y.
    [[nodiscard]] Swept finish(Secant found, Swept::Ending otherwise) {
        if (soft_)
            soft_->write(row_out_, y_, task_.x);
        else
            write_x();
        if (!rows_are_fitted())
            return {Swept::out_of_range};
        if (error_of(found.furthest) <= task_.goal)
            otherwise = Swept::converged;
        // Symmetry was only a guess.
        if (shape_ == Shape::symmetric && otherwise == Swept::converged) {
            found = combine(found, measure(true));
            return {error_of(found.furthest) <= task_.goal ? Swept::converged : Swept::untried,
                    found.imbalance};
        }
        for (Vertex j = 0; j < task_.col_error.size(); ++j)
            task_.col_error[j] = error_of(std::abs(col_sum_[j]));
        return {otherwise, (shape_ == Shape::triangle ? 2 : 1) * found.imbalance};
    }

    Context &context_;
    const SweepTask &task_;
    const RowPasses &passes_;
    Vector x_;
    Shape shape_;
    Vertex rows_, size_;
    Loop blocks_;
    // spare is the last good y.
    Buffer<double> y_, spare_, factor_, col_sum_, base_, direction_, inverse_, row_out_, demand_;
    double length_ = 1, largest_y_ = 0, total_demand_ = 0;
    std::optional<SoftTargets> soft_;
};

// Whether a bipartite problem seems to be symmetric, by its demands and a sample of its entries.
bool looks_symmetric(const Rows &rows, ConstVector demand) {
    const Vertex n = rows.count;
    bool same = n == rows.cols;
    for (Vertex i = 0; same && i < n; i += n / 32 + 1) {
        for (Offset k = rows.first(i), step = (rows.last(i) - k) / 4 + 1; same && k < rows.last(i);
             k += step) {
            const Vertex j = rows.column(i, k);
            const Offset mirror = rows.find(j, i);
            same = rows.weight(k) == (mirror >= 0 ? rows.weight(mirror) : rows.absent());
        }
    }
    for (Vertex i = 0; same && i < n; ++i)
        same = demand[i] == -demand[n + i];
    return same;
}

Swept sweep_as(Shape shape, Context &context, const SweepTask &task, Offset &count) {
    const Vector x = task.x;
    const Offset half = shape == Shape::symmetric || shape == Shape::triangle ? x.size() / 2 : 0;
    for (Vertex v = 0; v < half; ++v) {
        x[v] = (x[v] - x[half + v]) / 2;
        x[half + v] = -x[v];
    }
    const Buffer<double> move = task.weights.moves_to(x, shape == Shape::bipartite);
    return Iteration(context, task, shape, move).run(count);
}

} // namespace

// Rows move against columns slowly in a band, unless both have the same factors.
Swept accelerated_sweeps(Context &context, const SweepTask &task, Offset &count) {
    const Network &network = task.weights.network();
    task.col_error.fill(infinity);
    Swept swept;
    if (network.shape == Shape::bipartite && task.col_error.empty() && !network.softness.any() &&
        looks_symmetric(network.rows, task.demand))
        swept = sweep_as(Shape::symmetric, context, task, count);
    return swept.ending == Swept::untried ? sweep_as(network.shape, context, task, count) : swept;
}

Offset accelerated_sweeps_bytes(Offset size, Offset edges) {
    return 80 * (size + SweepVectors::block) + PlainWeights::bytes(size, edges) +
           SoftTargets::bytes(size);
}

} // namespace cbalance
