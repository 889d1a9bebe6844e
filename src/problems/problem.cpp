#include "problems/problem.hpp"

#include "problems/block_solver.hpp"
#include "problems/direct.hpp"
#include "problems/offsets.hpp"
#include "problems/report.hpp"

#include <cmath>
#include <optional>

namespace cbalance {
namespace {

// From 10,000 entries on, sweeps are tried before the analysis.
constexpr Offset least_large_entries = 10000;

// Only differences of x matter, and they are most accurate near 0.
void centre(Vector x) {
    const double middle = extent_of(x).middle();
    for (double &value : x)
        value -= middle;
}

// The analysis lets a block's totals differ by its slack; the objective needs them equal.
void equalise_totals(Vector demand) {
    const double largest = extent_of(demand).magnitude();
    if (largest == 0)
        return;
    CompensatedSum supply, need;
    for (const double value : demand)
        (value > 0 ? supply : need).add(std::abs(value) / largest);
    const double ratio = need.value() > 0 ? supply.value() / need.value() : 0;
    for (double &value : demand)
        if (value < 0 || ratio == 0)
            value = std::max(value * ratio, std::numeric_limits<double>::lowest());
}

class Pipeline {
  public:
    Pipeline(const Call &call, Problem &problem, const Blocks &blocks)
        : call_(call), context_(call.context), problem_(problem), blocks_(blocks),
          members_(context_.scratch, blocks) {}

    // Settling the factors can undo a little, and then the blocks are solved again more tightly.
    Outcome run() {
        const double tol = context_.options.tol;
        const bool shared = problem_.measure != Measure::inside_blocks && blocks_.count > 1;
        double tolerance = (shared ? 0.35 : 0.8) * tol;
        for (int attempt = 0;; ++attempt, tolerance /= 16) {
            const Ending ending = solve_blocks(tolerance);
            if (blocks_.count > 1)
                offset_blocks(context_.scratch, problem_, blocks_, members_);
            problem_.settle();
            const Verdict verdict = judge(context_, problem_.graph, problem_.demand, problem_.x,
                                          blocks_, problem_.measure);
            const bool hopeless = ending != Ending::converged || verdict.rounding > tol / 2;
            if (verdict.bound <= tol || hopeless || attempt == 2)
                return {ending, verdict};
        }
    }

  private:
    Ending solve_blocks(double tolerance) {
        Ending ending = Ending::converged;
        for (Vertex block = 0; block < blocks_.count && ending != Ending::interrupted; ++block)
            ending = std::max(ending, solve_one(block, tolerance));
        return ending;
    }

    Ending solve_one(Vertex block, double tolerance) {
        const Span<const Vertex> members = members_[block];
        if (members.size() == 1) {
            problem_.x[members[0]] = 0;
            return Ending::converged;
        }
        Arena &scratch = context_.scratch;
        const Buffer<double> demand(scratch, members.size()), x(scratch, members.size());
        for (Vertex i = 0; i < members.size(); ++i) {
            demand[i] = problem_.demand[members[i]];
            x[i] = problem_.x[members[i]];
        }
        equalise_totals(demand);
        centre(x);
        const bool whole = members.size() == problem_.graph.size();
        const Graph part = whole ? Graph{} : members_.subgraph(scratch, problem_.graph, block);
        SolverState own_state;
        SolverState *kept = call_.cache.state(block);
        const Ending ending = solve_block(context_,
                                          {whole ? problem_.graph : part, demand, x, tolerance,
                                           call_.interior, whole && context_.statistics.sweeps > 0},
                                          kept != nullptr ? *kept : own_state);
        centre(x);
        for (Vertex i = 0; i < members.size(); ++i)
            problem_.x[members[i]] = x[i];
        return ending;
    }

    const Call &call_;
    Context &context_;
    Problem &problem_;
    const Blocks &blocks_;
    BlockMembers members_;
};

Verdict judge_whole(Context &context, const Problem &problem) {
    return judge(context, problem.graph, problem.demand, problem.x, {}, problem.measure);
}

// When the analysis is cut short, the present point is judged as if all were one block. That
// may be untrue, so it is never a success.
Status give_up_early(const Call &call, Problem &problem) {
    const Structure whole{{{call.context.scratch, problem.graph.size(), 0}, 1}, {}};
    problem.settle();
    Verdict verdict = judge_whole(call.context, problem);
    verdict.bound = infinity;
    return report(call, problem, whole, {Ending::interrupted, verdict});
}

// Null if the analysis is interrupted.
const Structure *structure_of(const Call &call, Problem &problem) {
    problem.make_graph(call.context);
    try {
        call.context.monitor.report("analysis", 0, infinity);
        return &call.cache.structure(call.context, problem.graph, problem.demand);
    } catch (const Interrupted &) {
        return nullptr;
    }
}

// Gives no status unless the problem is solved, and proved to be a single block.
std::optional<Status> try_directly(const Call &call, Problem &problem, ConstVector start) {
    Context &context = call.context;
    const Options &options = context.options;
    if (problem.matrix.logs || problem.matrix.size() == 0 || call.interior ||
        options.method != Method::automatic || (options.warm_start && call.cache.holds_chain()))
        return std::nullopt;
    if (problem.matrix.by_columns)
        problem.matrix = problem.matrix.by_rows(context.scratch);
    std::optional<DirectResult> result = solve_directly(context, problem, start);
    if (!result)
        return std::nullopt;
    if (result->of_start.bound == infinity) {
        problem.make_graph(context);
        result->of_start =
            judge(context, problem.graph, problem.demand, start, {}, problem.measure);
    }
    context.statistics.initial_residual = result->of_start.residual;
    return report(call, problem, result->structure, {Ending::converged, result->verdict});
}

} // namespace

// A large problem tries sweeps first: its analysis would take more time and memory than they may need.
Status solve(const Call &call, Problem &problem) {
    Context &context = call.context;
    const Buffer<double> start = copy_of(
        context.scratch, problem.x.slice(0, context.options.measure_input ? problem.x.size() : 0));
    const bool large =
        problem.matrix.size() * (problem.shape == Shape::triangle ? 2 : 1) >= least_large_entries;
    const Structure *structure = large ? nullptr : structure_of(call, problem);
    if (large ||
        (structure != nullptr && structure->blocks.count == 1 && structure->witness.empty()))
        if (const std::optional<Status> status = try_directly(call, problem, start))
            return *status;
    problem.make_graph(context);
    problem.matrix = {};
    structure = large ? structure_of(call, problem) : structure;
    if (structure == nullptr)
        return give_up_early(call, problem);
    const Blocks &blocks = structure->blocks;
    if (!start.empty())
        context.statistics.initial_residual =
            judge(context, problem.graph, problem.demand, start, blocks, problem.measure).residual;
    for (Vertex v = 0; v < problem.x.size(); ++v)
        problem.x[v] = blocks.of_vertex[v] == Blocks::none ? 0 : problem.x[v];
    return report(call, problem, *structure, Pipeline(call, problem, blocks).run());
}

Offset workspace_size(const Options &options, Offset vertices, Offset edges) {
    // Two copies of the input, its graph, the routed flow, and one block's copy of the graph.
    const Offset own = (24 + 24 + 16 + 24) * edges + 240 * vertices;
    return (own + block_solver_bytes(options, vertices, edges) + 160 * Arena::block_overhead) / 8;
}

} // namespace cbalance
