#include "graph/plain_weights.hpp"

namespace cbalance {

PlainWeights::PlainWeights(Context &context, const Network &network)
    : context_(context), network_(network), passes_(context, network.rows) {}

Buffer<double> PlainWeights::moves_to(ConstVector x, bool fit_rows, const Blocks *blocks) {
    Buffer<double> move(context_.scratch, x.size());
    Extent extent;
    for (Vertex v = 0; v < x.size(); ++v) {
        move[v] = x[v] - (origin_.empty() ? 0 : origin_[v]);
        if (!network_.zero_target(v))
            extent.add(move[v]);
    }
    if (passes_.rows().logs() || extent.width() > 2 * plain_reach || blocks != nullptr) {
        move_origin(x, fit_rows, blocks);
        move.fill(0);
        middle_ = 0;
        return move;
    }
    middle_ = extent.middle();
    for (Vertex v = 0; v < x.size(); ++v)
        move[v] = network_.zero_target(v) ? 0 : move[v] - middle_;
    return move;
}

void PlainWeights::move_origin(ConstVector x, bool fit_rows, const Blocks *blocks) {
    const Rows &given = network_.rows;
    if (origin_.empty()) {
        origin_ = Buffer<double>(context_.scratch, x.size());
        flows_ = Buffer<double>(context_.scratch, given.entries());
    }
    origin_.copy_from(x);
    const bool rewritten = !given.logs() || blocks != nullptr;
    Rows logs = given;
    logs.value = rewritten ? flows_.data() : given.value;
    const Vertex first_col = network_.first_col();
    const Potentials at{network_.exponent, origin_.data(), origin_.data() + first_col, fit_rows};
    context_.team.each({given.count, given.start, 0, given.stride, 4}, [&](Range range) {
        if (rewritten)
            write_logs(given, range, flows_.data());
        for (Vertex i = range.begin; blocks != nullptr && i < range.end; ++i)
            given.for_each_in(i, [&, own = blocks->of_vertex[i]](Vertex j, Offset k) {
                flows_[k] = blocks->of_vertex[first_col + j] == own ? flows_[k] : -infinity;
            });
        kernels().exponentiate(logs, at, range, flows_.data());
    });
    passes_.set_values(flows_.data(), Rows::Form::weight);
}

void PlainWeights::add_origin(ConstVector move, Vector x) const {
    for (Vertex v = 0; v < x.size(); ++v)
        x[v] = move[v] + (origin_.empty() ? 0 : origin_[v]);
}

Buffer<double> PlainWeights::factors(ConstVector move) const {
    const Offset rows = network_.rows.count, first_col = network_.first_col();
    Buffer<double> factor(context_.scratch, rows + network_.rows.cols);
    for (Offset k = 0; k < factor.size(); ++k)
        factor[k] = k < rows ? move[k] : -move[first_col + (k - rows)];
    kernels().exp(factor.data(), factor.size());
    for (Vertex v = 0; v < move.size(); ++v)
        factor[v] = network_.zero_target(v) ? 0 : factor[v];
    return factor;
}

} // namespace cbalance
