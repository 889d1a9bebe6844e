#include "problems/signed_scale.hpp"

#include "graph/totals.hpp"
#include "problems/flow.hpp"

namespace cbalance {
namespace {

// [[0, P], [N', 0]], by logarithms.
Entries join(Context &context, Entries positive, Entries negative) {
    const Shape shape = context.options.symmetric ? Shape::triangle : Shape::bipartite;
    for (Entries *half : {&positive, &negative}) {
        half->store_by_rows(context.scratch);
        half->take_logs(context.scratch, context.team);
    }
    const Vertex size = positive.rows + positive.cols;
    return build_entries(context.scratch, size, size, Rows::Form::logarithm, [&](auto emit) {
        Network{positive.lines(), shape, {}}.for_each_edge(
            [&](Vertex row, Vertex col, Offset k) { emit(row, col, positive.value[k]); });
        Network{negative.lines(), shape, {}}.for_each_edge(
            [&](Vertex row, Vertex col, Offset k) { emit(col, row, negative.value[k]); });
    });
}

class SignedScaling final : public TwoSided {
  public:
    SignedScaling(Context &context, Entries joined, Vertex m, const Targets &targets)
        : TwoSided(context, std::move(joined), Shape::square, Measure::of_volume, m, false,
                   targets),
          scratch_(context.scratch) {
        absorb_cancellation();
    }

    // The verdict is on the targets as they were given.
    void round_to_factors() override {
        if (!given_.empty())
            demand.copy_from(given_);
        TwoSided::round_to_factors();
    }

    void vanishing_bounds(const Vanishing &vanishing, Vector log_bound) const override {
        bounds_by_volume(scratch_, *this, vanishing, log_bound);
    }

    // Outside the cells that they share, the rows of the witness have one sign and its columns the other.
    void explain(const Call &call, Span<bool> witness) const override {
        Message &message = call.context.message;
        double &deficit = call.context.statistics.deficit;
        shorten(witness, deficit);
        const bool rows_exceed = deficit > 0;
        const auto sign = [](bool positive) { return positive ? "positive" : "negative"; };
        const bool any_row = std::ranges::count(part(witness, rows), true) > 0;
        const bool any_col = std::ranges::count(part(witness, cols), true) > 0;
        explain_totals(message);
        message.append("no scaling keeps the signs: ");
        if (any_row) {
            name_marked(message, call.base, "row", "rows", part(witness, rows));
            message.append(" must sum to %.15g", sum_of_targets(witness, rows));
        }
        if (any_col) {
            message.append("%s", any_row ? " and " : "");
            name_marked(message, call.base, "column", "columns", part(witness, cols));
            message.append(" %sto %.15g", any_row ? "" : "must sum ",
                           sum_of_targets(witness, cols));
        }
        if (any_row && any_col)
            message.append(
                ", but apart from the cells that they share, those rows have no %s entry "
                "and those columns no %s one",
                sign(rows_exceed), sign(!rows_exceed));
        else
            message.append(", but no entry there is %s", sign(any_row == rows_exceed));
    }

  private:
    // A target that is a sum of cells of both signs has a rounding error in proportion to what cancelled, and
    // that may be all of it. If such errors explain why the totals differ, each line takes its share.
    void absorb_cancellation() {
        Totals totals;
        CompensatedSum gap;
        for (const double value : demand)
            totals.add(value), gap.add(value);
        if (std::abs(totals.surplus()) <= demand_rounding(options_.tol))
            return;
        const Buffer<VertexFlows> sums(scratch_, size());
        network().for_each_edge([&](Vertex tail, Vertex head, Offset k) {
            sums[tail].out.add(matrix.value[k]), sums[head].in.add(matrix.value[k]);
        });
        const auto cancelled = [&](Vertex v) {
            return std::min(sums[v].out.log(), sums[v].in.log());
        };
        LogSum all;
        for (Vertex v = 0; v < size(); ++v)
            all.add(cancelled(v));
        if (!(std::log(std::abs(gap.value()) / (64 * epsilon)) <= all.log()))
            return;
        given_ = copy_of(scratch_, demand);
        for (Vertex v = 0; v < size(); ++v)
            demand[v] -= gap.value() * std::exp(cancelled(v) - all.log());
    }

    // The plainest witness is one line without an entry of its target's sign. Failing that, the vertices
    // outside a witness are one too, if their deficit has the other sign, and they may be fewer.
    void shorten(Span<bool> witness, double &deficit) const {
        const Buffer<bool> other(scratch_, size(), true);
        network().for_each_edge([&](Vertex tail, Vertex head, Offset) {
            other[tail] &= demand[tail]<0, other[head] &= demand[head]> 0;
        });
        Vertex lone = 0;
        while (lone < size() && !(other[lone] && demand[lone] != 0))
            ++lone;
        for (Vertex v = 0; v < size(); ++v)
            other[v] = lone < size() ? v == lone : !witness[v];
        const double its_deficit = sum_marked(demand, other);
        if (lone < size() ||
            (its_deficit / deficit < -0.5 && 2 * std::ranges::count(other, true) < size())) {
            witness.copy_from(other);
            deficit = its_deficit;
        }
    }

    Arena &scratch_;
    Buffer<double> given_; // the demands, if they were changed
};

} // namespace

Status signed_scale(const Call &call, Entries positive, Entries negative, const Targets &targets,
                    Vector logx, Vector logy) {
    const Vertex m = positive.rows;
    Entries joined = join(call.context, std::move(positive), std::move(negative));
    return SignedScaling(call.context, std::move(joined), m, targets)
        .find_factors(call, logx, logy);
}

} // namespace cbalance
