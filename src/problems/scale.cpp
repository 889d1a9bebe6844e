#include "problems/scale.hpp"

#include <cmath>

namespace cbalance {
namespace {

class Scaling final : public TwoSided {
  public:
    Scaling(Context &context, Entries entries, Vertex m, bool by_columns, const Targets &targets)
        : TwoSided(context, std::move(entries),
                   context.options.symmetric ? Shape::triangle : Shape::bipartite,
                   Measure::of_demand, m, by_columns, targets) {}

    // The vanishing entries of a row or column may use up half of its tolerance.
    void vanishing_bounds(const Vanishing &vanishing, Vector log_bound) const override {
        for (Vertex v = 0; v < x.size(); ++v)
            if (vanishing.at[v] > 0)
                log_bound[v] = std::log(std::abs(demand[v])) + std::log(vanishing.tol) -
                               std::log(2.0 * vanishing.at[v]);
    }

    void explain(const Call &call, Span<bool> witness) const override {
        const bool by_rows = call.context.statistics.deficit > 0, by_tails = by_rows != transposed;
        network().for_each_edge([&](Vertex tail, Vertex head, Offset) {
            witness[by_tails ? head : tail] |= witness[by_tails ? tail : head];
        });
        Message &message = call.context.message;
        explain_totals(message);
        message.append("no scaling exists: ");
        const double wanted = name_side(call, witness, by_rows);
        message.append(" must sum to %.15g, but the entries there lie in ", wanted);
        const double available = name_side(call, witness, !by_rows);
        if (available > 0)
            message.append(", with targets of only %.15g", available);
        else
            message.append(" with a target above 0 (skip_empty=1 skips empty rows and columns)");
    }

  private:
    // Names the rows or the columns of the witness, and returns the sum of their targets.
    [[nodiscard]] double name_side(const Call &call, Span<bool> witness, bool of_rows) const {
        const Range side = of_rows ? rows : cols;
        const double sum = sum_of_targets(witness, side);
        name_marked(call.context.message, call.base, of_rows ? "row" : "column",
                    of_rows ? "rows" : "columns", sum != 0 ? part(witness, side) : Span<bool>());
        return sum;
    }
};

} // namespace

Status scale(const Call &call, Entries matrix, bool transposed, const Targets &targets, Vector logx,
             Vector logy) {
    if (transposed)
        matrix.transpose();
    const Vertex m = matrix.rows;
    return Scaling(call.context, std::move(matrix), m, transposed, targets)
        .find_factors(call, logx, logy);
}

} // namespace cbalance
