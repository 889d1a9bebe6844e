#include "problems/flow.hpp"

#include "optimize/objective.hpp"
#include "solve/explain.hpp"

#include <cmath>

namespace cbalance {
namespace {

class Flow final : public Problem {
  public:
    Flow(Context &context, Entries entries, ConstVector demands, ConstVector start)
        : Problem(context.scratch, std::move(entries), Shape::square, Measure::of_volume),
          scratch_(context.scratch) {
        words = {"vertex", "vertices", "demands"};
        demand.copy_from(demands);
        if (context.options.warm_start)
            for (Vertex v = 0; v < x.size(); ++v)
                x[v] = starting_value(start[v], 1);
    }

    void vanishing_bounds(const Vanishing &vanishing, Vector log_bound) const override {
        bounds_by_volume(scratch_, *this, vanishing, log_bound);
    }

    [[nodiscard]] double log_kappa() const override { return extent_of(x).width(); }

    void explain(const Call &call, Span<bool> witness) const override {
        Message &message = call.context.message;
        const double deficit = call.context.statistics.deficit;
        message.append("no flow exists: the demands of ");
        name_marked(message, call.base, words.row, words.rows, witness);
        message.append(" total %.15g, but no entry leads %s there", deficit,
                       deficit > 0 ? "away from" : "from elsewhere to");
    }

  private:
    Arena &scratch_;
};

} // namespace

// The vanishing edges of a vertex may use up half of its tolerance. A vertex through which nothing
// flows in the limit goes by the lightest other, or if there is none by the largest entry.
void bounds_by_volume(Arena &scratch, const Problem &problem, const Vanishing &vanishing,
                      Vector log_bound) {
    const Span<const Vertex> block = vanishing.structure.blocks.of_vertex;
    const Buffer<LogSum> volume(scratch, problem.size());
    const double *log_weight = problem.matrix.value;
    double largest = -infinity;
    problem.network().for_each_edge([&](Vertex tail, Vertex head, Offset k) {
        largest = std::max(largest, log_weight[k]);
        if (block[tail] == block[head] && block[tail] != Blocks::none)
            for (const Vertex end : {tail, head})
                volume[end].add(log_weight[k] + (problem.x[tail] - problem.x[head]));
    });
    Extent volumes;
    for (const LogSum &own : volume)
        if (own.mantissa > 0)
            volumes.add(own.log());
    const double idle = volumes.empty() ? largest : volumes.low;
    for (Vertex v = 0; v < problem.size(); ++v)
        log_bound[v] = (volume[v].mantissa > 0 ? volume[v].log() : idle) + std::log(vanishing.tol) -
                       std::log(2.0 * std::max(vanishing.at[v], 1));
}

Status flow(const Call &call, Entries matrix, ConstVector demand, Vector x) {
    Flow problem(call.context, std::move(matrix), demand, x);
    const Status status = solve(call, problem);
    x.copy_from(problem.x);
    return status;
}

} // namespace cbalance
