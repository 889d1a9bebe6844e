#include "problems/scale.hpp"

#include "graph/totals.hpp"
#include "optimize/objective.hpp"
#include "solve/explain.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// The magnitude of the sum of values of one sign, divided by unit.
double total(ConstVector values, double unit) {
    CompensatedSum sum;
    for (const double value : values)
        sum.add(std::abs(value) / unit);
    return sum.value();
}

class Scaling final : public Problem {
  public:
    Scaling(Context &context, Entries entries, const Targets &targets)
        : Problem(context.scratch, std::move(entries),
                  context.options.symmetric ? Shape::triangle : Shape::bipartite,
                  Measure::of_demand),
          rows(matrix.rows), options_(context.options) {
        set_demands(targets);
    }

    void start_from(ConstVector logx, ConstVector logy) {
        for (Vertex v = 0; v < x.size(); ++v)
            x[v] = v < rows ? starting_value(logx[v], options_.norm)
                            : starting_value(logy[v - rows], -options_.norm);
    }

    // The vanishing entries of a row or column may use up half of its tolerance.
    void vanishing_bounds(const Vanishing &vanishing, Vector log_bound) const override {
        for (Vertex v = 0; v < x.size(); ++v)
            if (vanishing.at[v] > 0)
                log_bound[v] = std::log(std::abs(demand[v])) + std::log(vanishing.tol) -
                               std::log(2.0 * vanishing.at[v]);
    }

    // The objective is convex and symmetric, so the mean of the two sides is no worse than they are.
    void round_to_factors() override {
        if (options_.symmetric) {
            for (Vertex v = 0; v < rows; ++v) {
                x[v] = (x[v] - x[rows + v]) / 2;
                x[rows + v] = -x[v];
            }
        }
        for (double &value : x)
            value = options_.norm * (value / options_.norm);
    }

    [[nodiscard]] double log_kappa() const override {
        Extent of_rows, of_cols;
        for (Vertex v = 0; v < x.size(); ++v)
            if (demand[v] != 0)
                (v < rows ? of_rows : of_cols).add(log_factor(v));
        LogSum kappa;
        kappa.add(of_rows.width());
        kappa.add(of_cols.width());
        return kappa.log();
    }

    void explain(const Call &call, Span<bool> witness) const override {
        const bool by_rows = call.context.statistics.deficit > 0;
        network().for_each_edge([&](Vertex row, Vertex col, Offset) {
            witness[by_rows ? col : row] |= witness[by_rows ? row : col];
        });
        Message &message = call.context.message;
        const double unit = extent_of(demand).magnitude();
        const double supply = total(row_part<double>(demand), unit);
        const double need = total(col_part<double>(demand), unit);
        if (std::abs(supply - need) > demand_slack(options_.tol) * (supply + need))
            message.append(
                "the row targets total %.15g but the column targets %.15g (rescale_cols=1 "
                "makes them equal); ",
                supply * unit, need * unit);
        message.append("no scaling exists: ");
        const double wanted = name_side(call, witness, by_rows);
        message.append(" must sum to %.15g, but the entries there lie in ", wanted);
        const double available = name_side(call, witness, !by_rows);
        if (available > 0)
            message.append(", with targets of only %.15g", available);
        else
            message.append(" with a target above 0 (skip_empty=1 skips empty rows and columns)");
    }

    [[nodiscard]] double log_factor(Vertex v) const {
        if (demand[v] == 0)
            return -infinity;
        return v < rows ? x[v] / options_.norm : 0 - x[v] / options_.norm;
    }

    const Vertex rows;

  private:
    template <class T>
    [[nodiscard]] Span<T> row_part(Span<T> values) const {
        return values.slice(0, rows);
    }
    template <class T>
    [[nodiscard]] Span<T> col_part(Span<T> values) const {
        return values.slice(rows, values.size());
    }

    // Names the rows or the columns of the witness, and returns the sum of their targets.
    double name_side(const Call &call, Span<bool> witness, bool of_rows) const {
        const Span<bool> marked = of_rows ? row_part(witness) : col_part(witness);
        const double sum =
            sum_marked(of_rows ? row_part<double>(demand) : col_part<double>(demand), marked);
        name_marked(call.context.message, call.base, of_rows ? "row" : "column",
                    of_rows ? "rows" : "columns", sum != 0 ? marked : Span<bool>());
        return std::abs(sum);
    }

    void set_demands(const Targets &targets) {
        // For now, whether there is an entry.
        demand.fill(options_.skip_empty ? 0 : 1);
        if (options_.skip_empty)
            network().for_each_edge(
                [&](Vertex row, Vertex col, Offset) { demand[row] = demand[col] = 1; });
        const double *col_targets = options_.symmetric ? targets.rows : targets.cols;
        for (Vertex v = 0; v < demand.size(); ++v) {
            if (demand[v] == 0)
                continue;
            if (v < rows)
                demand[v] = targets.rows != nullptr ? targets.rows[v] : 1;
            else
                demand[v] = col_targets != nullptr ? -col_targets[v - rows] : -1;
        }
        if (targets.rows == nullptr || options_.rescale_cols)
            rescale_cols();
    }

    void rescale_cols() {
        const Vector supply = row_part<double>(demand), need = col_part<double>(demand);
        const double supply_unit = extent_of(supply).magnitude();
        const double need_unit = extent_of(need).magnitude();
        if (need_unit == 0)
            return;
        const double ratio =
            supply_unit > 0 ? total(supply, supply_unit) / total(need, need_unit) : 0;
        for (double &value : need)
            value = std::max(value / need_unit * ratio * supply_unit,
                             std::numeric_limits<double>::lowest());
    }

    const Options &options_;
};

} // namespace

Status scale(const Call &call, Entries matrix, const Targets &targets, Vector logx, Vector logy) {
    Scaling problem(call.context, std::move(matrix), targets);
    if (call.context.options.warm_start)
        problem.start_from(logx, logy);
    const Status status = solve(call, problem);
    for (Vertex v = 0; v < problem.x.size(); ++v)
        (v < problem.rows ? logx[v] : logy[v - problem.rows]) = problem.log_factor(v);
    return status;
}

} // namespace cbalance
