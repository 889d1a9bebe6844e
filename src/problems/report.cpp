#include "problems/report.hpp"

#include "problems/offsets.hpp"

#include <algorithm>
#include <cinttypes>

namespace cbalance {
namespace {

Range rows_of(const Problem &problem) {
    return {0, problem.rows < 0 ? problem.size() : problem.rows};
}
Range cols_of(const Problem &problem) {
    return {std::max(problem.rows, 0), problem.size()};
}

template <class Predicate>
Findings::Sides select(Arena &arena, const Problem &problem, Predicate chosen) {
    const auto side = [&](Range range) {
        Vertex count = 0;
        for (Vertex v = range.begin; v < range.end; ++v)
            count += chosen(v) ? 1 : 0;
        Buffer<Vertex> list(arena, std::exchange(count, 0));
        for (Vertex v = range.begin; v < range.end; ++v)
            if (chosen(v))
                list[count++] = v - range.begin;
        return list;
    };
    return {side(rows_of(problem)), side(cols_of(problem))};
}

// Rows and columns with a zero target are blocks to the solver, but not to the user.
void report_blocks(const Call &call, const Problem &problem, const Blocks &blocks) {
    const Buffer<Vertex> number(call.context.scratch, blocks.count, Blocks::none);
    for (Vertex v = 0; v < problem.size(); ++v)
        if (blocks.of_vertex[v] != Blocks::none && (problem.rows < 0 || problem.demand[v] != 0))
            number[blocks.of_vertex[v]] = 0;
    Vertex count = 0;
    for (Vertex &block : number)
        block = block == Blocks::none ? block : count++;
    call.context.statistics.blocks = count;
    if (call.findings == nullptr)
        return;
    const auto side = [&](Range range) {
        Buffer<Vertex> list =
            copy_of(call.context.lasting, blocks.of_vertex.slice(range.begin, range.end));
        for (Vertex &block : list)
            block = block == Blocks::none ? block : number[block];
        return list;
    };
    call.findings->blocks = {side(rows_of(problem)), side(cols_of(problem))};
}

void report_vanishing(const Call &call, const Problem &problem, const Blocks &blocks) {
    Offset count = 0;
    for_each_vanishing(problem.graph, blocks, [&](Vertex, Vertex) { ++count; });
    call.context.statistics.vanishing = count;
    if (count == 0 || call.findings == nullptr)
        return;
    Findings::Sides &list = call.findings->vanishing;
    list = {{call.context.lasting, count}, {call.context.lasting, count}};
    Offset next = 0;
    bool only_limit = false;
    for_each_vanishing(problem.graph, blocks, [&](Vertex tail, Vertex head) {
        list.rows[next] = tail;
        list.cols[next++] = head - cols_of(problem).begin;
        only_limit |= problem.rows < 0 || (problem.demand[tail] != 0 && problem.demand[head] != 0);
    });
    Message &message = call.context.message.next();
    const char *entries = count == 1 ? "entry vanishes" : "entries vanish";
    if (only_limit)
        message.append("no exact solution exists, only a limit, in which %" PRId64
                       " %s: there are %" PRId64 " irreducible blocks",
                       count, entries, call.context.statistics.blocks);
    else
        message.append("%" PRId64 " %s in rows or columns whose target is 0", count, entries);
}

void report_infeasible(const Call &call, const Problem &problem, const Structure &structure) {
    Context &context = call.context;
    const Buffer<bool> witness = copy_of(context.scratch, structure.witness);
    context.statistics.deficit = sum_marked(problem.demand, witness);
    problem.explain(call, witness);
    if (context.statistics.blocks == 0)
        context.statistics.residual = context.statistics.initial_residual = infinity;
    if (call.findings == nullptr)
        return;
    call.findings->witness = select(context.lasting, problem, [&](Vertex v) { return witness[v]; });
    call.findings->unsolved = select(context.lasting, problem, [&](Vertex v) {
        return structure.blocks.of_vertex[v] == Blocks::none;
    });
    if (context.statistics.blocks > 0)
        context.message.next().append("the connected parts that have a solution were solved; the "
                                      "lists unsolved_rows and unsolved_cols name the rest");
}

void explain_miss(const Call &call, const Problem &problem, const Outcome &outcome) {
    const Context &context = call.context;
    const Verdict &verdict = outcome.verdict;
    Message &message = context.message.next();
    if (context.monitor.cancelled())
        message.append("cancelled by the progress callback");
    else if (outcome.ending == Ending::interrupted)
        message.append("max_seconds = %g ran out", context.options.max_seconds);
    else if (outcome.ending == Ending::step_limit)
        message.append("the limit on steps (max_steps) was reached");
    else if (outcome.ending == Ending::unfinished)
        message.append("the barrier cannot resolve the lightest rows, and ipm_finish is 0");
    else if (outcome.ending == Ending::converged || verdict.residual < 64 * verdict.rounding)
        message.append("tol is below what rounding allows for this matrix");
    else
        message.append("the iteration stalled");
    const bool column = problem.rows >= 0 && verdict.worst >= problem.rows;
    message.append(": the residual is %.3g at %s %d, and tol is %g", verdict.residual,
                   column ? "column" : "row",
                   verdict.worst - (column ? problem.rows : 0) + call.base, context.options.tol);
}

} // namespace

void name_marked(const Call &call, const char *singular, const char *plural,
                 Span<const bool> marked) {
    constexpr int most_named = 5;
    Message &message = call.context.message;
    const std::int64_t count = std::count(marked.begin(), marked.end(), true);
    if (count == 0)
        return message.append("no %s", singular);
    if (count > most_named)
        message.append("the %" PRId64 " ", count);
    message.append("%s", count == 1 ? singular : plural);
    for (Vertex v = 0, named = 0; v < marked.size() && named < most_named; ++v)
        if (marked[v])
            message.append("%s %d", named++ > 0 ? "," : "", v + call.base);
    message.append("%s", count > most_named ? ", ..." : "");
}

double sum_marked(ConstVector values, Span<const bool> marked) {
    const double unit = extent_of(values).magnitude() > 0x1p960 ? 0x1p40 : 1;
    CompensatedSum sum;
    for (Vertex v = 0; v < values.size(); ++v)
        sum.add(marked[v] ? values[v] / unit : 0);
    return sum.value() * unit;
}

Status report(const Call &call, const Problem &problem, const Structure &structure,
              const Outcome &outcome) {
    const Context &context = call.context;
    context.statistics.residual = outcome.verdict.residual;
    context.statistics.paper_error = problem.paper_error(outcome.verdict);
    context.statistics.log_kappa = problem.log_kappa();
    report_blocks(call, problem, structure.blocks);
    const bool feasible = structure.witness.empty();
    const bool cancelled = context.monitor.cancelled();
    const bool met = outcome.verdict.bound <= context.options.tol;
    if (!feasible)
        report_infeasible(call, problem, structure);
    if (!met || cancelled)
        explain_miss(call, problem, outcome);
    report_vanishing(call, problem, structure.blocks);
    if (cancelled)
        return Status::cancelled;
    if (!feasible)
        return Status::infeasible;
    return met ? Status::ok : Status::not_converged;
}

} // namespace cbalance
