#include "problems/flow.hpp"

#include "optimize/objective.hpp"
#include "problems/report.hpp"

#include <cmath>

namespace cbalance {
namespace {

class Flow final : public Problem {
  public:
    Flow(Context &context, Entries entries, ConstVector demands, ConstVector start)
        : tol_(context.options.tol) {
        measure = Measure::of_volume;
        matrix = std::move(entries);
        demand = copy_of(context.scratch, demands);
        x = Buffer<double>(context.scratch, start.size(), 0);
        if (context.options.warm_start)
            for (Vertex v = 0; v < x.size(); ++v)
                x[v] = starting_value(start[v], 1);
    }

    // The vanishing edges of a vertex may use up half of its tolerance. A vertex through which nothing
    // flows in the limit goes by the lightest other, or if there is none by the largest entry.
    void allow(const Blocks &blocks, Offset /*vanishing*/, Span<const Vertex> vanishing_at,
               Vector log_allowance) const override {
        const Adjacency edges = graph.edges();
        Extent volumes;
        for (Vertex v = 0; v < x.size(); ++v) {
            LogSum volume;
            for (Offset k = edges.first(v); k < edges.last(v); ++k) {
                const double drop = x[v] - x[edges.neighbor[k]];
                if (blocks.of_vertex[edges.neighbor[k]] == blocks.of_vertex[v])
                    volume.add(graph.log_weight[k] + (k < edges.first_in(v) ? drop : -drop));
            }
            log_allowance[v] = volume.log();
            if (volume.mantissa > 0 && blocks.of_vertex[v] != Blocks::none)
                volumes.add(log_allowance[v]);
        }
        const double idle = volumes.empty() ? extent_of(graph.log_weight).high : volumes.low;
        for (Vertex v = 0; v < x.size(); ++v)
            log_allowance[v] = (log_allowance[v] > -infinity ? log_allowance[v] : idle) +
                               std::log(tol_) - std::log(2.0 * std::max(vanishing_at[v], 1));
    }

    void settle() override {}

    [[nodiscard]] double paper_error(const Verdict &verdict) const override {
        return verdict.squared_gradient.relative_to(0);
    }
    [[nodiscard]] double log_kappa() const override { return extent_of(x).width(); }

    void explain(const Call &call, Span<bool> witness) const override {
        Message &message = call.context.message;
        const double deficit = call.context.statistics.deficit;
        message.append("no flow exists: the demands of ");
        name_marked(call, "vertex", "vertices", witness);
        message.append(" total %.15g, but no entry leads %s there", deficit,
                       deficit > 0 ? "away from" : "from elsewhere to");
    }

  private:
    double tol_;
};

} // namespace

Status flow(const Call &call, Entries matrix, ConstVector demand, Vector x) {
    Flow problem(call.context, std::move(matrix), demand, x);
    const Status status = solve(call, problem);
    x.copy_from(problem.x);
    return status;
}

} // namespace cbalance
