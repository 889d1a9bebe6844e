#include "solve/explain.hpp"

#include "graph/totals.hpp"

#include <algorithm>
#include <cinttypes>

namespace cbalance {

void explain_miss(const Context &context, Ending ending, const Verdict &verdict, const char *place,
                  const Words &words) {
    const double tol = context.options.tol;
    Message &message = context.message.next();
    if (ending == Ending::cancelled)
        message.append("cancelled by the progress callback");
    else if (ending == Ending::interrupted)
        message.append("max_seconds = %g ran out", context.options.max_seconds);
    else if (ending == Ending::step_limit)
        message.append("the limit on steps (max_steps) was reached");
    else if (ending == Ending::unfinished)
        message.append("the barrier cannot resolve the lightest %s, and ipm_finish is 0",
                       words.rows);
    else if (ending == Ending::converged &&
             verdict.residual > std::max(4 * tol, 1e4 * verdict.rounding))
        message.append("small demands were lost in the rounding of large ones");
    else if (ending == Ending::converged || verdict.residual < 64 * verdict.rounding)
        message.append("tol is below what rounding allows for this matrix");
    else
        message.append("the iteration stalled");
    message.append(": the residual is %.3g at %s, and tol is %g", verdict.residual, place, tol);
    if (verdict.residual <= tol && verdict.bound > tol)
        message.append(", but rounding may hide an error of up to %.3g", verdict.bound);
    const double penalty = std::min(context.options.row_penalty, context.options.col_penalty);
    if (penalty > 1e3 && penalty < infinity && verdict.rounding > tol / 16 && tol > 1e4 * epsilon)
        message.append(
            " (targets that cannot be met make the log factors as large as the penalty)");
}

void explain_moved_demands(const Context &context, double moved, const Words &words) {
    if (moved > demand_rounding(infinity))
        context.message.next().append(
            "the %s cannot all be met exactly, but they can to %.2g, which tol allows",
            words.targets, moved);
}

void name_marked(Message &message, int base, const char *singular, const char *plural,
                 Span<const bool> marked) {
    constexpr int most_named = 5;
    const std::int64_t count = std::count(marked.begin(), marked.end(), true);
    if (count == 0)
        return message.append("no %s", singular);
    if (count > most_named)
        message.append("the %" PRId64 " ", count);
    message.append("%s", count == 1 ? singular : plural);
    for (Vertex v = 0, named = 0; v < marked.size() && named < most_named; ++v)
        if (marked[v])
            message.append("%s %d", named++ > 0 ? "," : "", v + base);
    message.append("%s", count > most_named ? ", ..." : "");
}

double sum_marked(ConstVector values, Span<const bool> marked) {
    const double factor = summing_factor(extent_of(values).magnitude());
    CompensatedSum sum;
    for (Vertex v = 0; v < values.size(); ++v)
        sum.add(marked[v] ? values[v] * factor : 0);
    return sum.value() / factor;
}

} // namespace cbalance
