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
    Scaling(Context &context, Entries entries, const Targets &targets, bool by_columns)
        : Problem(context.scratch, std::move(entries),
                  context.options.symmetric ? Shape::triangle : Shape::bipartite,
                  Measure::of_demand),
          options_(context.options), first_col_(matrix.rows) {
        transposed = by_columns;
        set_demands(targets);
    }

    void start_from(ConstVector logx, ConstVector logy) {
        for (const bool rows : {true, false})
            for (Vertex i = 0, v = first_of(rows); i < (rows ? logx : logy).size(); ++i, ++v)
                x[v] = starting_value((rows ? logx : logy)[i],
                                      v < first_col_ ? options_.norm : -options_.norm);
    }

    void write_factors(Vector logx, Vector logy) const {
        for (const bool rows : {true, false})
            for (Vertex i = 0; i < (rows ? logx : logy).size(); ++i)
                (rows ? logx : logy)[i] = log_factor(first_of(rows) + i);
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
            for (Vertex v = 0; v < first_col_; ++v) {
                x[v] = (x[v] - x[first_col_ + v]) / 2;
                x[first_col_ + v] = -x[v];
            }
        }
        for (double &value : x)
            value = options_.norm * (value / options_.norm);
    }

    [[nodiscard]] double log_kappa() const override {
        Extent of_rows, of_cols;
        for (Vertex v = 0; v < x.size(); ++v)
            if (demand[v] != 0)
                (v < first_col_ ? of_rows : of_cols).add(log_factor(v));
        LogSum kappa;
        kappa.add(of_rows.width());
        kappa.add(of_cols.width());
        return kappa.log();
    }

    void explain(const Call &call, Span<bool> witness) const override {
        const bool by_tails = call.context.statistics.deficit > 0, by_rows = by_tails != transposed;
        network().for_each_edge([&](Vertex tail, Vertex head, Offset) {
            witness[by_tails ? head : tail] |= witness[by_tails ? tail : head];
        });
        Message &message = call.context.message;
        const double unit = extent_of(demand).magnitude();
        const double supply = total(part<double>(demand, true), unit);
        const double need = total(part<double>(demand, false), unit);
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

  private:
    [[nodiscard]] double log_factor(Vertex v) const {
        if (demand[v] == 0)
            return -infinity;
        return v < first_col_ ? x[v] / options_.norm : 0 - x[v] / options_.norm;
    }

    // The first vertex of the caller's rows, or of the columns, and their part of a vector.
    [[nodiscard]] Vertex first_of(bool rows) const { return rows != transposed ? 0 : first_col_; }
    template <class T>
    [[nodiscard]] Span<T> part(Span<T> values, bool rows) const {
        return values.slice(first_of(rows), rows != transposed ? first_col_ : values.size());
    }

    // Names the rows or the columns of the witness, and returns the sum of their targets.
    double name_side(const Call &call, Span<bool> witness, bool rows) const {
        const Span<bool> marked = part(witness, rows);
        const double sum = sum_marked(part<double>(demand, rows), marked);
        name_marked(call.context.message, call.base, rows ? "row" : "column",
                    rows ? "rows" : "columns", sum != 0 ? marked : Span<bool>());
        return std::abs(sum);
    }

    void set_demands(const Targets &targets) {
        // For now, whether there is an entry.
        demand.fill(options_.skip_empty ? 0 : 1);
        if (options_.skip_empty)
            network().for_each_edge(
                [&](Vertex tail, Vertex head, Offset) { demand[tail] = demand[head] = 1; });
        for (const bool rows : {true, false}) {
            const double *given = rows || options_.symmetric ? targets.rows : targets.cols;
            const Vector own = part<double>(demand, rows);
            for (Vertex i = 0; given != nullptr && i < own.size(); ++i)
                own[i] *= given[i];
        }
        if (targets.rows == nullptr || options_.rescale_cols)
            rescale_cols();
        for (double &need : demand.slice(first_col_, size()))
            need = -need;
    }

    void rescale_cols() {
        const Vector of_rows = part<double>(demand, true), of_cols = part<double>(demand, false);
        const double row_unit = extent_of(of_rows).magnitude(),
                     col_unit = extent_of(of_cols).magnitude();
        if (col_unit == 0)
            return;
        const double ratio = row_unit > 0 ? total(of_rows, row_unit) / total(of_cols, col_unit) : 0;
        for (double &value : of_cols)
            value =
                std::min(value / col_unit * ratio * row_unit, std::numeric_limits<double>::max());
    }

    const Options &options_;
    Vertex first_col_; // of the solver's matrix
};

} // namespace

Status scale(const Call &call, Entries matrix, bool transposed, const Targets &targets, Vector logx,
             Vector logy) {
    if (transposed) {
        std::swap(matrix.rows, matrix.cols);
        matrix.by_columns = !matrix.by_columns;
    }
    Scaling problem(call.context, std::move(matrix), targets, transposed);
    if (call.context.options.warm_start)
        problem.start_from(logx, logy);
    const Status status = solve(call, problem);
    problem.write_factors(logx, logy);
    return status;
}

} // namespace cbalance
