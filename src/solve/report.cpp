#include "solve/explain.hpp"
#include "solve/stages.hpp"

#include <algorithm>
#include <cinttypes>
#include <numeric>

namespace cbalance {
namespace {

// list(range) makes the list of the rows, and that of the columns.
template <class List>
Findings::Sides both_sides(const Problem &problem, List list) {
    return {list(problem.rows), list(problem.cols)};
}

template <class Predicate>
Findings::Sides select(Arena &arena, const Problem &problem, Predicate chosen) {
    return both_sides(problem, [&](Range range) {
        Vertex count = 0;
        for (Vertex v = range.begin; v < range.end; ++v)
            count += chosen(v) ? 1 : 0;
        Buffer<Vertex> list(arena, std::exchange(count, 0));
        for (Vertex v = range.begin; v < range.end; ++v)
            if (chosen(v))
                list[count++] = v - range.begin;
        return list;
    });
}

// Rows and columns with a zero target are blocks to the solver, but not to the user.
void report_blocks(const Call &call, const Problem &problem, const Blocks &blocks) {
    const Network network = problem.network();
    Blocks shown{copy_of(call.context.scratch, blocks.of_vertex), blocks.count};
    shown.keep(call.context.scratch, [&](Vertex v) { return !network.zero_target(v); });
    call.context.statistics.blocks = shown.count;
    if (call.findings != nullptr)
        call.findings->blocks = both_sides(problem, [&](Range range) {
            return copy_of(call.context.lasting, shown.of_vertex.slice(range.begin, range.end));
        });
}

void report_vanishing(const Call &call, const Problem &problem, const Structure &structure) {
    const Network network = problem.network();
    if (call.findings == nullptr || (structure.edges_between == 0 && !network.any_zero_target()))
        return;
    Context &context = call.context;
    const Vertex *block = structure.blocks.of_vertex.data();
    const Range rows = problem.rows, cols = problem.cols;
    bool only_limit = false;
    const Entries vanishing = build_entries(
        context.scratch, rows.size(), cols.size(), Rows::Form::weight, [&](auto emit) {
            network.for_each_edge([&](Vertex tail, Vertex head, Offset) {
                if (block[tail] == block[head] || block[tail] == Blocks::none ||
                    block[head] == Blocks::none)
                    return;
                only_limit |= !network.zero_target(tail) && !network.zero_target(head);
                if (!rows.contains(tail))
                    std::swap(tail, head);
                emit(tail - rows.begin, head - cols.begin, 0);
            });
        });
    const Offset count = context.statistics.vanishing = vanishing.size();
    if (count == 0)
        return;
    Findings::Sides &list = call.findings->vanishing;
    list = {{context.lasting, count}, copy_of(context.lasting, vanishing.own_index)};
    for (Vertex row = 0; row < vanishing.rows; ++row) {
        list.rows.slice(vanishing.start[row], vanishing.start[row + 1]).fill(row);
        std::ranges::sort(list.cols.slice(vanishing.start[row], vanishing.start[row + 1]));
    }
    Message &message = context.message.next();
    const char *entries = count == 1 ? "entry vanishes" : "entries vanish";
    if (only_limit)
        message.append("no exact solution exists, only a limit, in which %" PRId64
                       " %s: there are %" PRId64 " irreducible blocks",
                       count, entries, context.statistics.blocks);
    else
        message.append("%" PRId64 " %s in rows or columns whose target is 0", count, entries);
}

// No factor brings such a line to its soft target, and none changes the result.
void report_empty_lines(const Call &call, const Problem &problem, const Blocks &blocks) {
    if (!problem.softness.any())
        return;
    const BlockMembers members(call.context.scratch, blocks);
    const Buffer<bool> empty(call.context.scratch, problem.size());
    for (Vertex v = 0; v < problem.size(); ++v) {
        const Vertex block = blocks.of_vertex[v];
        empty[v] = block != Blocks::none && members[block].size() == 1 && problem.demand[v] != 0 &&
                   !problem.softness.is_free(problem.demand[v]);
    }
    for (const bool of_rows : {true, false}) {
        const Range side = of_rows ? problem.rows : problem.cols;
        const Span<const bool> marked = empty.slice(side.begin, side.end);
        if (std::ranges::find(marked, true) == marked.end())
            continue;
        Message &message = call.context.message.next();
        message.append("no entry can carry the soft target of ");
        name_marked(message, call.base, of_rows ? "row" : "column", of_rows ? "rows" : "columns",
                    marked);
        message.append(", so the log factor there is 0");
    }
}

void report_infeasible(const Call &call, const Problem &problem, const Structure &structure) {
    Context &context = call.context;
    const Buffer<bool> witness = copy_of(context.scratch, structure.witness);
    const double surplus = sum_marked(problem.demand, witness);
    context.statistics.deficit = problem.transposed ? -surplus : surplus;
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

void report_miss(const Run &run) {
    const Problem &problem = run.problem;
    const bool row = problem.rows.contains(run.verdict.worst);
    Message place;
    place.append("%s %d", row ? problem.words.row : "column",
                 run.verdict.worst - (row ? problem.rows : problem.cols).begin + run.call.base);
    const bool cancelled = run.context.monitor.cancelled();
    explain_miss(run.context, cancelled ? Ending::cancelled : run.ending, run.verdict, place.text(),
                 problem.words);
    if (!run.structure_known)
        run.context.message.append(", but the irreducible blocks were not yet known");
}

} // namespace

Status report(const Run &run) {
    const Context &context = run.context;
    const Problem &problem = run.problem;
    context.statistics.residual = run.verdict.residual;
    context.statistics.paper_error = problem.paper_error(run.verdict);
    context.statistics.log_kappa = problem.log_kappa();
    report_blocks(run.call, problem, run.blocks());
    const bool feasible = run.structure->witness.empty();
    const bool cancelled = context.monitor.cancelled();
    const bool met = run.verdict.bound <= context.options.tol && run.structure_known;
    if (!feasible)
        report_infeasible(run.call, problem, *run.structure);
    if (!met || cancelled)
        report_miss(run);
    explain_moved_demands(context, run.moved, problem.words);
    report_vanishing(run.call, problem, *run.structure);
    report_empty_lines(run.call, problem, run.blocks());
    if (cancelled)
        return Status::cancelled;
    if (!feasible)
        return Status::infeasible;
    return met ? Status::ok : Status::not_converged;
}

} // namespace cbalance
