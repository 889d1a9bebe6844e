#include "solve/explain.hpp"
#include "solve/stages.hpp"

#include <algorithm>
#include <cinttypes>
#include <numeric>

namespace cbalance {
namespace {

// list(range) makes the list of the rows, and that of the columns.
template <class List>
Findings::Sides both_sides(const Network &network, List list) {
    return {list(Range{0, network.rows.count}), list(Range{network.first_col(), network.size()})};
}

template <class Predicate>
Findings::Sides select(Arena &arena, const Network &network, Predicate chosen) {
    return both_sides(network, [&](Range range) {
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
void report_blocks(const Call &call, const Network &network, const Blocks &blocks) {
    Blocks shown{copy_of(call.context.scratch, blocks.of_vertex), blocks.count};
    shown.keep(call.context.scratch, [&](Vertex v) { return !network.zero_target(v); });
    call.context.statistics.blocks = shown.count;
    if (call.findings != nullptr)
        call.findings->blocks = both_sides(network, [&](Range range) {
            return copy_of(call.context.lasting, shown.of_vertex.slice(range.begin, range.end));
        });
}

void report_vanishing(const Call &call, const Network &network, const Structure &structure) {
    if (call.findings == nullptr || (structure.edges_between == 0 && !network.any_zero_target()))
        return;
    Context &context = call.context;
    const Vertex *block = structure.blocks.of_vertex.data();
    // The list is sorted by the caller's rows, and then put in the solver's terms like the others.
    const auto as_called = [&](Vertex row, Vertex col) {
        return network.transposed ? std::pair(col, row) : std::pair(row, col);
    };
    const auto [rows, cols] = as_called(network.rows.count, network.rows.cols);
    const Entries vanishing =
        build_entries(context.scratch, rows, cols, Rows::Form::weight, [&](auto emit) {
            network.for_each_edge([&](Vertex tail, Vertex head, Offset) {
                const auto [row, col] = as_called(tail, head - network.first_col());
                if (block[tail] != block[head] && block[tail] != Blocks::none &&
                    block[head] != Blocks::none)
                    emit(row, col, 0);
            });
        });
    const Offset count = context.statistics.vanishing = vanishing.size();
    if (count == 0)
        return;
    Findings::Sides &list = call.findings->vanishing;
    list = {{context.lasting, count}, copy_of(context.lasting, vanishing.own_index)};
    for (Vertex row = 0; row < vanishing.rows; ++row)
        list.rows.slice(vanishing.start[row], vanishing.start[row + 1]).fill(row);
    if (network.transposed)
        std::swap(list.rows, list.cols);
    bool only_limit = false;
    for (Offset k = 0; k < count && !only_limit; ++k)
        only_limit = !network.zero_target(list.rows[k]) &&
                     !network.zero_target(network.first_col() + list.cols[k]);
    Message &message = context.message.next();
    const char *entries = count == 1 ? "entry vanishes" : "entries vanish";
    if (only_limit)
        message.append("no exact solution exists, only a limit, in which %" PRId64
                       " %s: there are %" PRId64 " irreducible blocks",
                       count, entries, context.statistics.blocks);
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
    const Network network = problem.network();
    call.findings->witness = select(context.lasting, network, [&](Vertex v) { return witness[v]; });
    call.findings->unsolved = select(context.lasting, network, [&](Vertex v) {
        return structure.blocks.of_vertex[v] == Blocks::none;
    });
    if (context.statistics.blocks > 0)
        context.message.next().append("the connected parts that have a solution were solved; the "
                                      "lists unsolved_rows and unsolved_cols name the rest");
}

void report_miss(const Run &run) {
    const Vertex worst = run.verdict.worst, first_col = run.problem.network().first_col();
    const bool column = first_col > 0 && worst >= first_col;
    Message place;
    place.append("%s %d", column != run.problem.transposed ? "column" : run.problem.words.row,
                 worst - (column ? first_col : 0) + run.call.base);
    const bool cancelled = run.context.monitor.cancelled();
    explain_miss(run.context, cancelled ? Ending::cancelled : run.ending, run.verdict, place.text(),
                 run.problem.words);
    if (!run.structure_known)
        run.context.message.append(", but the irreducible blocks were not yet known");
}

void transpose_findings(const Call &call) {
    call.context.statistics.deficit = 0 - call.context.statistics.deficit;
    if (Findings *findings = call.findings)
        for (Findings::Sides *list :
             {&findings->witness, &findings->unsolved, &findings->vanishing, &findings->blocks})
            std::swap(list->rows, list->cols);
}

} // namespace

Status report(const Run &run) {
    const Context &context = run.context;
    const Problem &problem = run.problem;
    context.statistics.residual = run.verdict.residual;
    context.statistics.paper_error = problem.paper_error(run.verdict);
    context.statistics.log_kappa = problem.log_kappa();
    report_blocks(run.call, problem.network(), run.blocks());
    const bool feasible = run.structure->witness.empty();
    const bool cancelled = context.monitor.cancelled();
    const bool met = run.verdict.bound <= context.options.tol && run.structure_known;
    if (!feasible)
        report_infeasible(run.call, problem, *run.structure);
    if (!met || cancelled)
        report_miss(run);
    explain_moved_demands(context, run.moved, problem.words);
    report_vanishing(run.call, problem.network(), *run.structure);
    if (problem.transposed)
        transpose_findings(run.call);
    if (cancelled)
        return Status::cancelled;
    if (!feasible)
        return Status::infeasible;
    return met ? Status::ok : Status::not_converged;
}

} // namespace cbalance
