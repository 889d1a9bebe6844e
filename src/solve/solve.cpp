#include "solve/solve.hpp"

#include "solve/method.hpp"
#include "solve/stages.hpp"

namespace cbalance {

Status solve(const Call &call, Problem &problem) {
    Context &context = call.context;
    const ConstVector start = context.options.measure_input ? problem.x : ConstVector();
    Run run{call, context, problem, copy_of(context.scratch, start)};
    sweep(run);
    find_blocks(run);
    do {
        solve_blocks(run);
        separate_blocks(run);
    } while (!verify(run));
    return report(run);
}

Offset workspace_size(const Options &options, Offset vertices, Offset edges) {
    // The input as it was read, by rows, unfolded and as logarithms; a group of blocks, and one of them.
    const Offset own = (12 + 12 + 12 + 8 + 12 + 12) * edges + 240 * vertices;
    return (own + minimise_bytes(options, vertices, edges) + 200 * Arena::block_overhead) / 8;
}

} // namespace cbalance
