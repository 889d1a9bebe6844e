#include "problems/equilibrate.hpp"

#include "graph/row_passes.hpp"
#include "optimize/objective.hpp"
#include "optimize/ruiz.hpp"
#include "problems/max_norm.hpp"
#include "solve/explain.hpp"

namespace cbalance {
namespace {

void name_empty(const Call &call, Span<const bool> rows, Span<const bool> cols) {
    Message &message = call.context.message;
    const auto empty_rows = std::ranges::count(rows, true),
               empty_cols = std::ranges::count(cols, true);
    if (empty_rows + empty_cols == 0)
        return;
    message.next();
    if (empty_rows > 0)
        name_marked(message, call.base, "row", "rows", rows);
    message.append("%s", empty_rows > 0 && empty_cols > 0 ? " and " : "");
    if (empty_cols > 0)
        name_marked(message, call.base, "column", "columns", cols);
    message.append(" %s the factor 1",
                   empty_rows + empty_cols == 1 ? "is empty, and has" : "are empty, and have");
}

} // namespace

// Rows and columns play the same part, so a matrix that is stored by columns stays as it is.
Status equilibrate(const Call &call, Entries matrix, Vector logx, Vector logy) {
    Context &context = call.context;
    const bool triangle = context.options.symmetric, by_rows = !matrix.by_columns;
    const Rows lines = matrix.lines();
    const Offset first_other = triangle ? 0 : lines.count, size = first_other + lines.cols;
    const Buffer<double> x(context.scratch, size, 0);
    const MaxNormFactors factors{x.slice(0, lines.count), x.slice(first_other, size), by_rows};
    if (context.options.warm_start) {
        factors.of_lines.copy_from(by_rows ? logx : logy);
        factors.of_others.copy_from(by_rows ? logy : logx);
        for (double &value : x)
            value = starting_value(value, 1);
    }
    const Equilibrated result = ruiz_iteration(context, matrix, triangle, x);
    const bool worst_is_line = result.worst < lines.count;
    const Status status =
        conclude(call, result.ending, worst_is_line,
                 result.worst - (worst_is_line ? 0 : lines.count), factors, logx, logy);
    const Span<bool> own = result.empty.slice(0, lines.count),
                     others = result.empty.slice(first_other, size);
    name_empty(call, by_rows ? own : others, by_rows ? others : own);
    return status;
}

Offset equilibrate_bytes(Offset lines, Offset entries) {
    return 8 * entries + 32 * lines + RowPasses::bytes(lines, entries);
}

} // namespace cbalance
