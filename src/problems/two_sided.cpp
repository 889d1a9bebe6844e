#include "problems/two_sided.hpp"

#include "graph/totals.hpp"
#include "optimize/objective.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// The sum of the values, divided by unit.
double total(ConstVector values, double unit) {
    CompensatedSum sum;
    for (const double value : values)
        sum.add(value / unit);
    return sum.value();
}

} // namespace

TwoSided::TwoSided(Context &context, Entries entries, Shape form, Measure error, Vertex m,
                   bool by_columns, const Targets &targets)
    : Problem(context.scratch, std::move(entries), form, error), options_(context.options),
      first_side_(m) {
    rows = {0, m}, cols = {m, size()};
    transposed = by_columns;
    softness = Softness::of_penalties(options_.row_penalty, options_.col_penalty);
    if (transposed)
        std::swap(rows, cols), std::swap(softness.rows, softness.cols);
    set_demands(targets);
}

Status TwoSided::find_factors(const Call &call, Vector logx, Vector logy) {
    const std::array sides{std::pair{rows, logx}, std::pair{cols, logy}};
    for (const auto &[side, logs] : sides)
        for (Vertex i = 0; options_.warm_start && i < side.size(); ++i)
            x[side.begin + i] = starting_value(logs[i], sign_of(side) * options_.norm);
    const Status status = solve(call, *this);
    for (const auto &[side, logs] : sides)
        for (Vertex i = 0; i < side.size(); ++i)
            logs[i] = log_factor(side.begin + i);
    return status;
}

// The objective is convex and symmetric, so the mean of the two sides is no worse than they are.
void TwoSided::round_to_factors() {
    for (Vertex v = 0; options_.symmetric && v < first_side_; ++v) {
        x[v] = (x[v] - x[first_side_ + v]) / 2;
        x[first_side_ + v] = -x[v];
    }
    for (Vertex v = 0; v < size(); ++v)
        x[v] = softness.is_free(demand[v]) ? 0 : options_.norm * (x[v] / options_.norm);
}

double TwoSided::log_kappa() const {
    LogSum kappa;
    for (const Range side : {rows, cols}) {
        Extent logs;
        for (Vertex v = side.begin; v < side.end; ++v)
            if (const double log = log_factor(v); log > -infinity)
                logs.add(log);
        kappa.add(logs.width());
    }
    return kappa.log();
}

double TwoSided::log_factor(Vertex v) const {
    if (shape != Shape::square && demand[v] == 0)
        return -infinity;
    return v < first_side_ ? x[v] / options_.norm : 0 - x[v] / options_.norm;
}

double TwoSided::sum_of_targets(Span<const bool> marked, Range side) const {
    return sign_of(side) * sum_marked(part<double>(demand, side), part(marked, side)) + 0;
}

void TwoSided::explain_totals(Message &message) const {
    Totals totals;
    for (const double value : demand)
        totals.add(value);
    if (softness.any() || std::abs(totals.surplus()) <= demand_slack(options_.tol))
        return;
    const double unit = extent_of(demand).magnitude();
    const auto total_of = [&](Range side) {
        return sign_of(side) * total(part<double>(demand, side), unit) * unit + 0;
    };
    const double of_rows = total_of(rows), of_cols = total_of(cols);
    message.append("the row targets total %.15g but the column targets %.15g%s; ", of_rows, of_cols,
                   can_rescale_cols() ? " (rescale_cols=1 makes them equal)" : "");
}

void TwoSided::set_demands(const Targets &targets) {
    // For now, whether there is an entry.
    demand.fill(options_.skip_empty ? 0 : 1);
    if (options_.skip_empty)
        network().for_each_edge(
            [&](Vertex tail, Vertex head, Offset) { demand[tail] = demand[head] = 1; });
    for (const auto &[side, given] :
         {std::pair{rows, targets.rows}, {cols, options_.symmetric ? targets.rows : targets.cols}})
        for (Vertex i = 0; given != nullptr && i < side.size(); ++i)
            demand[side.begin + i] *= given[i];
    for (double &need : demand.slice(first_side_, size()))
        need = -need;
    const bool rescaled = options_.rescale_cols && !softness.is_free(sign_of(rows));
    if ((targets.rows == nullptr || rescaled) && can_rescale_cols())
        rescale_cols();
    // A free margin has no use for its targets, and a 0 among them must not take the line away.
    for (const Range side : {rows, cols})
        if (softness.is_free(sign_of(side)))
            part<double>(demand, side).fill(sign_of(side));
}

// Whether a positive factor makes the totals equal. Signed targets can cancel until their total is mere noise.
bool TwoSided::can_rescale_cols() const {
    if (!options_.signed_sums)
        return true;
    double product = 1;
    for (const Range side : {rows, cols}) {
        Totals totals;
        for (const double value : part<double>(demand, side))
            totals.add(sign_of(side) * value);
        if (std::abs(totals.surplus()) <= demand_slack(options_.tol))
            return false;
        product *= totals.surplus();
    }
    return product > 0;
}

void TwoSided::rescale_cols() {
    const Vector of_rows = part<double>(demand, rows), of_cols = part<double>(demand, cols);
    const double row_unit = extent_of(of_rows).magnitude(),
                 col_unit = extent_of(of_cols).magnitude();
    if (col_unit == 0)
        return;
    const double ratio = row_unit > 0 ? -total(of_rows, row_unit) / total(of_cols, col_unit) : 0;
    constexpr double most = std::numeric_limits<double>::max();
    for (double &value : of_cols)
        value = std::clamp(value / col_unit * ratio * row_unit, -most, most);
}

} // namespace cbalance
