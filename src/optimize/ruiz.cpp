#include "optimize/ruiz.hpp"

#include "graph/row_passes.hpp"

namespace cbalance {
namespace {

// With entries and starting factors this close to 1, no product of the iteration leaves the range of double.
constexpr double plain_size = 0x1p300, plain_log_factor = 50;

class Ruiz {
  public:
    Ruiz(Context &context, const Rows &rows, bool triangle, Vector x)
        : context_(context), passes_(context, rows), logs_(rows.logs()),
          first_col_(triangle ? 0 : rows.count),
          mirrored_(context.scratch, triangle ? x.size() : 0), spare_(context.scratch, x.size()),
          factor_(x), next_(spare_) {}

    // Sets next to the largest entry of each line, without the line's own factor.
    void find_largest() const {
        double *col_top = mirrored_.empty() ? next_.data() + first_col_ : mirrored_.data();
        passes_.run({Pass::Kind::largest, factor_.data(), next_.data(), factor_.data() + first_col_,
                     col_top});
        for (Vertex v = 0; v < mirrored_.size(); ++v)
            next_[v] = std::max(next_[v], mirrored_[v]);
    }
    [[nodiscard]] bool is_empty(Vertex v) const { return next_[v] == passes_.rows().absent(); }

    // Turns those into the next factors. Returns the residual of the present ones.
    [[nodiscard]] double prepare_step() const {
        const Extent peaks = context_.team.reduce(
            {.count = static_cast<Vertex>(factor_.size()), .cost = 2},
            [&](Range range) {
                return kernels().ruiz_step(factor_.data(), logs_, range, next_.data());
            },
            merge);
        return logs_ ? std::max(std::expm1(std::min(peaks.high, 709.0)), -std::expm1(peaks.low))
                     : std::max(peaks.high - 1, 1 - peaks.low);
    }
    void take_step() { std::swap(factor_, next_); }

    // The line that the prepared step would move most.
    [[nodiscard]] Vertex worst() const {
        Vertex worst = 0;
        double most = 0;
        for (Vertex v = 0; v < factor_.size(); ++v) {
            const double ratio = logs_ ? std::exp(factor_[v] - next_[v]) : factor_[v] / next_[v];
            if (const double error = std::abs(ratio * ratio - 1); error > most)
                most = error, worst = v;
        }
        return worst;
    }
    [[nodiscard]] ConstVector factors() const { return factor_; }

  private:
    Context &context_;
    RowPasses passes_;
    bool logs_;
    Vertex first_col_;
    Buffer<double> mirrored_, spare_;
    Vector factor_, next_;
};

} // namespace

Equilibrated ruiz_iteration(Context &context, Entries &matrix, bool triangle, Vector x) {
    const Options &options = context.options;
    Statistics &statistics = context.statistics;
    const double start = extent_of(x).magnitude();
    if (matrix.sizes.low < 1 / plain_size || matrix.sizes.high > plain_size ||
        start > plain_log_factor)
        matrix.take_logs(context.scratch, context.team);
    const bool logs = matrix.lines().logs();
    if (!logs && start > 0)
        kernels().exp(x.data(), x.size());
    else if (!logs)
        x.fill(1);
    Equilibrated result{Ending::converged, 0, {context.scratch, x.size()}};
    Ruiz ruiz(context, matrix.lines(), triangle, x);
    ruiz.find_largest();
    for (Vertex v = 0; v < x.size(); ++v)
        result.empty[v] = ruiz.is_empty(v);
    statistics.initial_residual = statistics.residual = ruiz.prepare_step();
    const Offset most = options.max_steps > 0 ? options.max_steps : Descent::few_steps;
    // The margin is for the rounding of the logarithms.
    const double goal = 0.9 * options.tol;
    for (double before = infinity; statistics.residual > goal; ++statistics.sweeps) {
        if (!context.monitor.allows("sweeps", statistics.sweeps, statistics.residual))
            result.ending = Ending::interrupted;
        else if (statistics.sweeps >= most)
            result.ending = Ending::step_limit;
        else if (statistics.sweeps > 1 && statistics.residual >= before && before < 0.5)
            result.ending = Ending::stalled;
        if (result.ending != Ending::converged)
            break;
        ruiz.take_step();
        ruiz.find_largest();
        before = std::exchange(statistics.residual, ruiz.prepare_step());
    }
    result.worst = result.ending != Ending::converged ? ruiz.worst() : 0;
    x.copy_from(ruiz.factors());
    if (!logs)
        kernels().log(x.data(), x.size(), 1);
    for (Vertex v = 0; v < x.size(); ++v)
        x[v] = result.empty[v] ? 0 : x[v];
    return result;
}

} // namespace cbalance
